package data

import (
	"math"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// axis is one of the two like halves of a constellation of TS 36.211 7.1. A symbol's even
// bits choose the in-phase amplitude and its odd bits the quadrature one.
type axis struct {
	bits      int
	amplitude []float64 // by label, with the first bit in bit 0; symbols have unit mean power
}

func newAxis(qm int) axis {
	a := axis{bits: qm / 2, amplitude: make([]float64, 1<<(qm/2))}
	power := float64(2 * (int(1)<<qm - 1) / 3)
	for label := range a.amplitude {
		x := 0
		for b := a.bits - 1; b >= 0; b-- {
			x = (1 - 2*(label>>b&1)) * (1<<(a.bits-1-b) - x)
		}
		a.amplitude[label] = float64(x) / math.Sqrt(power)
	}
	return a
}

// demap gives ln P(1)/P(0) for each bit of a received amplitude, at a linear SINR.
func (a axis) demap(llr *[3]float64, y, sinr float64) {
	if a.bits == 1 {
		llr[0] = -4 * a.amplitude[0] * y * sinr
		return
	}
	var m [8]float64
	for label, x := range a.amplitude {
		m[label] = -(y - x) * (y - x) * sinr
	}
	if a.bits == 2 {
		llr[0] = logSum(m[1], m[3]) - logSum(m[0], m[2])
		llr[1] = logSum(m[2], m[3]) - logSum(m[0], m[1])
		return
	}
	m04, m15, m26, m37 := logSum(m[0], m[4]), logSum(m[1], m[5]), logSum(m[2], m[6]), logSum(m[3], m[7])
	llr[0] = logSum(m15, m37) - logSum(m04, m26)
	llr[1] = logSum(m26, m37) - logSum(m04, m15)
	llr[2] = logSum(logSum(m[4], m[5]), logSum(m[6], m[7])) - logSum(logSum(m[0], m[1]), logSum(m[2], m[3]))
}

// logSum returns ln(e^a + e^b) to within 0.002.
func logSum(a, b float64) float64 {
	gap := math.Abs(a - b)
	return (a+b+gap)/2 + jacobian[min(int(gap*jacobianSteps), len(jacobian)-1)]
}

const jacobianSteps = 128

var jacobian = func() (t [8 * jacobianSteps]float64) {
	for i := range t {
		t[i] = math.Log1p(fmath.Exp(-(float64(i) + 0.5) / jacobianSteps))
	}
	return t
}()

// send scrambles and modulates the codeword's bits at the given places, adds noise, and adds
// what the receiver makes of them to soft. Successive symbols take the SINRs in turn.
func (a axis) send(soft []float32, word []uint8, places []int32, sinrs []float64, random *rng.Stream) {
	qm := 2 * a.bits
	var llr [3]float64
	for turn := 0; len(places) > 0; turn++ {
		symbol := places[:min(qm, len(places))]
		places = places[len(symbol):]
		if turn == len(sinrs) {
			turn = 0
		}
		deviation := math.Sqrt(0.5 / sinrs[turn])
		var noise [2]float64
		noise[0], noise[1] = random.NormalPair()
		for half, n := range noise {
			scrambling := random.Uint64() & (1<<a.bits - 1)
			label := scrambling
			for i := half; i < len(symbol); i += 2 {
				label ^= uint64(word[symbol[i]]) << (i / 2)
			}
			a.demap(&llr, a.amplitude[label]+n*deviation, sinrs[turn])
			for i := half; i < len(symbol); i += 2 {
				soft[symbol[i]] += float32(llr[i/2] * float64(1-2*int(scrambling>>(i/2)&1)))
			}
		}
	}
}
