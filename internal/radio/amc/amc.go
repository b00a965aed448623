// Package amc is adaptive modulation and coding: from SINR to CQI in the UE, and from an
// estimated SINR to an MCS in the eNB.
package amc

import (
	"math"

	"netsim/internal/fmath"
	"netsim/internal/lte/tbs"
	"netsim/internal/radio/bler"
)

// Tables are the switching points that follow from the error curves.
type Tables struct {
	model      *bler.Model
	threshold  [tbs.MaxCQI + 1]float32 // linear SINR from which each CQI holds
	capacity   [tbs.MaxCQI + 1]float32 // the same as 10 log10(1 + SINR)
	estimate   [tbs.MaxCQI + 1]float32
	efficiency [tbs.MaxCQI + 1]float32
	ladders    map[grid]*Ladder
}

// New returns the tables for a receiver.
func New(model *bler.Model) *Tables {
	t := &Tables{model: model, ladders: map[grid]*Ladder{}}
	const halfStepDB = 1
	for cqi := 1; cqi <= tbs.MaxCQI; cqi++ {
		qm, rate := tbs.CQI(cqi)
		db := model.CQIThreshold(qm, rate)
		t.threshold[cqi] = float32(fmath.Linear(float64(db)))
		t.capacity[cqi] = fmath.FastDB(1 + t.threshold[cqi])
		t.estimate[cqi], t.efficiency[cqi] = db+halfStepDB, float32(float64(qm)*rate)
	}
	t.estimate[0], t.efficiency[0] = t.estimate[1]-2*halfStepDB, t.efficiency[1]/2
	return t
}

// CQI is the highest that a flat channel decodes nine times in ten (36.213 7.2.3).
func (t *Tables) CQI(sinr float32) uint8 { return highest(&t.threshold, sinr) }

// WidebandCQI averages the subbands' capacities, each up to what 64QAM can use.
func (t *Tables) WidebandCQI(sinrs []float32) uint8 {
	ceiling, sum := 3*t.threshold[tbs.MaxCQI], float32(0)
	for _, s := range sinrs {
		if s > ceiling {
			s = ceiling
		}
		sum += fmath.FastDB(1 + s)
	}
	return highest(&t.capacity, sum/float32(len(sinrs)))
}

func highest(steps *[tbs.MaxCQI + 1]float32, x float32) (cqi uint8) {
	for step := uint8(8); step > 0; step /= 2 {
		if x >= steps[(cqi+step)&15] {
			cqi += step
		}
	}
	return cqi
}

// Estimate is the SINR in dB in the middle of the range that gives a CQI.
func (t *Tables) Estimate(cqi uint8) float32 { return t.estimate[cqi&15] }

// Efficiency is a CQI's bits per resource element.
func (t *Tables) Efficiency(cqi uint8) float32 { return t.efficiency[cqi&15] }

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
	rungs [tbs.MaxPRBs + 1][]rung // by PRBs, filled on first use
}

type rung struct {
	MCS
	thresholdDB float32
}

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
	if l.rungs[prbs] == nil {
		l.rungs[prbs] = l.build(prbs)
	}
	rungs, i := l.rungs[prbs], 0
	for step := 16; step > 0; step /= 2 {
		if i+step < len(rungs) && rungs[i+step].thresholdDB <= sinrDB {
			i += step
		}
	}
	for lost > 0 && i > 0 && l.threshold(rungs[i].MCS, prbs*l.res-lost) > sinrDB {
		i--
	}
	return rungs[i].MCS
}

func (l *Ladder) threshold(m MCS, res int) float32 {
	if res <= 0 || tbs.CodeRate(m.Bits, res*m.Qm) > tbs.MaxCodeRate {
		return float32(math.Inf(1))
	}
	return l.model.Threshold(m.Bits, res*m.Qm, m.Qm)
}

// build keeps the MCSs for which no larger block is as easy to decode.
func (l *Ladder) build(prbs int) []rung {
	column, table := prbs, tbs.DL
	if l.uplink {
		table = tbs.UL
	} else if l.special {
		column = tbs.SpecialPRBs(prbs)
	}
	rungs := make([]rung, 0, tbs.MaxMCS+1)
	for mcs := range tbs.MaxMCS + 1 {
		qm, itbs := table(mcs)
		r := rung{MCS: MCS{qm, tbs.Size(itbs, column)}}
		if r.thresholdDB = l.threshold(r.MCS, prbs*l.res); mcs > 0 && math.IsInf(float64(r.thresholdDB), 1) {
			continue
		}
		for len(rungs) > 0 && rungs[len(rungs)-1].thresholdDB >= r.thresholdDB {
			rungs = rungs[:len(rungs)-1]
		}
		if len(rungs) == 0 || r.Bits > rungs[len(rungs)-1].Bits {
			rungs = append(rungs, r)
		}
	}
	return rungs
}
