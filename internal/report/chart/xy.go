package chart

import "slices"

// XY is a plot of one quantity against another.
type XY struct {
	Frame
	X, Y   Axis
	Series []Series
	Map    bool // both axes have the same scale
	Zero   bool // a line marks Y = 0
}

// inset keeps markers and arrows off the axes.
const inset = 11.0

// Draw lays the plot out.
func (c *XY) Draw() *Drawing {
	xs, ys := values(c.Series)
	if c.Zero {
		ys = append(ys, 0)
	}
	if c.Map {
		xs, ys = square(xs, ys)
	}
	x, y := c.X.scale(xs), c.Y.scale(ys)
	d := c.begin()
	const height = 215.0
	name := wrap(c.Y.Label, height, 3)
	top := spot{margin + lineHeight*float64(len(name)) + 2*y.overhang() + 11, d.height}
	bottom := spot{width - margin, top.y + height}
	pad := max(inset, x.overhang()) + c.dodge(len(c.Series)-1)
	x.from, x.to = top.x+pad, bottom.x-pad
	y.from, y.to = bottom.y-inset, top.y+inset
	if c.Map {
		y.from = y.to + (x.to-x.from)*(y.high-y.low)/(x.high-x.low)
		bottom.y = y.from + inset
	}

	for i, line := range name {
		d.labels = append(d.labels, label{spot{margin + 10 + lineHeight*float64(i), (top.y + bottom.y) / 2}, line, middle, true})
	}
	for _, t := range y.spaced(func(string) float64 { return fontSize }) {
		at := y.at(t.Value)
		d.line(grid, 1, spot{top.x, at}, spot{bottom.x, at})
		d.line(ink, 1, spot{top.x - 4, at}, spot{top.x, at})
		d.write(spot{top.x - 6, at}, end, t.Label)
	}
	d.horizontal(&x, c.X.Label, top, bottom)
	d.line(ink, 1, top, spot{top.x, bottom.y})
	if c.Zero {
		d.line(Grey, 1.2, spot{top.x, y.at(0)}, spot{bottom.x, y.at(0)})
	}
	for _, s := range c.Series {
		if s.Style == Curve {
			d.band(&s, &x, &y)
		}
	}
	for i := range c.Series {
		c.plot(d, i, &x, &y)
	}
	return c.finish(d, c.Series, spot{0, -1})
}

// square widens the narrower of two ranges to the other's length.
func square(xs, ys []float64) (_, _ []float64) {
	ys = slices.DeleteFunc(ys, func(v float64) bool { return !finite(v) })
	half := max(slices.Max(xs)-slices.Min(xs), slices.Max(ys)-slices.Min(ys), 1) / 2
	around := func(v []float64) []float64 {
		centre := (slices.Min(v) + slices.Max(v)) / 2
		return []float64{centre - half, centre + half}
	}
	return around(xs), around(ys)
}

// dodge shifts a series sideways, so that equal values and their whiskers all show.
func (c *XY) dodge(i int) float64 {
	if i < 0 {
		return 0
	}
	if c.Series[i].Style != Joined {
		return c.Series[i].Shift
	}
	return 4 * (float64(i) - float64(len(c.Series)-1)/2)
}

func (d *Drawing) band(s *Series, x, y *scale) {
	var upper, lower []spot
	for _, p := range s.Points {
		if finite(p.Low) && finite(p.High) {
			upper, lower = append(upper, spot{x.at(p.X), y.at(p.High)}), append(lower, spot{x.at(p.X), y.at(p.Low)})
		}
	}
	if slices.Reverse(lower); len(upper) > 1 {
		d.polygon(s.colour().pale(), append(upper, lower...)...)
	}
}

func (c *XY) plot(d *Drawing, i int, x, y *scale) {
	s := &c.Series[i]
	var run []spot // a point with no value breaks the line
	flush := func() {
		if len(run) > 1 && (s.Style == Joined || s.Style == Curve) {
			d.curve(s, run...)
		} else if len(run) == 1 && s.Style == Curve {
			d.dot(s.colour(), run[0], 2.5)
		}
		run = nil
	}
	for _, p := range s.Points {
		if !c.X.shows(p.X) || !c.Y.shows(p.Y) {
			flush()
			continue
		}
		place := func(v float64) spot { return spot{x.at(p.X) + c.dodge(i), y.at(v)} }
		at := place(p.Y)
		switch s.Style {
		case Markers, Joined:
			d.estimate(s, p, &c.Y, place, spot{0, -1})
		case Dots:
			d.dot(s.colour(), at, dotRadius(c.Series))
		case Bars:
			half := min(inset-2, 0.4*(x.at(1)-x.at(0)))
			d.box(s.colour(), spot{at.x - half, at.y}, spot{at.x + half, y.at(0)})
		}
		if p.Bound != 0 {
			flush()
		} else {
			run = append(run, at)
		}
	}
	flush()
}

func dotRadius(all []Series) float64 {
	n := 0
	for _, s := range all {
		n += len(s.Points)
	}
	if n > 400 {
		return 1.6
	}
	return 3
}
