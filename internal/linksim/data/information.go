package data

import (
	"math"

	"netsim/internal/num/fmath"
)

// Equivocation returns what a receiver still lacks of each bit of an axis, in bits, the best
// protected first. One less their mean is the BICM mutual information per coded bit.
func Equivocation(qm int, sinrDB float64) []float64 {
	// The trapezoid rule, over the noise in standard deviations.
	const step, reach = 0.05, 200
	a, sinr := newAxis(qm), fmath.Linear(sinrDB)
	lost, weights := make([]float64, a.bits), 0.0
	for sent, x := range a.amplitude {
		for i := -reach; i <= reach; i++ {
			n := float64(i) * step
			y, weight := x+n*math.Sqrt(0.5/sinr), fmath.Exp(-n*n/2)
			var likelihood [3][2]float64 // by bit, of its right and its wrong value
			for label, other := range a.amplitude {
				p := fmath.Exp(-(y - other) * (y - other) * sinr)
				for b := range lost {
					likelihood[b][(label^sent)>>b&1] += p
				}
			}
			for b := range lost {
				lost[b] += weight * math.Log1p(likelihood[b][1]/likelihood[b][0])
			}
			weights += weight
		}
	}
	for b := range lost {
		lost[b] /= weights * math.Ln2
	}
	return lost
}
