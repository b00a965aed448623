// Package bler gives the error probability of a transport block from the mutual information
// of its receptions. Its tables come from the link simulation in internal/linksim/data.
package bler

import (
	"math"

	"netsim/internal/num/fmath"
)

// CQIBlockBits is the size of the one code block, CRC included, that CQIThreshold refers to.
const CQIBlockBits = 1024

// Model is the error model of one kind of receiver. It keeps the shapes that it has met, so
// each goroutine needs its own.
// Wherever its methods take qm, that is 2, 4 or 6 bits a symbol.
type Model struct {
	*tables
	marginDB, gain float32
	recent         [1 << recentBits]shape // by a hash of the key
	softBits       softBits               // memory for mixedEquivalent
}

const recentBits = 11

// shape is all of a reception that does not depend on the channel.
type shape struct {
	key    uint64
	alone  waterfall // with no other reception in the buffer
	length float32   // coded bits for each bit of the block: 1 over the code rate
	blocks int32     // code blocks
}

// shape looks a transmission up in a small cache, and works its shape out if it is not there.
func (m *Model) shape(tx *Transmission) *shape {
	const golden = 0x9e3779b97f4a7c15
	key := uint64(tx.Bits)<<32 | uint64(tx.CodedBits<<5|tx.Qm<<2|tx.RV)
	known := &m.recent[key*golden>>(64-recentBits)]
	if known.key != key {
		b := segment(tx.Bits)
		length := float32(tx.CodedBits) / b.total
		alone := m.modulation(tx.Qm).waterfalls[tx.RV].at(m.grid.locate(b.bits, length))
		*known = shape{key: key, alone: alone, length: length, blocks: int32(b.count)}
	}
	return known
}

// New returns the model of a receiver that needs marginDB more SINR than the simulated one,
// which knows the channel perfectly.
func New(marginDB float64) *Model {
	return &Model{tables: embedded(), marginDB: float32(marginDB), gain: float32(fmath.Linear(-marginDB))}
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
	if s.receptions > 0 || tx.RV != 0 {
		return m.combine(s, &tx)
	}
	// Most blocks need no second reception, so the first is laid out as an arc only when one comes.
	known := m.shape(&tx)
	failure := m.failure(m.modulation(tx.Qm), &known.alone, locateOdds(tx.Information), known.length, int(known.blocks))
	s.receptions = 1
	s.failure = float32(failure)
	s.first = reception{int32(tx.Bits), known.length, tx.Information, uint8(tx.Qm)}
	return failure
}

// failure is the probability that any code block fails. level is from locateOdds of the information
// per coded bit, and length is 1 over the code rate.
func (m *Model) failure(mod *modulation, w *waterfall, level position, length float32, blocks int) float64 {
	perBitDB := fmath.FastDB(mod.sinr.at(level) * length)
	return anyOf(blocks, m.tail.at(w.deviations(perBitDB)))
}

// combine is Combine in general, with the receptions laid out as arcs of the circular buffer.
func (m *Model) combine(s *Soft, tx *Transmission) float64 {
	first := s.receptions == 0
	m.layOut(s)
	b := segment(tx.Bits)
	mod := m.modulation(tx.Qm)
	length := float32(tx.CodedBits) / b.total
	span := length / b.lap()
	level := locateOdds(tx.Information)
	s.add(newArc(tx.RV, span, mod, level))

	var w waterfall
	if first && span < 1 {
		w = m.shape(tx).alone
	} else {
		e := m.equivalent(s)
		length = e.span * b.lap()
		level = locateOdds(e.information)
		w = e.waterfall(mod, m.grid.locate(b.bits, length))
	}
	failure := m.failure(mod, &w, level, length, b.count)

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

// layOut turns what a buffer holds into arcs.
func (m *Model) layOut(s *Soft) {
	if s.receptions == laidOut {
		return
	}
	clear(s.arcs[:])
	if s.receptions == 0 {
		s.failure = 1
	} else {
		f := &s.first
		s.add(newArc(0, f.length/segment(int(f.bits)).lap(), m.modulation(int(f.qm)), locateOdds(f.information)))
	}
	s.receptions = laidOut
}

func (m *Model) equivalent(s *Soft) equivalent {
	if s.Mixed() {
		return m.mixedEquivalent(s)
	}
	return s.equivalent(&m.modulation(2).information)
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
	w := m.modulation(qm).waterfalls[0].at(m.grid.locate(b.bits, length))
	if !w.decodes() {
		return float32(math.Inf(1))
	}
	return w.point(m.tail.tenPercent(b.count)) - fmath.FastDB(length) + m.marginDB
}
