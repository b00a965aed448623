package bler

import (
	"math"
	"slices"
)

// sizes is the number of simulated block sizes.
const sizes = 5

// grid is the block sizes and code rates at which waterfalls were simulated.
type grid struct {
	bits    []float32
	widths  [sizes]float32
	percent []float32  // ends with 100, at which nothing decodes
	below   [101]uint8 // for each whole percent, the grid's interval that holds it
}

// gridPoint is a cell of the grid and a point in it.
type gridPoint struct {
	size, rate                 int
	sizeFraction, rateFraction float32
}

// width is 1/√K, in which both a waterfall's width and its distance from capacity are nearly linear.
func width(bits float32) float32 { return 1 / float32(math.Sqrt(float64(bits))) }

func newGrid(bits, percent []float32) grid {
	g := grid{bits: bits, percent: append(percent, 100)}
	for i, b := range bits {
		g.widths[i] = width(b)
	}
	for p := range g.below {
		above, _ := slices.BinarySearch(percent, float32(p)+0.5)
		g.below[p] = uint8(max(above-1, 0))
	}
	return g
}

// locate finds a code block of so many bits, at a code rate of 1/length. Beyond the grid the nearest
// edge holds.
func (g *grid) locate(bits, length float32) (p gridPoint) {
	w := min(width(bits), g.widths[0])
	p.size = sizes - 2
	for g.widths[p.size] < w {
		p.size--
	}
	p.sizeFraction = (w - g.widths[p.size]) / (g.widths[p.size+1] - g.widths[p.size])

	percent := float32(100)
	if length > 1 {
		percent /= length
	}
	p.rate = int(g.below[int(percent)])
	if past := percent - g.percent[p.rate]; past > 0 {
		p.rateFraction = past / (g.percent[p.rate+1] - g.percent[p.rate])
	}
	return p
}
