package study

import (
	"fmt"
	"strings"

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

// addRunWarnings passes on the runs' own warnings, the first of each kind. A capacity search
// overloads the cell on purpose, so its runs above the capacity are left out.
func (r *Report) addRunWarnings(byPoint [][]outcome) {
	var kinds []string
	first, count := map[string]string{}, map[string]int{}
	for _, outcomes := range byPoint {
		for _, o := range outcomes {
			for _, run := range o.runs {
				if c := r.design.Capacity; o.fault != nil || c != nil && c.Load.number(run.load) > o.value {
					continue
				}
				for _, warning := range run.warnings {
					kind, _, _ := strings.Cut(warning, ":")
					if count[kind]++; count[kind] == 1 {
						kinds, first[kind] = append(kinds, kind), fmt.Sprintf("(%s): %s", r.design.describe(run), warning)
					}
				}
			}
		}
	}
	for _, kind := range kinds {
		r.Warnings = append(r.Warnings, fmt.Sprintf("in %d of %d runs, such as %s", count[kind], len(r.runs), first[kind]))
	}
}
