package chart

import "math"

// Point is a value and its interval, whose ends are NaN where there are none.
type Point struct {
	X, Y      float64
	Low, High float64
	Bound     Bound
}

// At returns a point with no interval.
func At(x, y float64) Point { return Point{X: x, Y: y, Low: math.NaN(), High: math.NaN()} }

// Bound says on which side of a point's Y the value lies, when no more is known.
type Bound float64

// A bound is drawn as an arrow.
const (
	Below Bound = -1
	Above Bound = 1
)

// Style is how a series is drawn.
type Style int

// The styles.
const (
	Markers Style = iota // with whiskers for the intervals
	Joined               // the same, on a line
	Curve                // a line, with a band for the intervals
	Bars                 // from 0
	Dots                 // small and many
)

// Series is the points that share a look, and a line of the legend if they have a name.
type Series struct {
	Name   string
	Style  Style
	Look   int     // which colour, marker and dashes; there are Looks of them
	Colour Colour  // replaces the look's colour, unless 0
	Shift  float64 // sideways, in pixels, so that Markers do not hide those of another series
	Points []Point
}

// Looks is how many series can be told apart.
const Looks = 7

// Shades is how many steps Shade has.
const Shades = 5

// Shade returns a step of viridis, which runs from dark to light under any colour vision.
func Shade(step int) Colour {
	return [Shades]Colour{0x440154, 0x3b528b, 0x21918c, 0x5ec962, 0xe3cf1e}[step]
}

// colour is from Okabe and Ito's palette for the colour-blind.
func (s *Series) colour() Colour {
	if s.Colour != 0 {
		return s.Colour
	}
	return [Looks]Colour{0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, ink}[s.Look%Looks]
}

func values(all []Series) (xs, ys []float64) {
	for _, s := range all {
		for _, p := range s.Points {
			if s.Style == Bars {
				p.Low, p.High = 0, 0 // a bar has no whisker
			}
			xs, ys = append(xs, p.X), append(ys, p.Y, p.Low, p.High)
		}
	}
	return xs, ys
}

func (d *Drawing) curve(s *Series, spots ...spot) {
	d.line(s.colour(), 1.6, spots...)
	d.shapes[len(d.shapes)-1].dashes = [Looks][]float64{nil, {6, 2}, {2, 2}, {8, 2, 2, 2}, {4, 4}, {12, 3}, {1, 3}}[s.Look%Looks]
}

func (d *Drawing) dot(c Colour, at spot, radius float64) {
	d.shapes = append(d.shapes, shape{spots: []spot{at}, radius: radius, stroke: none, fill: c})
}

// marker has a shape for each look, so that a grey print still tells them apart.
func (d *Drawing) marker(s *Series, at spot) {
	outline := [Looks][]spot{
		nil,
		{{-3, -3}, {3, -3}, {3, 3}, {-3, 3}},
		{{0, -4.5}, {4, 3}, {-4, 3}},
		{{0, -4.5}, {4.5, 0}, {0, 4.5}, {-4.5, 0}},
		{{0, 4.5}, {4, -3}, {-4, -3}},
		{{-3.5, -3.5}, {3.5, 3.5}, {-3.5, 3.5}, {3.5, -3.5}},
		{{0, -5}, {1.3, -1.3}, {5, 0}, {1.3, 1.3}, {0, 5}, {-1.3, 1.3}, {-5, 0}, {-1.3, -1.3}},
	}[s.Look%Looks]
	if outline == nil {
		d.dot(s.colour(), at, 3.4)
		return
	}
	for i, p := range outline {
		outline[i] = spot{at.x + p.x, at.y + p.y}
	}
	d.polygon(s.colour(), outline...)
}

// estimate draws a point and its whisker. place gives the spot of a value; up is the way that values rise.
func (d *Drawing) estimate(s *Series, p Point, axis *Axis, place func(float64) spot, up spot) {
	if p.Bound != 0 {
		d.arrow(s.colour(), place(p.Y), spot{up.x * float64(p.Bound), up.y * float64(p.Bound)})
		return
	}
	if finite(p.Low) && finite(p.High) {
		d.line(s.colour(), 1.2, place(p.Low), place(p.High))
		if axis.shows(p.Low) {
			d.crossbar(s.colour(), place(p.Low), up, 2.5)
		}
		d.crossbar(s.colour(), place(p.High), up, 2.5)
	}
	d.marker(s, place(p.Y))
}

func (d *Drawing) crossbar(c Colour, at, way spot, half float64) {
	d.line(c, 1.2, spot{at.x - half*way.y, at.y - half*way.x}, spot{at.x + half*way.y, at.y + half*way.x})
}

func (d *Drawing) arrow(c Colour, from, way spot) {
	along := func(length, aside float64) spot {
		return spot{from.x + length*way.x + aside*way.y, from.y + length*way.y + aside*way.x}
	}
	d.crossbar(c, from, way, 3.5)
	d.line(c, 1.2, from, along(9, 0))
	d.line(c, 1.2, along(5, -3), along(9, 0), along(5, 3))
}
