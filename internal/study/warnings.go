package study

import (
	"fmt"
	"slices"
	"strings"

	"netsim/internal/results/table"
	"netsim/internal/study/stats"
)

// warnOf adds one warning for all the points of which something holds.
func (r *Report) warnOf(holds func(point int) bool, what string) {
	var points []int
	for point := range r.design.Points() {
		if holds(point) {
			points = append(points, point)
		}
	}
	switch {
	case len(points) == 0:
		return
	case len(points) > 1:
		what = fmt.Sprintf("at %d points, %s", len(points), what)
	case len(r.design.Axes) > 0:
		what = fmt.Sprintf("at %s, %s", strings.Join(r.design.settings(points[0]), ", "), what)
	}
	r.Warnings = append(r.Warnings, what)
}

func (r *Report) addWarnings(byPoint [][]outcome) {
	r.addRunWarnings(byPoint)
	if p := r.design.Precision; p != nil {
		var estimator stats.Estimator
		r.warnOf(func(point int) bool {
			return len(byPoint[point]) >= p.MaxReplications && !(p.excess(&estimator, byPoint[point]) <= 1)
		}, fmt.Sprintf("%d replications did not reach the precision; raise precision.max_replications", p.MaxReplications))
	}
	if rows := r.capacities; rows != nil {
		r.warnOf(func(i int) bool { return rows[i].BelowRange > 0 },
			"the lowest load missed the target, or gave the metric no value; lower capacity.from")
		r.warnOf(func(i int) bool { return rows[i].AboveRange > 0 }, "the highest load met the target; raise capacity.to")
		r.warnOf(func(i int) bool { return rows[i].ByUnfinished > 0 },
			"unfinished files set the capacity, and not the delay; a longer duration leaves fewer")
	}
}

// warnOfMetrics names what misleads in the printed metrics.
func (r *Report) warnOfMetrics(s *samples) {
	var estimator stats.Estimator
	for _, metric := range r.printed {
		if !slices.Contains(s.names, metric) {
			r.Warnings = append(r.Warnings, "an earlier netsim wrote the runs without "+metric+", so sweep into a new folder")
		}
		r.warnOf(func(point int) bool {
			return overlooksFiles(metric, func(name string) float64 { return estimator.Mean(s.named(name, point)).Mean })
		}, metric+" leaves out the unfinished files, which are over 5% of all; the flow throughput counts them")
	}
	if r.design.Utilisation != nil {
		r.warnOfShares(s)
	}
}

// addRunWarnings passes on the runs' own warnings. A capacity search overloads the cell on
// purpose, so its runs above the capacity are left out.
func (r *Report) addRunWarnings(byPoint [][]outcome) {
	var digest Digest
	for _, outcomes := range byPoint {
		for _, o := range outcomes {
			for _, run := range o.runs {
				if c := r.design.Capacity; o.fault != nil || c != nil && c.Load.number(run.load) > o.value {
					continue
				}
				digest.Add(r.design.describe(run), run.warnings)
			}
		}
	}
	r.Warnings = append(r.Warnings, digest.Lines(r.design)...)
}

// Digest keeps the first warning of each kind that runs gave. The zero value is ready.
type Digest struct {
	all   int
	kinds []string
	first map[string]string
	runs  map[string]int
}

// Add takes the warnings of one run, and its description.
func (d *Digest) Add(run string, warnings []string) {
	if d.first == nil {
		d.first = map[string]string{}
		d.runs = map[string]int{}
	}
	d.all++
	counted := map[string]bool{}
	for _, warning := range warnings {
		subject, _, _ := strings.Cut(warning, ":")
		kind := subject
		for counted[kind] { // a scenario can have several warnings about one key
			kind += ":"
		}
		counted[kind] = true
		if d.runs[kind] == 0 {
			d.kinds = append(d.kinds, kind)
			d.first[kind] = fmt.Sprintf("(%s): %s", run, warning)
		}
		d.runs[kind]++
	}
}

// Lines returns a warning for each kind, which says how many of all the runs gave it and names the first.
func (d *Digest) Lines(design *Design) (lines []string) {
	runs := "runs"
	if design.Capacity != nil {
		runs = "runs up to the capacity"
	}
	for _, kind := range d.kinds {
		lines = append(lines, fmt.Sprintf("in %d of %d %s, such as %s", d.runs[kind], d.all, runs, d.first[kind]))
	}
	return lines
}

// WarningRow is a row of sweep_warnings.arrow.
type WarningRow struct {
	Text string `col:"warning" doc:"A warning as it was printed: about the study, its comparison, or one kind among those of its runs."`
}

// writeWarnings stores the merge's warnings, after those of loading the study that they do not repeat.
func (r *Report) writeWarnings(path string, metadata map[string]string) error {
	var rows []WarningRow
	for _, early := range r.folder.Plan.Warnings {
		if !slices.ContainsFunc(r.Warnings, func(late string) bool { return strings.HasSuffix(late, early) }) {
			rows = append(rows, WarningRow{early})
		}
	}
	for _, warning := range r.Warnings {
		rows = append(rows, WarningRow{warning})
	}
	return table.Write(path, table.Options{Metadata: metadata}, rows)
}
