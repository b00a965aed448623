package report

import (
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"netsim/internal/report/chart"
	"netsim/internal/results/table"
	"netsim/internal/study"
)

// sweep is the merged result of a study.
type sweep struct {
	*folder
	*page
	design  study.Design
	layout  layout
	percent bool

	capacityRows []study.CapacityRow // of a capacity search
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

const neverSeen = "never seen"

func openSweep(f *folder, o Options) (s *sweep, err error) {
	s = &sweep{folder: f, page: new(page), percent: o.Percent}
	if err := json.Unmarshal([]byte(f.metadata["netsim.study"]), &s.design); err != nil {
		return nil, fmt.Errorf("the study in %s is damaged: %w", f.path("summary"), err)
	}
	s.layout, err = newLayout(&s.design, o)
	return s, err
}

func sweepPage(f *folder, o Options) (*page, error) {
	s, err := openSweep(f, o)
	if err != nil {
		return nil, err
	} else if o.Percent && s.baseline() == "" {
		return nil, errors.New("differences in percent need a baseline, and the study has none")
	}
	s.Title, s.Subtitle = s.design.Name, s.outline()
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
	if u := s.design.Utilisation; u != nil {
		text += " The utilisation is the share of its PRBs that the baseline uses, and sets " + u.Load.Key + "."
	}
	if baseline := s.baseline(); baseline != "" {
		text += " The baseline is " + baseline + "."
	}
	return text
}

// baseline names what the points are compared with, or returns "".
func (s *sweep) baseline() string {
	var names []string
	for _, a := range s.design.Axes {
		if a.Baseline != nil {
			names = append(names, valueName(&a, *a.Baseline))
		}
	}
	return strings.Join(names, ", ")
}

// valueName names a variant, or a swept key with one of its values.
func valueName(a *study.Axis, place int) string {
	if a.Key == "variant" {
		return a.Labels[place]
	}
	return setting(a, place)
}

// readQuantities returns every metric of the comparison.
func (s *sweep) readQuantities() ([]*quantity, error) {
	rows, _, err := table.Read[study.Comparison](s.path("comparison"))
	if err != nil {
		return nil, err
	}
	var all []*quantity
	byName := map[string]*quantity{}
	for _, row := range rows {
		q := byName[row.Metric]
		if q == nil {
			q = &quantity{metric: s.describe(row.Metric), bounds: "never seen: 95% upper bound"}
			all, byName[row.Metric] = append(all, q), q
		}
		e := estimate{chart.Point{Y: row.Mean, Low: row.Low, High: row.High}, row.Replications, "", row.Difference}
		if row.NeverSeen {
			e.remark = neverSeen
		}
		q.points = append(q.points, e)
	}
	if len(all) == 0 || slices.ContainsFunc(all, func(q *quantity) bool { return len(q.points) != s.design.Points() }) {
		return nil, fmt.Errorf("%s does not fit its study; run netsim merge", s.path("comparison"))
	}
	return all, nil
}

func (s *sweep) describe(name string) metric {
	u := s.design.Utilisation
	if u == nil || name != study.LoadMetric {
		return describeNamed(name)
	}
	doc := "The value of " + u.Load.Key + " at which the baseline uses each share of its PRBs. The other points run at the same load."
	return metric{Column: table.Column{Name: name, Doc: doc}, title: "Load", unit: cmp.Or(s.unitOf(u.Load.Key), "value")}
}

func (s *sweep) comparison(o Options) error {
	all, err := s.readQuantities()
	if err != nil {
		return err
	}
	s.Warnings, err = s.warnings(all[0])
	if err != nil {
		return err
	}
	drawn, err := choose(all, &s.design, o)
	for _, q := range drawn {
		s.draw(s.section(q.title, q.Name+": "+q.Doc), q)
	}
	s.listOthers(slices.DeleteFunc(worthListing(all), func(q *quantity) bool { return slices.Contains(drawn, q) }))
	return err
}
