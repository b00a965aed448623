package report

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"netsim/internal/report/chart"
	"netsim/internal/results/table"
	"netsim/internal/study"
	"netsim/metrics"
)

// sweep is the merged result of a study.
type sweep struct {
	*folder
	*page
	design  study.Design
	layout  layout
	percent bool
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
	s := &sweep{folder: f, page: new(page), percent: o.Percent}
	if err := json.Unmarshal([]byte(f.metadata["netsim.study"]), &s.design); err != nil {
		return nil, fmt.Errorf("the study in %s is damaged: %w", f.path("summary"), err)
	}
	var err error
	if s.layout, err = newLayout(&s.design, o); err != nil {
		return nil, err
	} else if o.Percent && s.baseline() == "" {
		return nil, errors.New("differences in percent need a baseline, and the study has none")
	}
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
	var axes []string
	for _, a := range s.design.Axes {
		if len(a.Labels) == 1 {
			axes = append(axes, setting(&a, 0))
		} else {
			axes = append(axes, fmt.Sprintf("%d values of %s", len(a.Labels), a.Key))
		}
	}
	text := "A sweep of " + count(s.design.Points(), "point")
	if axes != nil {
		text += ": " + strings.Join(axes, ", by ")
	}
	text += ". Whiskers are 95% intervals over the replications, and each figure has its own scale."
	if baseline := s.baseline(); baseline != "" {
		text += " The baseline is " + baseline + "."
	}
	return text
}

// baseline names what the points are compared with, or returns "".
func (s *sweep) baseline() string {
	var names []string
	for _, a := range s.design.Axes {
		switch {
		case a.Baseline == nil:
		case a.Key == "variant":
			names = append(names, a.Labels[*a.Baseline])
		default:
			names = append(names, setting(&a, *a.Baseline))
		}
	}
	return strings.Join(names, ", ")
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
	drawn, err := choose(all, &s.design, o)
	s.warnOfRuns(all[0], slices.ContainsFunc(drawn, func(q *quantity) bool { return strings.Contains(q.Name, "_flow_") }))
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
// That flows were few matters only if their delay or rate is drawn.
func (s *sweep) warnOfRuns(q *quantity, flows bool) {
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
			kind, _, _ := strings.Cut(warning, ":")
			if strings.HasPrefix(kind, "too few") && !flows {
				continue
			}
			if times[kind]++; times[kind] == 1 {
				kinds, first[kind] = append(kinds, kind), warning
			}
		}
	}
	for _, kind := range kinds {
		s.Warnings = append(s.Warnings, fmt.Sprintf("%s, in %d of %s. In the first,%s", kind, times[kind], count(len(runs), "run"), first[kind][len(kind)+1:]))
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
