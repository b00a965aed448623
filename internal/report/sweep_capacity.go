package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"netsim/internal/report/chart"
	"netsim/internal/results/table"
	"netsim/internal/study"
)

// readCapacity returns the capacity by point, and keeps the rows that it comes from.
func (s *sweep) readCapacity() (*quantity, error) {
	rows, _, err := table.Read[study.CapacityRow](s.path("capacity"))
	if err != nil {
		return nil, err
	} else if len(rows) != s.design.Points() {
		return nil, fmt.Errorf("%s does not fit its study; run netsim merge", s.path("capacity"))
	}
	s.capacityRows = rows
	c := s.design.Capacity
	q := &quantity{
		metric: metric{Column: table.Column{Name: "capacity"}, title: "Capacity: " + c.Load.Key, unit: cmp.Or(s.unitOf(c.Load.Key), "value")},
		bounds: "a bound: searches left their range",
	}
	loads := numbers(&c.Load)
	for _, row := range rows {
		e := estimate{chart.Point{Y: row.Capacity, Low: row.Low, High: row.High}, row.Replications, "", row.Difference}
		if row.BelowRange+row.AboveRange > 0 {
			e.remark = fmt.Sprintf("%d below and %d above the range", row.BelowRange, row.AboveRange)
		}
		switch {
		case row.BelowRange > 0 && row.AboveRange > 0 || len(loads) == 0:
		case row.BelowRange > 0:
			e.Y, e.Bound = bound(row.High, loads[0]), chart.Below
		case row.AboveRange > 0:
			e.Y, e.Bound = bound(row.Low, loads[len(loads)-1]), chart.Above
		}
		q.points = append(q.points, e)
	}
	return q, nil
}

// bound falls back on the end of the range, which is all that a single search tells.
func bound(interval, end float64) float64 {
	if math.IsNaN(interval) {
		return end
	}
	return interval
}

func (s *sweep) capacity() error {
	q, err := s.readCapacity()
	if err != nil {
		return err
	}
	s.Warnings, err = s.warnings(q)
	if err != nil {
		return err
	}
	c := s.design.Capacity
	to := s.section("Capacity", fmt.Sprintf("The highest %s with %s.", c.Load.Key, c.Condition()))
	s.draw(to, q)
	g := &to.Tables[0]
	g.Open = len(g.Rows) <= mostOpenRows
	if len(c.Targets) > 1 {
		g.Head = append(g.Head, "Limited by")
		for point := range g.Rows {
			g.Rows[point] = append(g.Rows[point], cmp.Or(s.capacityRows[point].Limit(), "–"))
		}
	}
	trials, err := s.design.Trials(s.dir)
	to = s.section("The metrics against the load")
	for target := range c.AllTargets() {
		s.drawTarget(to, target, trials, q)
	}
	return err
}

// drawTarget adds the figures that show one target's metric against the load.
func (s *sweep) drawTarget(to *section, index int, trials []study.Trial, capacity *quantity) {
	target := s.design.Capacity.AllTargets()[index]
	m := describeNamed(target.Metric)
	to.note(m.Name + ": " + m.Doc)
	earlier := len(to.Figures)
	var shown []int
	for point := range capacity.points {
		if s.layout.shows(point) {
			shown = append(shown, point)
		}
	}
	if most := mostFacets * mostLanes; len(shown) > most {
		to.note(fmt.Sprintf("%s is drawn for only the first %d of %d points; choose others with --only.", m.Name, most, len(shown)))
		shown = shown[:most]
	}
	const caption = "Each marker is one run of a search. The horizontal line is the target. " +
		"A vertical line is the capacity: the mean load at which the searches first missed any of their targets."
	for points := range slices.Chunk(shown, mostLanes) {
		var runs, crossings []chart.Series
		for look, point := range points {
			series := chart.Series{Name: s.pointName(point), Look: look, Shift: 4 * (float64(look) - float64(len(points)-1)/2)}
			for _, trial := range trials {
				if trial.Point == point && !math.IsNaN(trial.Values[index]) {
					series.Points = append(series.Points, chart.At(trial.Load, trial.Values[index]))
				}
			}
			if series.Points == nil {
				continue
			}
			runs = append(runs, series)
			if e := capacity.points[point]; e.Bound == 0 && !math.IsNaN(e.Y) {
				crossings = append(crossings, chart.Series{Look: look, Style: chart.Curve, Points: []chart.Point{chart.At(e.Y, 0), chart.At(e.Y, 0)}})
			}
		}
		if runs == nil {
			continue
		}
		name := m.fileName() + "-against-load"
		if len(shown) > mostLanes {
			name += fmt.Sprint("--", len(to.Figures)-earlier+1)
		}
		plot := targetPlot(runs, crossings, target)
		plot.X.Label = fmt.Sprintf("%s (%s)", s.design.Capacity.Load.Key, capacity.unit)
		plot.Y.Label = fmt.Sprintf("%s (%s)", m.title, m.unit)
		to.add(name, m.heading(), caption, plot)
	}
	if len(to.Figures) == earlier {
		to.note("No run gave " + m.Name + " a value.")
	}
}

// targetPlot draws the runs, with the target and the crossings as lines that span them.
func targetPlot(runs, crossings []chart.Series, target study.Target) *chart.XY {
	var loads []float64
	values := []float64{target.Value}
	for _, series := range runs {
		for _, p := range series.Points {
			loads = append(loads, p.X)
			values = append(values, p.Y)
		}
	}
	plot := new(chart.XY)
	low, high := slices.Min(values), slices.Max(values)
	// An overloaded run can lie so far out that it would flatten the crossing.
	plot.Y.Log = low > 0 && high > 30*low
	if !plot.Y.Log {
		low = min(low, 0)
	}
	for _, crossing := range crossings {
		crossing.Points[0].Y = low
		crossing.Points[1].Y = high
	}
	side := "at least"
	if target.AtMost {
		side = "at most"
	}
	line := chart.Series{
		Name: fmt.Sprintf("target: %s %g", side, target.Value), Style: chart.Curve, Colour: chart.Grey,
		Points: []chart.Point{chart.At(slices.Min(loads), target.Value), chart.At(slices.Max(loads), target.Value)},
	}
	plot.Series = slices.Concat(runs, crossings, []chart.Series{line})
	return plot
}

// pointName lists the values that tell a point from the others.
func (s *sweep) pointName(point int) string {
	var names []string
	for i, a := range s.design.Axes {
		if len(a.Labels) > 1 {
			names = append(names, valueName(&a, s.layout.place(point, i)))
		}
	}
	return cmp.Or(strings.Join(names, ", "), "runs")
}
