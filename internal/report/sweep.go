package report

import (
	"cmp"
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strings"

	"netsim/internal/report/chart"
	"netsim/internal/study"
	"netsim/internal/table"
	"netsim/metrics"
)

// sweep is the merged result of a study.
type sweep struct {
	*folder
	*page
	design study.Design
	layout layout
}

// estimate is what is known of a quantity at one point of a sweep.
type estimate struct {
	chart.Point
	replications int
	remark       string
	difference   study.Difference
}

// quantity is a metric or the capacity, by point.
type quantity struct {
	metric
	bounds string // what a bound means
	points []estimate
}

func sweepPage(f *folder, o Options) (*page, error) {
	s := &sweep{folder: f, page: new(page)}
	if err := json.Unmarshal([]byte(f.metadata["netsim.study"]), &s.design); err != nil {
		return nil, fmt.Errorf("the study in %s is damaged: %w", f.path("summary"), err)
	}
	s.layout = newLayout(&s.design)
	s.Title, s.Subtitle = s.design.Name, s.outline()
	if missing := f.metadata["netsim.missing"]; missing != "" && missing != "0" {
		s.Warnings = append(s.Warnings, "the sweep is incomplete; runs missing from these figures: "+missing)
	}
	if s.design.Capacity == nil {
		return s.page, s.comparison(o)
	} else if o.All || len(o.Metrics) > 0 {
		return nil, fmt.Errorf("%s holds a capacity search, which has no metric but the capacity", f.dir)
	}
	return s.page, s.capacity()
}

func (s *sweep) outline() string {
	var axes, baseline []string
	for _, a := range s.design.Axes {
		if len(a.Labels) == 1 {
			axes = append(axes, setting(&a, 0))
		} else {
			axes = append(axes, fmt.Sprintf("%d values of %s", len(a.Labels), a.Key))
		}
		if a.Baseline != nil {
			baseline = append(baseline, setting(&a, *a.Baseline))
		}
	}
	text := "A sweep of " + count(s.design.Points(), "point")
	if axes != nil {
		text += ": " + strings.Join(axes, ", by ")
	}
	text += ". Whiskers are 95% intervals over the replications, and each figure has its own scale."
	if baseline != nil {
		text += " The baseline is " + strings.Join(baseline, ", ") + "."
	}
	return text
}

func (s *sweep) comparison(o Options) error {
	rows, _, err := table.Read[study.Comparison](s.path("comparison"))
	if err != nil {
		return err
	}
	var all []*quantity
	byName, columns := map[string]*quantity{}, table.Columns[metrics.Summary]()
	for _, row := range rows {
		q := byName[row.Metric]
		if q == nil {
			q = &quantity{metric: describeNamed(columns, row.Metric), bounds: "never seen: 95% upper bound"}
			all, byName[row.Metric] = append(all, q), q
		}
		e := estimate{chart.Point{Y: row.Mean, Low: row.Low, High: row.High}, row.Replications, "", row.Difference}
		if row.NeverSeen {
			e.remark = "never seen"
		}
		q.points = append(q.points, e)
	}
	if len(all) == 0 || slices.ContainsFunc(all, func(q *quantity) bool { return len(q.points) != s.design.Points() }) {
		return fmt.Errorf("%s does not fit its study; run netsim merge", s.path("comparison"))
	}
	s.warnOfRuns(all[0])
	drawn, err := choose(all, &s.design, o)
	for _, q := range drawn {
		s.draw(s.section(q.title, q.Name+": "+q.Doc), q)
	}
	s.listOthers(slices.DeleteFunc(all, func(q *quantity) bool { return slices.Contains(drawn, q) }))
	return err
}

func describeNamed(columns []table.Column, name string) metric {
	if i := slices.IndexFunc(columns, func(c table.Column) bool { return c.Name == name }); i >= 0 {
		return describe(columns[i])
	}
	return describe(table.Column{Name: name})
}

// warnOfRuns passes on that single runs would have warned, since means hide overload and stalls.
func (s *sweep) warnOfRuns(q *quantity) {
	if slices.ContainsFunc(q.points, func(e estimate) bool { return e.replications == 1 }) {
		s.Warnings = append(s.Warnings, "a point with one replication has no interval")
	}
	runs, _, err := table.Read[metrics.Summary](s.path("summary"))
	if err != nil {
		s.Warnings = append(s.Warnings, "the runs' own warnings are unknown: "+err.Error())
	}
	var kinds []string
	first, times := map[string]string{}, map[string]int{}
	for i := range runs {
		for _, warning := range runs[i].Warnings() {
			kind := strings.Map(func(r rune) rune {
				if r >= '0' && r <= '9' || r == 's' { // numbers and plurals differ from run to run
					return -1
				}
				return r
			}, warning)
			if times[kind]++; times[kind] == 1 {
				kinds, first[kind] = append(kinds, kind), warning
			}
		}
	}
	for _, kind := range kinds {
		s.Warnings = append(s.Warnings, fmt.Sprintf("in %d of %s, such as: %s", times[kind], count(len(runs), "run"), first[kind]))
	}
}

func (s *sweep) capacity() error {
	rows, _, err := table.Read[study.CapacityRow](s.path("capacity"))
	if err != nil {
		return err
	} else if len(rows) != s.design.Points() {
		return fmt.Errorf("%s does not fit its study; run netsim merge", s.path("capacity"))
	}
	c := s.design.Capacity
	q := &quantity{
		metric: metric{Column: table.Column{Name: "capacity"}, title: "Capacity: " + c.Load.Key, unit: cmp.Or(s.unitOf(c.Load.Key), "value")},
		bounds: "a bound: searches left their range",
	}
	loads, outside, unfinished := numbers(&c.Load), 0, 0
	for _, row := range rows {
		e := estimate{chart.Point{Y: row.Capacity, Low: row.Low, High: row.High}, row.Replications, "", row.Difference}
		if row.BelowRange+row.AboveRange > 0 {
			e.remark = fmt.Sprintf("%d below and %d above the range", row.BelowRange, row.AboveRange)
			outside++
		}
		switch {
		case row.BelowRange > 0 && row.AboveRange > 0 || len(loads) == 0:
		case row.BelowRange > 0:
			e.Y, e.Bound = bound(row.High, loads[0]), chart.Below
		case row.AboveRange > 0:
			e.Y, e.Bound = bound(row.Low, loads[len(loads)-1]), chart.Above
		}
		unfinished += min(row.ByUnfinished, 1)
		q.points = append(q.points, e)
	}
	if outside > 0 {
		s.Warnings = append(s.Warnings, "searches left the range of loads at "+count(outside, "point")+"; widen capacity.from and capacity.to")
	}
	if unfinished > 0 {
		s.Warnings = append(s.Warnings, "unfinished files, and not the delay, set the capacity at "+count(unfinished, "point"))
	}
	sign := map[bool]string{false: "at least", true: "at most"}[c.AtMost]
	s.draw(s.section("Capacity", fmt.Sprintf("The highest %s with %s %s %g.", c.Load.Key, c.Metric, sign, c.Target)), q)
	return nil
}

// bound falls back on the end of the range, which is all that a single search tells.
func bound(interval, end float64) float64 {
	if math.IsNaN(interval) {
		return end
	}
	return interval
}
