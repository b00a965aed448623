package report

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/report/chart"
	"netsim/internal/study"
)

// layout gives each swept key a part in the figures. It depends on the study and the options
// alone, and so do the figures' names.
type layout struct {
	axes   []study.Axis
	shown  [][]int // of each key, the places of the values to draw
	main   int     // along x, or down the rows; -1 if nothing varies
	alongX bool    // which of the two
	series int     // told apart by look; -1 if none
	facets []int   // a figure for each combination
}

// mostLanes is how many series a row gets unasked.
const mostLanes = 4

func newLayout(d *study.Design, o Options) (l layout, err error) {
	l = layout{axes: d.Axes, main: -1, series: -1}
	if err := l.narrow(o.Only); err != nil {
		return l, err
	}
	if o.X != "" {
		if l.main, err = l.find(o.X); err != nil {
			return l, err
		}
	}
	if o.Series != "" {
		switch l.series, err = l.find(o.Series); {
		case err != nil:
			return l, err
		case l.series == l.main:
			return l, fmt.Errorf("%s cannot be both along the axis and in the legend", o.X)
		case len(l.shown[l.series]) > chart.Looks:
			return l, fmt.Errorf("%s has %d values, and %d series can be told apart; choose some with --only", o.Series, len(l.shown[l.series]), chart.Looks)
		}
	}
	for i, a := range d.Axes {
		if len(a.Labels) > 1 && i != l.main && i != l.series {
			l.facets = append(l.facets, i)
		}
	}
	// fill gives a vacant part to the remaining key with the highest positive score.
	fill := func(part *int, score func(a *study.Axis, values int) int) {
		if *part >= 0 {
			return
		}
		most := 0
		for _, i := range l.facets {
			if s := score(&d.Axes[i], len(l.shown[i])); s > most && len(l.shown[i]) > 1 {
				*part, most = i, s
			}
		}
		l.facets = slices.DeleteFunc(l.facets, func(i int) bool { return i == *part })
	}
	when := func(holds bool, score int) int { return map[bool]int{true: score}[holds] }
	compared := func(a *study.Axis, n int) int { return n + when(a.Baseline != nil, 1<<20) }

	fill(&l.main, func(a *study.Axis, n int) int { return when(a.Numbers == nil && n > chart.Looks, n) })
	fill(&l.main, func(a *study.Axis, n int) int { return when(a.Numbers != nil && n > 2, n) })
	fill(&l.main, compared)
	l.alongX = l.main >= 0 && d.Axes[l.main].Numbers != nil && (o.X != "" || len(l.shown[l.main]) > 2)
	room := mostLanes + when(l.alongX, chart.Looks-mostLanes)
	fill(&l.series, func(a *study.Axis, n int) int { return when(n <= room, compared(a, n)) })
	return l, nil
}

func (l *layout) find(key string) (int, error) {
	var known []string
	for _, a := range l.axes {
		known = append(known, a.Key)
	}
	if i := slices.Index(known, key); i >= 0 {
		return i, nil
	} else if known == nil {
		return 0, errors.New("the study sweeps no key")
	}
	return 0, fmt.Errorf("%s is not a swept key; %s", problem.Quote(key), problem.Hint(key, known))
}

// narrow decides which values are drawn: of each key those named, in that order, or else all.
func (l *layout) narrow(only []string) error {
	l.shown = make([][]int, len(l.axes))
	for _, choice := range only {
		key, text, _ := strings.Cut(choice, "=")
		axis, err := l.find(key)
		if err != nil {
			return err
		}
		labels, values := l.axes[axis].Labels, []string{text}
		if !slices.Contains(labels, text) { // a label may hold commas
			values = strings.Split(text, ",")
		}
		for _, value := range values {
			if place := slices.Index(labels, value); place < 0 {
				return fmt.Errorf("%s is not a value of %s; %s", problem.Quote(value), key, problem.Hint(value, labels))
			} else if !slices.Contains(l.shown[axis], place) {
				l.shown[axis] = append(l.shown[axis], place)
			}
		}
	}
	for axis, a := range l.axes {
		if l.shown[axis] == nil {
			for place := range a.Labels {
				l.shown[axis] = append(l.shown[axis], place)
			}
		}
	}
	return nil
}

// baselineOf returns the point that a point is compared with.
func (l *layout) baselineOf(point int) (baseline int) {
	for i, a := range l.axes {
		place := l.place(point, i)
		if a.Baseline != nil {
			place = *a.Baseline
		}
		baseline = baseline*len(a.Labels) + place
	}
	return baseline
}

func (l *layout) shows(point int) bool {
	for i := range l.axes {
		if !slices.Contains(l.shown[i], l.place(point, i)) {
			return false
		}
	}
	return true
}

// place returns which of a key's values a point has. The last key varies fastest.
func (l *layout) place(point, axis int) int {
	if axis < 0 {
		return 0
	}
	for _, later := range l.axes[axis+1:] {
		point /= len(later.Labels)
	}
	return point % len(l.axes[axis].Labels)
}

// facet is the points of one figure.
type facet struct {
	suffix, title string
	points        []int
}

func (l *layout) split(points int) (facets []facet) {
	index := map[string]int{}
	for point := range points {
		if !l.shows(point) {
			continue
		}
		var suffix string
		var settings []string
		for _, axis := range l.facets {
			a, place := &l.axes[axis], l.place(point, axis)
			suffix, settings = suffix+"--"+slug(a.Labels[place]), append(settings, setting(a, place))
		}
		if _, known := index[suffix]; !known {
			index[suffix], facets = len(facets), append(facets, facet{suffix: suffix, title: strings.Join(settings, ", ")})
		}
		f := &facets[index[suffix]]
		f.points = append(f.points, point)
	}
	return facets
}

func setting(a *study.Axis, place int) string { return a.Key + " = " + a.Labels[place] }
