// Package bler gives the error probability of a transport block from the mutual information
// of its receptions. Its tables come from the link simulation in internal/link/data.
package bler

import (
	"math"

	"netsim/internal/fmath"
)

// CQIBlockBits is the size of the one code block, CRC included, that CQIThreshold refers to.
const CQIBlockBits = 1024

// Model is the error model of one kind of receiver. It is read-only and safe to share.
// Wherever its methods take qm, that is 2, 4 or 6 bits a symbol.
type Model struct {
	*tables
	marginDB, gain float32
}

// New returns the model of a receiver that needs marginDB more SINR than the simulated one,
// which knows the channel perfectly.
func New(marginDB float64) *Model {
	return &Model{embedded(), float32(marginDB), float32(fmath.Linear(-marginDB))}
}

// Transmission is one reception of a transport block.
type Transmission struct {
	Bits, CodedBits, Qm, RV int     // Bits is the transport block size, without CRC
	Information             float32 // the mean of Model.Information over the allocation
}

// Information returns the BICM mutual information per coded bit, from 0 to 1, at a linear SINR.
func (m *Model) Information(qm int, sinr float32) float32 {
	return m.modulation(qm).information.at(locate(sinr * m.gain))
}

// Combine adds a reception to a buffer. It returns the probability that decoding fails now,
// given that all earlier attempts on this buffer failed, so each attempt takes a fresh draw.
// The caller empties the buffer for each new transport block.
func (m *Model) Combine(s *Soft, tx Transmission) float64 {
	b, mod := segment(tx.Bits), m.modulation(tx.Qm)
	length := float32(tx.CodedBits) / b.total
	span, level := length/b.lap(), locateOdds(tx.Information)
	first := s.empty()
	s.add(newArc(tx.RV, span, mod, level))

	var w waterfall
	if first && (tx.RV == 0 || span < 1) {
		w = mod.waterfalls[tx.RV].at(m.grid.place(b.bits, length))
	} else {
		e := s.equivalent(&m.modulation(2).information)
		length, level = e.span*b.lap(), locateOdds(e.information)
		w = e.waterfall(mod, m.grid.place(b.bits, length))
	}
	failure := anyOf(b.count, m.tail.at(w.deviations(fmath.FastDB(mod.sinr.at(level)*length))))

	// A block that fails with more information would have failed with less, so the chance
	// that all attempts fail is that of the last one alone.
	before := s.failure
	if first || before == 0 {
		s.failure = float32(failure)
		return failure
	}
	s.failure = min(before, float32(failure))
	return float64(s.failure / before)
}

// Threshold returns the SINR in dB at which 10% of first transmissions fail, with RV0 on a
// flat channel. It is +Inf if the code rate is too high to decode.
func (m *Model) Threshold(bits, codedBits, qm int) float32 {
	b := segment(bits)
	return m.threshold(b, float32(codedBits)/b.total, qm)
}

// CQIThreshold is Threshold for one code block of CQIBlockBits at a code rate, CRC included.
func (m *Model) CQIThreshold(qm int, rate float64) float32 {
	return m.threshold(segment(CQIBlockBits-crcBits), float32(1/rate), qm)
}

func (m *Model) threshold(b codeBlocks, length float32, qm int) float32 {
	w := m.modulation(qm).waterfalls[0].at(m.grid.place(b.bits, length))
	if !w.decodes() {
		return float32(math.Inf(1))
	}
	return w.point(m.tail.tenPercent(b.count)) - fmath.FastDB(length) + m.marginDB
}
