package report

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/report/chart"
	"netsim/internal/results/table"
	"netsim/internal/study"
)

// TableFormats lists the formats of Table, the default first.
func TableFormats() []string { return []string{"text", "markdown", "latex", "csv"} }

// paperTable has a row for each point and a column for each quantity.
type paperTable struct {
	*sweep
	columns  []*quantity
	warnings []string
}

// Table writes the results in dir as a table for a paper, and returns the warnings about them.
// With no metrics it takes the study's own, or those that suit the traffic.
func Table(w io.Writer, dir string, metrics []string, format string) (warnings []string, err error) {
	if !slices.Contains(TableFormats(), format) {
		return nil, fmt.Errorf("%w: %s is not a format of a table; %s", ErrInput, problem.Quote(format), problem.Hint(format, TableFormats()))
	}
	f, err := openFolder(dir)
	if err != nil {
		return nil, err
	}
	t, err := readTable(f, metrics)
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	switch format {
	case "csv":
		err = t.writeCSV(w)
	case "latex":
		t.writeLaTeX(w)
	case "markdown":
		t.writeMarkdown(w)
	default:
		t.writeText(w)
	}
	return t.warnings, err
}

func readTable(f *folder, metrics []string) (*paperTable, error) {
	if !f.isSweep() {
		return readRunTable(f, metrics)
	}
	s, err := openSweep(f, Options{})
	if err != nil {
		return nil, err
	}
	t := &paperTable{sweep: s}
	if s.design.Capacity == nil {
		err = t.readComparison(metrics)
	} else {
		err = t.readSearch(metrics)
	}
	return t, err
}

func (t *paperTable) readComparison(metrics []string) error {
	all, err := t.readQuantities()
	if err != nil {
		return err
	}
	t.warnings, err = t.sweep.warnings(all[0])
	if err != nil {
		return err
	}
	return t.pick(all, metrics)
}

func (t *paperTable) readSearch(metrics []string) error {
	if len(metrics) > 0 {
		return fmt.Errorf("%s holds a capacity search, which has no metric but the capacity", t.dir)
	}
	q, err := t.readCapacity()
	if err != nil {
		return err
	}
	t.columns = []*quantity{q}
	t.warnings, err = t.sweep.warnings(q)
	return err
}

// readRunTable takes a run for a sweep of one point and one replication.
func readRunTable(f *folder, metrics []string) (*paperTable, error) {
	summary, row, err := f.readSummary()
	if err != nil {
		return nil, err
	}
	groups, err := study.GroupMetrics(f.dir)
	if err != nil {
		return nil, err
	}
	var all []*quantity
	for _, cell := range slices.Concat(row, groups) {
		if _, isText := cell.Value.(string); !isText {
			e := estimate{Point: chart.At(0, table.Number(cell.Value)), replications: 1}
			all = append(all, &quantity{metric: describeNamed(cell.Name), points: []estimate{e}})
		}
	}
	t := &paperTable{sweep: &sweep{folder: f}}
	t.design.Axes = []study.Axis{{Key: "name", Labels: []string{f.title(summary.Name)}}}
	t.layout.axes = t.design.Axes
	t.warnings, err = f.runWarnings(summary)
	if err != nil {
		return nil, err
	}
	return t, t.pick(all, metrics)
}

// pick chooses the columns. The conditions of a study of utilisation always come first.
func (t *paperTable) pick(all []*quantity, metrics []string) (err error) {
	if len(metrics) == 0 {
		metrics = leading(all, &t.design)
	}
	t.columns, err = quantitiesNamed(all, slices.Concat(t.design.Conditions(), metrics))
	if err == nil && len(t.columns) == 0 {
		err = errors.New("there was no traffic, so name the table's columns with --metric")
	}
	return err
}

// compares reports whether a quantity is set against the baseline. The load is the baseline's by design.
func (t *paperTable) compares(q *quantity) bool {
	return t.baseline() != "" && q.Name != study.LoadMetric
}

// change returns a point's difference from its baseline, in percent of the baseline's mean.
func (s *sweep) change(q *quantity, point int) chart.Point {
	factor := 100 / math.Abs(q.points[s.layout.baselineOf(point)].Y)
	if math.IsInf(factor, 0) {
		factor = math.NaN()
	}
	d := q.points[point].difference
	return chart.Point{Y: factor * d.Mean, Low: factor * d.Low, High: factor * d.High}
}

func (t *paperTable) showsLimit() bool {
	return t.design.Capacity != nil && len(t.design.Capacity.Targets) > 1
}

// cell is an entry of the table for people. Its second part is a heading's unit, or a figure's change.
type cell struct {
	text, second string
	isFigure     bool // it holds no text of the user's
}

// cells returns the heading and then the rows. The columns of the axes come first.
func (t *paperTable) cells() [][]cell {
	var head []cell
	for _, a := range t.design.Axes {
		head = append(head, cell{text: a.Key})
	}
	for _, q := range t.columns {
		unit, _ := q.forPeople()
		head = append(head, cell{text: q.heading(), second: "(" + unit + ")"})
	}
	if t.showsLimit() {
		head = append(head, cell{text: "Limited by"})
	}
	rows := [][]cell{head}
	for point := range t.design.Points() {
		var row []cell
		for i, a := range t.design.Axes {
			row = append(row, cell{text: a.Labels[t.layout.place(point, i)]})
		}
		for _, q := range t.columns {
			_, factor := q.forPeople()
			row = append(row, cell{text: valueText(q.points[point], factor), second: t.changeText(q, point), isFigure: true})
		}
		if t.showsLimit() {
			row = append(row, cell{text: cmp.Or(t.capacityRows[point].Limit(), "-")})
		}
		rows = append(rows, row)
	}
	return rows
}

// forPeople returns the unit in which a paper gives a metric, and the factor that leads there.
func (m *metric) forPeople() (unit string, factor float64) {
	if m.unit == shareUnit {
		return "%", 100
	}
	return m.unit, 1
}

// heading writes percentiles as papers do.
func (m *metric) heading() string {
	for _, percent := range []string{"5", "50", "95", "99"} {
		if stem, found := strings.CutSuffix(m.title, " p"+percent); found {
			return stem + " " + percent + "%"
		}
	}
	return m.title
}

func valueText(e estimate, factor float64) string {
	scaled := chart.Point{Y: factor * e.Y, Low: factor * e.Low, High: factor * e.High}
	switch {
	case e.Bound == chart.Below:
		return "< " + roundedAlone(scaled.Y)
	case e.Bound == chart.Above:
		return "> " + roundedAlone(scaled.Y)
	case e.remark == neverSeen && !math.IsNaN(e.High):
		return "< " + roundedAlone(scaled.High)
	}
	return round(scaled).String()
}

func (t *paperTable) changeText(q *quantity, point int) string {
	d := q.points[point].difference
	if !t.compares(q) || d.Verdict == study.Baseline {
		return ""
	}
	if d.Verdict == study.Same {
		return "(same)"
	}
	change := round(t.change(q, point))
	if change.mean == "" {
		return ""
	}
	sign := "+"
	if strings.HasPrefix(change.mean, "-") {
		sign = ""
	}
	return "(" + sign + change.String() + "%)"
}

// notes say how to read the table.
func (t *paperTable) notes() (notes []string) {
	if c := t.design.Capacity; c != nil {
		notes = append(notes, fmt.Sprintf("The capacity is the highest %s with %s.", c.Load.Key, c.Condition()))
	}
	if t.design.Utilisation != nil {
		notes = append(notes, "In each replication, the rows of one utilisation have the load at which their baseline uses that share of its PRBs.")
	}
	fewest, most := math.MaxInt, 0
	for _, q := range t.columns {
		for _, e := range q.points {
			if e.replications > 0 {
				fewest = min(fewest, e.replications)
				most = max(most, e.replications)
			}
		}
	}
	switch {
	case most <= 1:
		notes = append(notes, "One run gives no interval.")
	case fewest == most:
		notes = append(notes, fmt.Sprintf("Means of %d replications, with 95%% intervals.", most))
	default:
		notes = append(notes, fmt.Sprintf("Means of %d to %d replications, with 95%% intervals.", fewest, most))
	}
	if baseline := t.baseline(); baseline != "" {
		notes = append(notes, "In parentheses: the change from "+baseline+", paired by seed, in percent of that baseline's mean.")
	}
	return notes
}
