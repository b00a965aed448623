package report

import (
	"maps"
	"math"
	"slices"

	"netsim/internal/report/chart"
)

// histogram holds any number of values that are not negative, in bins at most 1/64 wide.
// A bin remembers its largest value, so each corner of a distribution's curve is exact.
type histogram struct {
	bins  map[uint64]*bin
	total int64
}

type bin struct {
	count   int64
	largest float64
}

func (h *histogram) add(x float64) {
	if !(x >= 0) {
		return
	}
	if h.bins == nil {
		h.bins = map[uint64]*bin{}
	}
	key := math.Float64bits(math.Abs(x)) >> (52 - 6) // the exponent, and six bits of the fraction
	b := h.bins[key]
	if b == nil {
		b = new(bin)
		h.bins[key] = b
	}
	b.count, b.largest = b.count+1, max(b.largest, x)
	h.total++
}

// steps returns the share of the values up to each x or, for the tail, above it.
func (h *histogram) steps(tail bool) (points []chart.Point) {
	var seen int64
	corner := func(x float64) {
		n := seen
		if tail {
			n = h.total - seen
		}
		points = append(points, chart.At(x, float64(n)/float64(h.total)))
	}
	for _, key := range slices.Sorted(maps.Keys(h.bins)) {
		b := h.bins[key]
		corner(b.largest)
		seen += b.count
		corner(b.largest)
	}
	return points
}

// byGroup is a histogram for each group of UEs, and one for all.
type byGroup struct {
	groups map[string]*histogram
	all    histogram
}

func (g *byGroup) add(group string, x float64) {
	if g.groups[group] == nil {
		if g.groups == nil {
			g.groups = map[string]*histogram{}
		}
		g.groups[group] = new(histogram)
	}
	g.groups[group].add(x)
	g.all.add(x)
}

// plot draws a curve for each group, in the look of its place in order, or one for all if they are too many.
func (g *byGroup) plot(order []string, quantity, share string, tail bool) *chart.XY {
	c := &chart.XY{X: chart.Axis{Label: quantity}, Y: chart.Axis{Label: share, Log: tail, Include: []float64{0, 1}}}
	if len(order) > chart.Looks {
		c.Series = []chart.Series{{Name: "all groups", Style: chart.Curve, Points: g.all.steps(tail)}}
	} else {
		c.Legend = "Group"
		for look, name := range order {
			if h := g.groups[name]; h != nil {
				c.Series = append(c.Series, chart.Series{Name: name, Style: chart.Curve, Look: look, Points: h.steps(tail)})
			}
		}
	}
	// A log axis has no place for 0, but a curve on it still starts at the share that is 0.
	corners := slices.DeleteFunc(g.all.steps(false), func(p chart.Point) bool { return p.X == 0 })
	c.X.Log = len(corners) > 0 && corners[len(corners)-1].X > 30*corners[0].X
	for _, h := range g.groups {
		c.X.Log = c.X.Log && (len(h.bins) > 1 || h.bins[0] == nil)
	}
	if !c.X.Log {
		c.X.Include = []float64{0}
	}
	if tail {
		c.Y.Include = []float64{0.1, 1}
	}
	return c
}
