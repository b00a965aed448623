package bler

import "slices"

// modulation has the tables of QPSK, 16QAM or 64QAM.
type modulation struct {
	qm          int
	information curve // by SINR
	sinr        curve // by the odds of the information
	// strength is, by the same odds, the SINR at which QPSK would give as much information as
	// the best, middle and worst third of a symbol's bits get. It adds up in soft combining.
	strength   [thirds]curve
	waterfalls [versions]waterfallTable
	// weakest is, by a third's strength, that of its weakest class of bits; see classGains.
	weakest [thirds]curve
}

const (
	thirds   = 3
	versions = 4
	classes  = 4
)

// fill builds the curves from the information, at each SINR, in QPSK's bits and in each bit of
// one axis of this modulation.
func (m *modulation) fill(sinr, qpsk []float64, bits [][]float64) {
	m.qm = 2 * len(bits)
	best, worst := bits[0], bits[len(bits)-1]
	mean, middle := make([]float64, len(sinr)), make([]float64, len(sinr))
	for i := range sinr {
		for _, bit := range bits {
			mean[i] += bit[i]
		}
		mean[i] /= float64(len(bits))
		middle[i] = (bits[(len(bits)-1)/2][i] + bits[len(bits)/2][i]) / 2
	}
	m.information.fill(func(x float64) float64 { return interpolate(sinr, mean, x) })
	m.sinr.fill(func(odds float64) float64 { return interpolate(mean, sinr, odds/(1+odds)) })
	for i, third := range [thirds][]float64{best, middle, worst} {
		m.strength[i].fill(func(odds float64) float64 {
			return interpolate(qpsk, sinr, interpolate(mean, third, odds/(1+odds)))
		})
		m.fillWeakest(i, sinr, qpsk)
	}
}

// classGains splits each third of each modulation into four equally likely classes. A bit's soft value grows with the
// square of the distance from the symbol that was sent to the nearest one that has the other value (36.211 7.1).
var classGains = [3][thirds][classes]float32{
	{{1, 1, 1, 1}, {1, 1, 1, 1}, {1, 1, 1, 1}},
	{{1, 1, 4, 4}, {1, 1, 1, 4}, {1, 1, 1, 1}},
	{{1, 4, 9, 16}, {1, 1, 4, 4}, {1, 1, 1, 1}},
}

// fillWeakest scales a third's classes so that together they have its information.
func (m *modulation) fillWeakest(third int, sinr, qpsk []float64) {
	information := make([]float64, len(sinr))
	for i, weakest := range sinr {
		for _, gain := range classGains[m.qm/2-1][third] {
			information[i] += interpolate(sinr, qpsk, weakest*float64(gain)) / classes
		}
	}
	m.weakest[third].fill(func(strength float64) float64 {
		return interpolate(information, sinr, interpolate(sinr, qpsk, strength))
	})
}

// classStrengths splits the strength of a third.
func (m *modulation) classStrengths(third int, strength float32) [classes]float32 {
	weakest := m.weakest[third].at(locate(strength))
	strengths := classGains[m.qm/2-1][third]
	for i := range strengths {
		strengths[i] *= weakest
	}
	return strengths
}

// interpolate returns y at x, where xs never falls.
func interpolate(xs, ys []float64, x float64) float64 {
	i, _ := slices.BinarySearch(xs, x)
	if i == 0 || i == len(xs) {
		return ys[max(i-1, 0)]
	}
	return ys[i-1] + (ys[i]-ys[i-1])*(x-xs[i-1])/(xs[i]-xs[i-1])
}
