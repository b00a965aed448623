package amc

import (
	"math"

	"netsim/internal/lte/tbs"
	"netsim/internal/radio/bler"
)

// MCS is a modulation and a transport block size.
type MCS struct{ Qm, Bits int }

type grid struct {
	uplink, special bool
	res             int // per PRB
}

// Ladder picks the MCS on one kind of subframe.
type Ladder struct {
	grid
	model *bler.Model
	rungs [tbs.MaxPRBs + 1]*rungs // by PRBs, filled on first use

	// Thresholds beside control information, by a hash of their key. The same few recur.
	recent [1 << recentBits]struct {
		key uint32
		db  float32
	}
}

const recentBits = 11

// rungs are the MCSs of one width, from the smallest block up.
type rungs struct {
	above stairs     // the thresholds in dB of all but the first
	mcs   [32]uint32 // the bits, which are whole bytes, plus Qm
}

func (r *rungs) at(i int) MCS { return MCS{int(r.mcs[i&31] & 7), int(r.mcs[i&31] &^ 7)} }

// Downlink returns the ladder of a subframe with res data REs per PRB.
func (t *Tables) Downlink(res int, special bool) *Ladder { return t.ladder(grid{false, special, res}) }

// PUSCHREs is the data REs of a PRB pair: two of 14 symbols are reference signals.
const PUSCHREs = 144

// Uplink returns the ladder of the PUSCH.
func (t *Tables) Uplink() *Ladder { return t.ladder(grid{true, false, PUSCHREs}) }

func (t *Tables) ladder(g grid) *Ladder {
	if t.ladders[g] == nil {
		t.ladders[g] = &Ladder{grid: g, model: t.model}
	}
	return t.ladders[g]
}

// Pick returns the largest block that meets 10% BLER at an SINR, or else the smallest.
// Control information takes lost of the allocation's REs.
func (l *Ladder) Pick(prbs, lost int, sinrDB float32) MCS {
	r := l.rungs[prbs]
	if r == nil {
		r = l.build(prbs)
	}
	i := r.above.reached(sinrDB, binOfDB(sinrDB))
	for lost > 0 && i > 0 && l.punctured(prbs, i, lost) > sinrDB {
		i--
	}
	return r.at(i)
}

// punctured is the threshold of a rung that loses REs.
func (l *Ladder) punctured(prbs, rung, lost int) float32 {
	const golden = 0x9e3779b9
	key := uint32(lost<<12 | prbs<<5 | rung)
	known := &l.recent[key*golden>>(32-recentBits)]
	if known.key != key {
		known.key, known.db = key, l.threshold(l.rungs[prbs].at(rung), prbs*l.res-lost)
	}
	return known.db
}

func (l *Ladder) threshold(m MCS, res int) float32 {
	if res <= 0 || tbs.CodeRate(m.Bits, res*m.Qm) > tbs.MaxCodeRate {
		return float32(math.Inf(1))
	}
	return l.model.Threshold(m.Bits, res*m.Qm, m.Qm)
}

// build keeps the MCSs for which no larger block is as easy to decode.
func (l *Ladder) build(prbs int) *rungs {
	column, table := prbs, tbs.DL
	if l.uplink {
		table = tbs.UL
	} else if l.special {
		column = tbs.SpecialPRBs(prbs)
	}
	kept, thresholds := make([]MCS, 0, tbs.MaxMCS+1), make([]float32, 0, tbs.MaxMCS+1)
	for mcs := range tbs.MaxMCS + 1 {
		qm, itbs := table(mcs)
		m := MCS{qm, tbs.Size(itbs, column)}
		db, n := l.threshold(m, prbs*l.res), len(kept)
		if mcs > 0 && math.IsInf(float64(db), 1) {
			continue
		}
		for n > 0 && thresholds[n-1] >= db {
			n--
		}
		if kept, thresholds = kept[:n], thresholds[:n]; n == 0 || m.Bits > kept[n-1].Bits {
			kept, thresholds = append(kept, m), append(thresholds, db)
		}
	}
	r := &rungs{above: newStairs(thresholds[1:], binOfDB)}
	for i, m := range kept {
		r.mcs[i] = uint32(m.Bits + m.Qm)
	}
	l.rungs[prbs] = r
	return r
}
