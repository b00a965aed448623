package chart

import "slices"

// Frame is the text around a plot.
type Frame struct {
	Title  string // above it
	Legend string // what the series' names are values of
	Bounds string // what an arrow means
}

// begin returns a drawing whose height is where the plot starts.
func (f *Frame) begin() *Drawing {
	d := &Drawing{height: margin}
	d.paragraph(width/2, f.Title)
	d.height += 4
	return d
}

// finish sets the legend below the plot, where it hides no data.
func (f *Frame) finish(d *Drawing, all []Series, up spot) *Drawing {
	const swatch, gap = 28.0, 12.0
	x := width
	entry := func(text string, indent float64) (centre spot) {
		lines := wrap(text, width-2*margin-indent, 3)
		if lines == nil {
			lines = []string{""} // a blank name still needs its line
		}
		if x+indent+widest(lines) > width-margin || len(lines) > 1 {
			x, d.height = margin, d.height+3+lineHeight*float64(len(lines))
		}
		y := d.height - lineHeight*float64(len(lines))/2
		d.write(spot{x + indent, y}, start, lines...)
		centre = spot{x + indent/2 - 2, y}
		if x += indent + widest(lines) + gap; len(lines) > 1 {
			x = width
		}
		return centre
	}
	d.height += 2
	if f.Legend != "" {
		entry(f.Legend+":", 0)
	}
	bound := Bound(0)
	for i := range all {
		s := &all[i]
		if j := slices.IndexFunc(s.Points, func(p Point) bool { return p.Bound != 0 }); j >= 0 {
			bound = s.Points[j].Bound
		}
		switch {
		case s.Name == "":
		case s.Style == Joined || s.Style == Curve:
			at := entry(s.Name, swatch)
			if d.curve(s, spot{at.x - 12, at.y}, spot{at.x + 12, at.y}); s.Style == Joined {
				d.marker(s, at)
			}
		case s.Style == Markers:
			d.marker(s, entry(s.Name, swatch/2))
		default:
			at := entry(s.Name, swatch/2)
			d.box(s.colour(), spot{at.x - 5, at.y - 5}, spot{at.x + 5, at.y + 5})
		}
	}
	if bound != 0 {
		at, way := entry(f.Bounds, swatch*2/3), spot{up.x * float64(bound), up.y * float64(bound)}
		d.arrow(ink, spot{at.x - 4.5*way.x, at.y - 4.5*way.y}, way)
	}
	d.height += margin
	return d
}
