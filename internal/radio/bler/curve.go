package bler

import "math"

// A curve has 16 knots in each octave from 2^-20 to 2^24, so that the bits of a float32 say
// which knots surround it.
const (
	knotShift = 23 - 4
	firstKnot = (127 - 20) << 4
	knots     = 44<<4 + 1
)

// curve is a piecewise linear function of a positive number, constant beyond its ends.
type curve [knots]float32

// position is an argument of a curve.
type position struct {
	knot     int
	fraction float32
}

// locate finds x among the knots. The exponent and the first four bits of the mantissa give the knot,
// and the remaining bits the fraction of the way to the next.
func locate(x float32) position {
	// As an integer a negative float is negative too.
	const end = (knots - 1) << knotShift
	b := int(int32(math.Float32bits(x))) - firstKnot<<knotShift
	if uint(b) >= end {
		b = min(max(b, 0), end-1)
	}
	return position{b >> knotShift, float32(b&(1<<knotShift-1)) / (1 << knotShift)}
}

// locateOdds is locate for I / (1 - I), which resolves information I near 1 as well as near 0.
func locateOdds(information float32) position {
	if information >= 1 {
		return position{knots - 2, 1}
	}
	return locate(information / (1 - information))
}

func (c *curve) at(p position) float32 { return mix(c[p.knot], c[p.knot+1], p.fraction) }

// mix goes from a to b. Its conversion forbids a fused multiply-add, which only some CPUs have.
func mix(a, b, fraction float32) float32 { return a + float32((b-a)*fraction) }

// fill samples f at the knots. The first stands for 0.
func (c *curve) fill(f func(x float64) float64) {
	c[0] = float32(f(0))
	for i := 1; i < knots; i++ {
		c[i] = float32(f(float64(math.Float32frombits(uint32(firstKnot+i) << knotShift))))
	}
}
