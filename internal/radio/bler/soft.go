package bler

import "math"

// Soft is the soft buffer of one transport block. The zero value is empty.
type Soft struct {
	receptions uint8     // 0 if empty, 1 if the only reception is in first, laidOut if all are in arcs
	failure    float32   // the probability that all attempts so far fail
	first      reception // a first reception with RV0, until a second one comes
	arcs       [6]arc    // those in use come first
}

const laidOut = 2

type reception struct {
	bits                int32
	length, information float32
	qm                  uint8
}

// Empty forgets all that was received.
func (s *Soft) Empty() { s.receptions = 0 }

// arc is a stretch of the circular buffer that was heard evenly, once or several times.
type arc struct {
	strength [thirds]short // summed over the receptions; see modulation
	span     short         // in laps of the buffer, from the start of rv
	rv       uint8
	used     bool
}

// short is a positive float32 cut to 16 bits, which is good to 0.01 dB.
type short uint16

func shorten(x float32) short { return short((math.Float32bits(x) + 1<<14) >> 15) }

func (s short) value() float32 { return math.Float32frombits(uint32(s) << 15) }

func newArc(rv int, span float32, mod *modulation, level position) arc {
	a := arc{span: shorten(span), rv: uint8(rv), used: true}
	for i := range a.strength {
		a.strength[i] = shorten(mod.strength[i].at(level))
	}
	return a
}

func (s *Soft) add(a arc) {
	for i := range s.arcs {
		switch old := &s.arcs[i]; {
		case !old.used:
			*old = a
			return
		case old.rv == a.rv && old.span == a.span:
			old.absorb(a)
			return
		}
	}
	s.squeeze(a)
}

// squeeze adds an arc to a full buffer by merging the two of one redundancy version that are
// closest in length. There are more arcs than versions, so a pair exists.
func (s *Soft) squeeze(a arc) {
	var all [len(s.arcs) + 1]arc
	copy(all[:], s.arcs[:])
	all[len(s.arcs)] = a
	var kept, merged int
	closest := math.MaxInt
	for j, b := range all {
		for i, a := range all[:j] {
			// The difference of two shorts goes with the logarithm of their ratio.
			if gap := int(max(a.span, b.span) - min(a.span, b.span)); a.rv == b.rv && gap < closest {
				kept, merged = i, j
				closest = gap
			}
		}
	}
	all[kept].absorb(all[merged])
	all[merged] = all[len(s.arcs)]
	copy(s.arcs[:], all[:])
}

// absorb merges an arc of the same redundancy version. The longer span stays, with the energy of both.
func (a *arc) absorb(b arc) {
	if b.span > a.span {
		*a, b = b, *a
	}
	share := float32(1)
	if b.span != a.span {
		share = b.span.value() / a.span.value()
	}
	for i := range a.strength {
		a.strength[i] = shorten(a.strength[i].value() + float32(share*b.strength[i].value()))
	}
}
