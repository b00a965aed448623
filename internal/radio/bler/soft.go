package bler

import "math"

// Soft is the soft buffer of one transport block. The zero value is empty.
type Soft struct {
	receptions uint8        // 0 if empty, 1 if the only reception is in first, laidOut if all are in arcs
	failure    float32      // the probability that all attempts so far fail
	first      reception    // a first reception with RV0, until a second one comes
	arcs       [maxArcs]arc // those in use come first
}

const (
	laidOut = 2
	maxArcs = 6
)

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
	span     short         // in laps of the buffer, from the start of its redundancy version
	format   format
	content  content
}

// format is a redundancy version and a modulation in one byte, which keeps the many soft buffers small.
type format uint8

func newFormat(rv, qm int) format { return format(qm*versions + rv) }

func (f format) rv() int { return int(f % versions) }
func (f format) qm() int { return int(f / versions) }

// content is what an arc was a reception of.
type content uint8

const (
	unused     content = iota
	ownBlock           // the block that is being decoded
	otherBlock         // an earlier block, whose receptions agree with each other
	noise              // no codeword, so that even two laps of one reception disagree
)

// short is a positive float32 cut to 16 bits, which is good to 0.01 dB.
type short uint16

func shorten(x float32) short { return short((math.Float32bits(x) + 1<<14) >> 15) }

func (s short) value() float32 { return math.Float32frombits(uint32(s) << 15) }

func newArc(rv int, span float32, mod *modulation, level position) arc {
	a := arc{span: shorten(span), format: newFormat(rv, mod.qm), content: ownBlock}
	for i := range a.strength {
		a.strength[i] = shorten(mod.strength[i].at(level))
	}
	return a
}

func (s *Soft) add(a arc) {
	for i := range s.arcs {
		switch old := &s.arcs[i]; {
		case old.content == unused:
			*old = a
			return
		case old.content == a.content && old.format.rv() == a.format.rv() && old.span == a.span:
			old.absorb(a)
			return
		}
	}
	s.squeeze(a)
}

// squeeze adds an arc to a full buffer by merging the two that are most alike.
func (s *Soft) squeeze(a arc) {
	var all [len(s.arcs) + 1]arc
	copy(all[:], s.arcs[:])
	all[len(s.arcs)] = a
	var kept, merged int
	closest := math.MaxInt
	for j, b := range all {
		for i, a := range all[:j] {
			if gap := a.distance(b); gap < closest {
				kept, merged = i, j
				closest = gap
			}
		}
	}
	all[kept].absorb(all[merged])
	all[merged] = all[len(s.arcs)]
	copy(s.arcs[:], all[:])
}

// distance says how unlike two arcs are, and is math.MaxInt if they cannot be merged. Of any seven, two can: wrong
// receptions merge even across redundancy versions, if no other pair is left.
func (a *arc) distance(b arc) int {
	// The difference of two shorts goes with the logarithm of their ratio.
	gap := int(max(a.span, b.span) - min(a.span, b.span))
	switch {
	case a.content != b.content:
		return math.MaxInt
	case a.format.rv() == b.format.rv():
		return gap
	case a.content == ownBlock:
		return math.MaxInt
	}
	return gap + math.MaxUint16
}

// absorb merges an arc of the same content. The longer span stays, with the energy of both.
func (a *arc) absorb(b arc) {
	if b.span > a.span {
		*a, b = b, *a
	}
	share := float32(1)
	if b.span != a.span {
		share = b.span.value() / a.span.value()
	}
	for i := range a.strength {
		x, y := a.strength[i].value(), b.strength[i].value()
		if a.content == noise {
			a.strength[i] = shorten(strengthOfPower(power(x) + float32(share*power(y))))
		} else {
			a.strength[i] = shorten(x + float32(share*y))
		}
	}
}

// power is a quarter of the mean square of soft bits of a strength. It is what adds up where their signs are unrelated.
func power(strength float32) float32 { return float32(strength * (strength + 1)) }

func strengthOfPower(p float32) float32 { return 2 * p / (1 + float32(math.Sqrt(1+4*float64(p)))) }
