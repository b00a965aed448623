// Package bler gives the error probability of a transport block from the mutual information
// of its receptions.
package bler

import (
	"math"

	"netsim/internal/fmath"
)

// Model is the error model of one kind of receiver. It is read-only and safe to share.
type Model struct{ marginDB float32 }

// New returns the model of a receiver that is marginDB worse than the reference.
func New(marginDB float64) *Model { return &Model{float32(marginDB)} }

// Transmission is one reception of a transport block.
type Transmission struct {
	Bits, CodedBits, Qm, RV int
	Information             float32
}

// Soft is the soft buffer of one transport block. The zero value is empty.
type Soft struct{ information, success float32 }

// Published 10% points of CQI 1 to 15, as bits per symbol against dB, with an end point each side.
var (
	efficiency = []float32{0, .1523, .2344, .377, .6016, .877, 1.1758, 1.4766, 1.9141, 2.4063, 2.7305, 3.3223, 3.9023, 4.5234, 5.1152, 5.5547, 6}
	pointDB    = []float32{-20, -7.2, -5.4, -3.2, -1.3, .8, 2.9, 4.8, 6.8, 8.5, 10.6, 12.5, 14.4, 16.1, 18, 20.2, 24}
)

func interpolate(xs, ys []float32, x float32) float32 {
	i := 1
	for i < len(xs)-1 && xs[i] < x {
		i++
	}
	return ys[i-1] + (ys[i]-ys[i-1])*(x-xs[i-1])/(xs[i]-xs[i-1])
}

const overhead = 1.05

// Information returns the mutual information per coded bit at a linear SINR.
func (m *Model) Information(qm int, sinr float32) float32 {
	return max(0, min(1, overhead*interpolate(pointDB, efficiency, fmath.FastDB(sinr)-m.marginDB)/float32(qm)))
}

// Combine adds a reception and returns the probability that decoding fails now, given that
// the earlier attempts on this buffer failed.
func (m *Model) Combine(s *Soft, tx Transmission) float64 {
	s.information += tx.Information * float32(tx.CodedBits) / float32(tx.Bits+24)
	before := 1 - s.success
	now := max(0, min(before, 0.1-10*(s.information/overhead-1)))
	s.success = 1 - now
	if before == 0 {
		return 0
	}
	return float64(now / before)
}

// Threshold returns the SINR in dB for 10% BLER of a first transmission, or +Inf.
func (m *Model) Threshold(bits, codedBits, qm int) float32 {
	return m.CQIThreshold(qm, float64(bits+24)/float64(codedBits))
}

// CQIThreshold is Threshold for a modulation and code rate.
func (m *Model) CQIThreshold(qm int, rate float64) float32 {
	if rate*overhead > 1 {
		return float32(math.Inf(1))
	}
	return interpolate(efficiency, pointDB, float32(rate)*float32(qm)) + m.marginDB
}
