package study

import (
	"errors"
	"io/fs"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

// SplitMetric returns whose figure a metric is, and its column. The owner is "" for a column of the
// summary, and otherwise GROUP or GROUP.BEARER. A group's name may hold dots, and a column's never does.
func SplitMetric(metric string) (owner, column string) {
	dot := strings.LastIndex(metric, ".")
	if dot < 0 {
		return "", metric
	}
	return metric[:dot], metric[dot+1:]
}

func joinMetric(owner, column string) string {
	if owner == "" {
		return column
	}
	return owner + "." + column
}

// ownerOf returns the owner of the metrics in a row of groups.arrow.
func ownerOf(row table.Object) string {
	group, _ := row.Get("group").(string)
	if bearer, named := row.Get("bearer").(string); named {
		return group + "." + bearer
	}
	return group
}

// eachGroupMetric visits the numbers in the groups.arrow of a run. A run of the first release has none.
func eachGroupMetric(dir string, visit func(owner string, column table.Column, value any)) error {
	err := table.With(filepath.Join(dir, outdir.Groups), func(source *table.Source) error {
		columns, err := source.Columns()
		if err != nil {
			return err
		}
		return source.Rows(func(row table.Object) error {
			owner := ownerOf(row)
			for i, c := range columns {
				if isMetric(c) {
					visit(owner, c, row[i].Value)
				}
			}
			return nil
		})
	})
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}

// GroupMetrics returns the figures of the groups of the run in dir, each under its name as a metric.
func GroupMetrics(dir string) (cells table.Object, err error) {
	err = eachGroupMetric(dir, func(owner string, c table.Column, value any) {
		cells = append(cells, table.Cell{Name: joinMetric(owner, c.Name), Value: value})
	})
	return cells, err
}

// decisive lists the metrics whose values steer a sweep.
func (d *Design) decisive() (metrics []string) {
	if d.Capacity != nil {
		for _, target := range d.Capacity.AllTargets() {
			metrics = append(metrics, target.Metric)
		}
	}
	if d.Utilisation != nil {
		metrics = append(metrics, d.Utilisation.Metric)
	}
	if d.Precision != nil && d.Precision.Metric != "" {
		metrics = append(metrics, d.Precision.Metric)
	}
	return metrics
}

// decisiveFigures returns a finished run's row with at least the decisive metrics, or nil if there are none.
func (f *Folder) decisiveFigures(r *run) (table.Object, error) {
	metrics := f.Plan.decisive()
	if metrics == nil {
		return nil, nil
	}
	row, err := f.summary(r)
	if err != nil {
		return nil, err
	}
	lacks := func(metric string) bool {
		return !slices.ContainsFunc(row, func(c table.Cell) bool { return c.Name == metric })
	}
	if slices.ContainsFunc(metrics, lacks) {
		groups, err := GroupMetrics(f.runDir(r))
		if err != nil {
			return nil, err
		}
		row = append(row, groups...)
	}
	// Taking this for a metric without a value would miss a target, and give a wrong capacity.
	if i := slices.IndexFunc(metrics, lacks); i >= 0 {
		return nil, errors.New("an earlier netsim wrote it without " + metrics[i] + ", so sweep into a new folder")
	}
	return row, nil
}

// Leading returns the metrics to show unasked: the study's own, or else the measures that suit the
// traffic. largest gives a metric's largest value, or NaN if it has none.
//
// Where several groups have flows, each gets its own measures, so that files and voice packets are
// not pooled. Where there are flows, the edge UE is left out: it mostly shows what it was offered.
func (d *Design) Leading(all []string, largest func(metric string) float64) []string {
	if len(d.Metrics) > 0 {
		return d.Metrics
	}
	var leading []string
	add := func(metric string) {
		if largest(metric) > 0 {
			leading = append(leading, metric)
		}
	}
	for _, direction := range []string{"dl_", "ul_"} {
		add(direction + "throughput_mbps")
		var owners []string
		for _, metric := range all {
			owner, column := SplitMetric(metric)
			if owner != "" && column == direction+"flow_throughput_p5_mbps" && !math.IsNaN(largest(metric)) {
				owners = append(owners, owner)
			}
		}
		if len(owners) < 2 {
			owners = []string{""}
		}
		if math.IsNaN(largest(direction + "flow_throughput_p5_mbps")) {
			add(direction + "edge_mbps")
		}
		for _, owner := range owners {
			prefix := joinMetric(owner, direction)
			for _, measure := range []string{"voip_outage", "flow_throughput_p5_mbps"} {
				if !math.IsNaN(largest(prefix + measure)) { // here 0 is a result too
					leading = append(leading, prefix+measure)
					break
				}
			}
			add(prefix + "flow_delay_mean_ms")
		}
	}
	return leading
}
