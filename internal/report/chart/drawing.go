// Package chart lays figures out, and writes them as SVG and PDF.
//
// Every figure has one width, at which its text can be read on a phone and in one column of a
// paper. Its height grows to fit its labels and legend.
package chart

// Lengths are CSS pixels, from the top left.
const (
	width      = 380.0
	margin     = 6.0
	fontSize   = 12.0
	lineHeight = 14.0
)

// Colour is 0xRRGGBB.
type Colour int32

const (
	none Colour = -1
	ink  Colour = 0x222222
	grid Colour = 0xe4e4e4
	// Grey is for what is only context.
	Grey Colour = 0x8c8c8c
)

func (c Colour) rgb() (r, g, b int) { return int(c >> 16), int(c >> 8 & 255), int(c & 255) }

// pale mixes a colour with white, since some publishers refuse transparency.
func (c Colour) pale() Colour {
	r, g, b := c.rgb()
	mix := func(v int) Colour { return Colour(255 - (255-v)/4) }
	return mix(r)<<16 | mix(g)<<8 | mix(b)
}

type spot struct{ x, y float64 }

// shape is a line through its spots, a polygon if it is filled, or a circle if it has a radius.
type shape struct {
	spots        []spot
	radius       float64
	stroke, fill Colour
	weight       float64
	dashes       []float64
}

// anchor is the share of a label's width that lies before its spot.
type anchor float64

const (
	start  anchor = 0
	middle anchor = 0.5
	end    anchor = 1
)

// label is a line of text, placed by its baseline.
type label struct {
	spot
	text    string
	anchor  anchor
	upright bool // reads from the bottom up
}

// Drawing is a figure that has been laid out.
type Drawing struct {
	height float64
	shapes []shape
	labels []label
}

func (d *Drawing) line(c Colour, weight float64, spots ...spot) {
	d.shapes = append(d.shapes, shape{spots: spots, stroke: c, fill: none, weight: weight})
}

func (d *Drawing) polygon(c Colour, spots ...spot) {
	d.shapes = append(d.shapes, shape{spots: spots, stroke: none, fill: c})
}

func (d *Drawing) box(c Colour, a, b spot) { d.polygon(c, a, spot{b.x, a.y}, b, spot{a.x, b.y}) }

// write centres lines of text on a height.
func (d *Drawing) write(at spot, a anchor, lines ...string) {
	y := at.y - lineHeight*float64(len(lines)-1)/2 + 0.35*fontSize
	for i, text := range lines {
		d.labels = append(d.labels, label{spot: spot{at.x, y + lineHeight*float64(i)}, text: text, anchor: a})
	}
}

// paragraph adds text below what is there, centred on x as far as the margins let it be.
func (d *Drawing) paragraph(x float64, text string) {
	for _, line := range wrap(text, width-2*margin, 4) {
		half := measure(line) / 2
		d.write(spot{min(max(x, margin+half), width-margin-half), d.height + lineHeight/2}, middle, line)
		d.height += lineHeight
	}
}
