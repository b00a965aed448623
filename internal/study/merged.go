package study

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

// Trial is one run in a merged summary.
type Trial struct {
	Point       int
	Load        float64   // in a search
	Values      []float64 // of the metric of each target of a capacity search
	Description string
}

// Trials reads the runs from the merged tables in dir, in the order of the summary.
func (d *Design) Trials(dir string) ([]Trial, error) {
	metrics := d.decisive()
	ofGroups, err := groupValuesByRun(dir, metrics)
	if err != nil {
		return nil, err
	}
	var trials []Trial
	path := filepath.Join(dir, outdir.Summary)
	err = table.EachRow(path, func(row table.Object) error {
		r, found := d.runOf(row)
		if !found {
			return fmt.Errorf("%s does not fit its study; run netsim merge", path)
		}
		trial := Trial{Point: r.point, Description: d.describe(r)}
		if load := d.Searched(); load != nil {
			trial.Load = load.number(r.load)
		}
		for _, metric := range metrics {
			value := row.Get(metric)
			if owner, _ := SplitMetric(metric); owner != "" {
				value = ofGroups[[2]any{row.Get("run"), metric}]
			}
			trial.Values = append(trial.Values, table.Number(value))
		}
		trials = append(trials, trial)
		return nil
	})
	return trials, err
}

// groupValuesByRun returns the values of those metrics that are a group's, by run and metric.
func groupValuesByRun(dir string, metrics []string) (map[[2]any]any, error) {
	values := map[[2]any]any{}
	err := table.EachRow(filepath.Join(dir, outdir.Groups), func(row table.Object) error {
		for _, metric := range metrics {
			if owner, column := SplitMetric(metric); owner == ownerOf(row) {
				values[[2]any{row.Get("run"), metric}] = row.Get(column)
			}
		}
		return nil
	})
	if errors.Is(err, fs.ErrNotExist) { // the first release had no groups.arrow, and no metrics of groups
		return values, nil
	}
	return values, err
}

// runOf finds the run that a row of the merged summary belongs to.
func (d *Design) runOf(row table.Object) (r *run, found bool) {
	index := 0
	for _, a := range d.allAxes() {
		value := row.Get("sweep." + a.Key)
		if value == nil {
			value = row.Get(a.Key)
		}
		place := slices.Index(a.values(), value)
		if place < 0 {
			return nil, false
		}
		index = index*len(a.Labels) + place
	}
	replication, found := row.Get("replication").(int64)
	return &run{task: task{index / d.loads(), int(replication)}, load: index % d.loads()}, found
}

func (a *Axis) values() []any {
	values := make([]any, len(a.Labels))
	for i := range values {
		values[i] = a.value(i)
	}
	return values
}
