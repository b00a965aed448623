// Package detect gives the error rates of the control channels' receivers, from tables that
// the link simulation in internal/linksim/control generates. See docs/model/link-control.md.
//
// Every sinr is linear, instantaneous and per subcarrier, after the two receive antennas
// are combined and before despreading. Methods allocate only when they first need a table.
package detect

import (
	"math"

	"netsim/internal/num/fmath"
)

// Model is the set of error curves at one implementation margin. It keeps those that it has
// interpolated, so each goroutine needs its own.
type Model struct {
	*tables
	loss float32 // the margin, as a factor on SINR

	besideCQI [MIMOB + 1][MaxCQIBits + 1]*cqiEntries
	recent    [1 << recentBits]struct { // interpolated entries, by a hash of the UCI
		UCI
		fits  bool
		entry Entry
	}
}

const recentBits = 9

// New returns the curves of receivers that lose marginDB against the link simulation.
func New(marginDB float64) *Model {
	return &Model{tables: embedded(), loss: float32(fmath.Linear(-marginDB))}
}

// amplitude is the abscissa of the curves at an SINR.
func (m *Model) amplitude(sinr float32) float32 { return sqrt(sinr * m.loss) }

// threshold is the SINR in dB at which a curve has error rate p.
func (m *Model) threshold(k *Knots, p float64) float32 {
	a := max(k.amplitude(Probit(p)), 0)
	return float32(fmath.DB(float64(a * a / m.loss)))
}

// never is the threshold of a payload that does not fit.
func never() float32 { return float32(math.Inf(1)) }

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

// lerp goes the share w of the way from a to b. The conversion rules out a fused multiply-add.
func lerp(a, b, w float32) float32 { return a + float32(w*(b-a)) }

func clamp(n, low, high int) int { return min(max(n, low), high) }

// gridInterval splits a position on a grid of n nodes into the node that starts its interval and the
// share of the way to the next node. A position outside the grid counts as its nearest end.
func gridInterval(x float32, n int) (int, float32) {
	if x > 0 && x < float32(n-1) {
		return int(x), x - float32(int(x))
	}
	if x > 0 {
		return n - 2, 1
	}
	return 0, 0
}
