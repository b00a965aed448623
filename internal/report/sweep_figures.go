package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"netsim/internal/report/chart"
	"netsim/internal/study"
)

// Beyond these, more figures of one metric and more rows of a table are of no use on a page.
const (
	mostFacets = 24
	mostRows   = 200
)

// mostOpenRows is the length of a table that may be shown unfolded.
const mostOpenRows = 12

// draw adds a quantity's figures, those of its paired differences, and its table.
func (s *sweep) draw(to *section, q *quantity) {
	facets := s.layout.split(len(q.points))
	if len(facets) > mostFacets {
		to.note(fmt.Sprintf("Only the first %d of %d combinations of the other keys are drawn.", mostFacets, len(facets)))
		facets = facets[:mostFacets]
	}
	for _, f := range facets {
		s.drawMeans(to, q, f)
	}
	for _, f := range facets {
		if q.Name != study.LoadMetric { // which is the baseline's by design
			s.drawDifferences(to, q, f)
		}
	}
	if len(to.Figures) == 0 {
		to.note("No run gave it a value.")
	}
	to.Tables = append(to.Tables, s.table("Table", q))
}

func (s *sweep) drawMeans(to *section, q *quantity, f facet) {
	value := chart.Axis{Label: fmt.Sprintf("%s (%s)", q.title, q.unit), Log: q.rare(f.points)}
	if !value.Log && (q.counts || q.Name == "capacity") {
		value.Include = []float64{0}
	}
	s.plot(to, q.fileName()+f.suffix, "Mean", "Means over the replications, with 95% intervals.", chart.Frame{Title: f.title, Bounds: q.bounds}, value, false, f.points, func(point int) chart.Point {
		p := q.points[point].Point
		if value.Log && p.Y == 0 {
			p.Y, p.Bound = p.High, chart.Below
		}
		if p.Bound != 0 {
			p.Low, p.High = math.NaN(), math.NaN()
		} else if q.Name != "capacity" { // a load can be negative, as in dB; a metric cannot
			p.Low = max(p.Low, 0)
		}
		return p
	})
}

func (s *sweep) drawDifferences(to *section, q *quantity, f facet) {
	unit, caption := q.unit, "Differences from the baseline, paired by seed, with 95% intervals. A whisker that crosses 0 is no measurable difference."
	if s.percent {
		unit, caption = "%", caption+" Differences and intervals are divided by the baseline's mean, unless that is 0."
	}
	value := chart.Axis{Label: fmt.Sprintf("%s, change from %s (%s)", q.title, s.baseline(), unit)}
	s.plot(to, q.fileName()+"-difference"+f.suffix, "Against the baseline", caption, chart.Frame{Title: f.title}, value, true, f.points, func(point int) chart.Point {
		if s.percent {
			return s.change(q, point)
		}
		d := q.points[point].difference
		return chart.Point{Y: d.Mean, Low: d.Low, High: d.High}
	})
}

// rare reports whether a quantity needs a log axis: it counts events, and their rates lie far
// apart or some were never seen.
func (q *quantity) rare(points []int) bool {
	low, high := math.Inf(1), 0.0
	for _, point := range points {
		switch e := q.points[point]; {
		case e.Y == 0 && !(e.High > 0):
			return false // with no bound, a log axis would hide it
		case e.Y >= 0:
			low, high = min(low, e.Y), max(high, e.Y)
		}
	}
	return q.counts && (low == 0 || high >= 20*low)
}

// plot adds a figure of those points that have a value, if any has.
func (s *sweep) plot(to *section, name, title, caption string, frame chart.Frame, value chart.Axis, zero bool, points []int, of func(point int) chart.Point) {
	l := &s.layout
	series, shown := []chart.Series{{}}, []int{0}
	if l.main >= 0 {
		shown = l.shown[l.main]
	}
	if l.series >= 0 {
		frame.Legend, series = l.axes[l.series].Key, nil
		labels := l.axes[l.series].Labels
		for place, label := range labels {
			look := place // a value keeps its look when others are left out, if there are enough
			if len(labels) > chart.Looks {
				look = slices.Index(l.shown[l.series], place)
			}
			series = append(series, chart.Series{Name: label, Look: look})
		}
	}
	for _, point := range points {
		if p := of(point); !math.IsNaN(p.Y) {
			p.X = float64(slices.Index(shown, l.place(point, l.main)))
			own := &series[l.place(point, l.series)]
			own.Points = append(own.Points, p)
		}
	}
	if series = slices.DeleteFunc(series, func(s chart.Series) bool { return s.Points == nil }); len(series) == 0 {
		return
	}
	if !l.alongX {
		rows := &chart.Rows{Frame: frame, Names: []string{s.design.Name}, Value: value, Series: series, Zero: zero}
		if l.main >= 0 {
			a := &l.axes[l.main]
			rows.Heading, rows.Names = a.Key, nil
			for _, place := range shown {
				name := a.Labels[place]
				if a.Baseline != nil && place == *a.Baseline {
					name += " (baseline)"
				}
				rows.Names = append(rows.Names, name)
			}
		}
		to.add(name, title, caption, rows)
		return
	}
	x, at := s.xAxis(&l.axes[l.main], shown)
	for i := range series {
		own := &series[i]
		for j := range own.Points {
			own.Points[j].X = at[int(own.Points[j].X)]
		}
		own.Style = chart.Joined
		slices.SortFunc(own.Points, func(a, b chart.Point) int { return cmp.Compare(a.X, b.X) })
	}
	to.add(name, title, caption, &chart.XY{Frame: frame, X: x, Y: value, Series: series, Zero: zero})
}

func (s *sweep) table(title string, q *quantity) grid {
	g := grid{Title: title, Text: len(s.design.Axes)}
	for _, a := range s.design.Axes {
		g.Head = append(g.Head, a.Key)
	}
	g.Head = append(g.Head, "Replications", "Mean ("+q.unit+")", "95% interval")
	compared := s.baseline() != ""
	if compared {
		g.Head = append(g.Head, "Difference", "95% interval", "Verdict")
	}
	for point, e := range q.points[:min(len(q.points), mostRows)] {
		var row []string
		for i, a := range s.design.Axes {
			row = append(row, a.Labels[s.layout.place(point, i)])
		}
		mean := round(e.Point)
		row = append(row, fmt.Sprint(e.replications), cmp.Or(e.remark, mean.mean, unknown), mean.interval())
		if d := e.difference; compared {
			verdict := strings.NewReplacer("-", " ", "none", "–").Replace(d.Verdict.Labels()[d.Verdict])
			difference := round(chart.Point{Y: d.Mean, Low: d.Low, High: d.High})
			row = append(row, cmp.Or(difference.mean, unknown), difference.interval(), verdict)
		}
		g.Rows = append(g.Rows, row)
	}
	if len(q.points) > mostRows {
		g.Note = fmt.Sprintf("The first %d of %d points; the Arrow files have all. ", mostRows, len(q.points))
	}
	return g
}

const unknown = "–"

func (r rounded) interval() string {
	if r.low == "" && r.high == "" {
		return unknown
	}
	return cmp.Or(r.low, unknown) + " to " + cmp.Or(r.high, unknown)
}

// listOthers gives a table to each metric that varies, and a row to each that does not.
func (s *sweep) listOthers(others []*quantity) {
	to := s.section("Other metrics", "To draw some of these, run netsim report DIR --metric NAME,NAME; for all of them, --all.")
	same := grid{Title: "The same at every point", Text: 3, Head: []string{"Metric", "Mean", "Meaning"}}
	for _, q := range others {
		first := q.points[0].Y
		if !slices.ContainsFunc(q.points, func(e estimate) bool { return cmp.Compare(e.Y, first) != 0 }) {
			same.Rows = append(same.Rows, []string{q.Name, number(first, 5), q.Doc})
			continue
		}
		g := s.table(q.Name+map[bool]string{true: " (differs)"}[q.contrast() > 0], q)
		g.Note += q.Doc
		to.Tables = append(to.Tables, g)
	}
	if same.Rows != nil {
		to.Tables = append(to.Tables, same)
	}
}
