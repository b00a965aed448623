package chart

// Rows is a plot with a named row for each case, which stays readable however many there are.
// A point's X is the index of its row.
type Rows struct {
	Frame
	Heading string // what the names are values of
	Names   []string
	Notes   []string // if any, one for the right of each row
	Value   Axis
	Series  []Series // of Markers, or of Bars that share no row
	Zero    bool     // a line marks the value 0
}

// Draw lays the plot out.
func (c *Rows) Draw() *Drawing {
	const pitch = 10.0 // between the series of a row
	_, all := values(c.Series)
	if c.Zero {
		all = append(all, 0)
	}
	x, d := c.Value.scale(all), c.begin()
	for _, line := range wrap(c.Heading, width-2*margin, 2) {
		d.write(spot{margin, d.height + lineHeight/2}, start, line)
		d.height += lineHeight + 2
	}
	lanes := len(c.Series)
	if lanes == 0 || c.Series[0].Style == Bars {
		lanes = 1
	}
	names, left, edges := make([][]string, len(c.Names)), 0.0, []float64{d.height}
	for i, name := range c.Names {
		names[i] = wrap(name, 0.4*width, 3)
		left = max(left, widest(names[i]))
		edges = append(edges, edges[i]+7+max(lineHeight*float64(len(names[i])), pitch*float64(lanes)))
	}
	top, bottom := spot{margin + left + 6, edges[0]}, spot{width - margin - widest(c.Notes), edges[len(names)]}
	x.from, x.to = top.x+max(inset, x.overhang()-left), bottom.x-max(inset, x.overhang())
	centre := func(row int) float64 { return (edges[row] + edges[row+1]) / 2 }
	for i := range names {
		if i%2 == 0 {
			d.box(0xf4f4f4, spot{margin - 2, edges[i]}, spot{width - margin + 2, edges[i+1]})
		}
		d.write(spot{top.x - 6, centre(i)}, end, names[i]...)
		if c.Notes != nil {
			d.write(spot{width - margin, centre(i)}, end, c.Notes[i])
		}
	}
	d.horizontal(&x, c.Value.Label, top, bottom)
	if c.Zero {
		d.line(Grey, 1.2, spot{x.at(0), top.y}, spot{x.at(0), bottom.y})
	}
	for i := range c.Series {
		s := &c.Series[i]
		for _, p := range s.Points {
			y := centre(int(p.X))
			switch {
			case !c.Value.shows(p.Y):
			case s.Style == Bars:
				d.box(s.colour(), spot{x.at(0), y - 6}, spot{x.at(p.Y), y + 6})
			default:
				y += pitch * (float64(i) - float64(lanes-1)/2)
				d.estimate(s, p, &c.Value, func(v float64) spot { return spot{x.at(v), y} }, spot{1, 0})
			}
		}
	}
	return c.finish(d, c.Series, spot{1, 0})
}
