package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"netsim/internal/keys"
	"netsim/internal/report/chart"
	"netsim/internal/study"
)

// layout gives each swept key a part in the figures. It depends on the study alone, and so do the figures' names.
type layout struct {
	axes   []study.Axis
	main   int   // along x, or down the rows; -1 if nothing varies
	alongX bool  // which of the two
	series int   // told apart by look; -1 if none
	facets []int // a figure for each combination
}

// mostLanes is how many series a row has room for.
const mostLanes = 4

func newLayout(d *study.Design) layout {
	l := layout{axes: d.Axes}
	for i, a := range d.Axes {
		if len(a.Labels) > 1 {
			l.facets = append(l.facets, i)
		}
	}
	// take hands out the remaining key with the highest positive score.
	take := func(score func(a *study.Axis, values int) int) int {
		best, most := -1, 0
		for _, i := range l.facets {
			if s := score(&d.Axes[i], len(d.Axes[i].Labels)); s > most {
				best, most = i, s
			}
		}
		l.facets = slices.DeleteFunc(l.facets, func(i int) bool { return i == best })
		return best
	}
	when := func(holds bool, score int) int { return map[bool]int{true: score}[holds] }
	compared := func(a *study.Axis, n int) int { return n + when(a.Baseline != nil, 1<<20) }

	l.main = take(func(a *study.Axis, n int) int { return when(a.Numbers == nil && n > chart.Looks, n) })
	if l.main < 0 {
		l.main = take(func(a *study.Axis, n int) int { return when(a.Numbers != nil && n > 2, n) })
		l.alongX = l.main >= 0
	}
	if l.main < 0 {
		l.main = take(compared)
	}
	room := mostLanes + when(l.alongX, chart.Looks-mostLanes)
	l.series = take(func(a *study.Axis, n int) int { return when(n <= room, compared(a, n)) })
	return l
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

func numbers(a *study.Axis) []float64 {
	values := make([]float64, len(a.Numbers))
	for i, text := range a.Numbers {
		values[i], _ = strconv.ParseFloat(text, 64)
	}
	return values
}

// unitOf returns the unit of a key's column, or "" if its name is all that is known.
func (s *sweep) unitOf(key string) string {
	if s.scenario == nil {
		return ""
	}
	v, err := keys.Get(s.scenario, key)
	switch {
	case err != nil:
		return ""
	case v.Key.Kind == keys.Duration:
		return "s"
	case v.Key.Unit != "":
		return v.Key.Unit
	case strings.HasPrefix(key, "ues.") && v.Key.Name == "count":
		return "UEs per cell"
	case strings.HasSuffix(key, "_per_s"):
		return "1/s"
	case v.Key.Kind == keys.Int:
		return "count"
	}
	return ""
}

// xAxis returns the axis of a numeric key, and where each of its values lies. Values that grow by
// factors get a log axis or, since that has no 0, equal steps.
func (s *sweep) xAxis(a *study.Axis) (chart.Axis, []float64) {
	axis, at := chart.Axis{Label: a.Key}, numbers(a)
	if unit := s.unitOf(a.Key); unit != "" {
		axis.Label += " (" + unit + ")"
	}
	sorted := slices.Sorted(slices.Values(at))
	positive := slices.DeleteFunc(slices.Clone(sorted), func(v float64) bool { return v <= 0 })
	n := len(positive)
	if n > 1 && sorted[0] >= 0 {
		low, high, median := positive[0], positive[n-1], (positive[(n-1)/2]+positive[n/2])/2
		axis.Log = high >= 8*low && (n == 2 || median < (math.Sqrt(low*high)+(low+high)/2)/2)
	}
	stepped := axis.Log && sorted[0] == 0
	if !stepped && len(at) > 10 {
		axis.Whole = !slices.ContainsFunc(at, func(v float64) bool { return v != math.Trunc(v) })
		return axis, at
	}
	for i, v := range sorted {
		tick := chart.Tick{Value: v, Label: chart.Short(v)}
		if stepped {
			tick.Value = float64(i)
		}
		axis.Ticks = append(axis.Ticks, tick)
	}
	if stepped {
		axis.Log, axis.Label = false, axis.Label+", not to scale"
		for i, v := range at {
			at[i] = float64(slices.Index(sorted, v))
		}
	}
	return axis, at
}
