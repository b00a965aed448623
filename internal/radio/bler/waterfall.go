package bler

import "math"

// waterfall is the error rate of a code block against its SINR per information bit: the SINR
// over the code rate, which varies slowly with the rate and not at all under repetition.
//
// Its fields are sums over simulated waterfalls, each with a weight. Those that never decode
// add nothing, so weight is the share of the others.
type waterfall struct{ db50, db10, db1, weight float32 }

// The standard normal variate exceeds these with a probability of 10% and 1%.
const z10, z1 = 1.2815516, 2.3263479

func (w waterfall) toward(other waterfall, fraction float32) waterfall {
	return waterfall{
		mix(w.db50, other.db50, fraction), mix(w.db10, other.db10, fraction),
		mix(w.db1, other.db1, fraction), mix(w.weight, other.weight, fraction),
	}
}

func (w *waterfall) decodes() bool { return w.weight > 0.5 }

// deviations returns the z for which the error rate at db is Q(z). It is linear in dB on each
// side of the 10% point.
func (w *waterfall) deviations(db float32) float32 {
	if !w.decodes() {
		return -math.MaxFloat32
	}
	above := float32(db*w.weight) - w.db10
	if above < 0 {
		return z10 + above*z10/(w.db10-w.db50)
	}
	return z10 + above*(z1-z10)/(w.db1-w.db10)
}

// point is the inverse of deviations, for error rates of at most 10%.
func (w waterfall) point(z float32) float32 { return mix(w.db10, w.db1, (z-z10)/(z1-z10)) / w.weight }

// waterfallTable has a waterfall for each code rate of the grid and, within it, each block size.
type waterfallTable [][sizes]waterfall

func (t waterfallTable) at(p gridPoint) waterfall {
	low, high := &t[p.rate], &t[p.rate+1]
	return low[p.size].toward(low[p.size+1], p.sizeFraction).
		toward(high[p.size].toward(high[p.size+1], p.sizeFraction), p.rateFraction)
}
