package study

import (
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"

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
	places := d.axisPlaces()
	path := filepath.Join(dir, outdir.Summary)
	err = table.EachRow(path, func(row table.Object) error {
		r, found := places.runOf(row)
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

// axisPlaces finds the place of each value on each of a design's axes, those of a search included.
type axisPlaces struct {
	design *Design
	places []map[any]int
}

func (d *Design) axisPlaces() axisPlaces {
	p := axisPlaces{design: d}
	for _, a := range d.allAxes() {
		places := map[any]int{}
		for place := range a.Labels {
			places[a.value(place)] = place
		}
		p.places = append(p.places, places)
	}
	return p
}

// runOf finds the run that a row of the merged summary belongs to.
func (p axisPlaces) runOf(row table.Object) (r *run, found bool) {
	index := 0
	for i, a := range p.design.allAxes() {
		value := row.Get("sweep." + a.Key)
		if value == nil {
			value = row.Get(a.Key)
		}
		place, known := p.places[i][value]
		if !known {
			return nil, false
		}
		index = index*len(a.Labels) + place
	}
	replication, found := row.Get("replication").(int64)
	loads := p.design.loads()
	return &run{task: task{index / loads, int(replication)}, load: index % loads}, found
}
