// Package amc is adaptive modulation and coding: from SINR to CQI in the UE, and from an
// estimated SINR to an MCS in the eNB.
package amc

import (
	"math"

	"netsim/internal/lte/tbs"
	"netsim/internal/num/fmath"
	"netsim/internal/num/vector"
	"netsim/internal/radio/bler"
)

// Tables are the switching points that follow from the error curves.
type Tables struct {
	model      *bler.Model
	threshold  stairs // linear SINR from which each CQI holds, from CQI 1
	capacity   stairs // the same as 10 log10(1 + SINR)
	estimate   [tbs.MaxCQI + 1]float32
	efficiency [tbs.MaxCQI + 1]float32
	ladders    map[grid]*Ladder
}

// New returns the tables for a receiver.
func New(model *bler.Model) *Tables {
	t := &Tables{model: model, ladders: map[grid]*Ladder{}}
	const halfStepDB = 1
	var thresholds, capacities []float32
	for cqi := 1; cqi <= tbs.MaxCQI; cqi++ {
		qm, rate := tbs.CQI(cqi)
		db := model.CQIThreshold(qm, rate)
		sinr := float32(fmath.Linear(float64(db)))
		thresholds, capacities = append(thresholds, sinr), append(capacities, fmath.FastDB(1+sinr))
		t.estimate[cqi], t.efficiency[cqi] = db+halfStepDB, float32(float64(qm)*rate)
	}
	t.threshold, t.capacity = newStairs(thresholds, binOfRatio), newStairs(capacities, binOfDB)
	t.estimate[0], t.efficiency[0] = t.estimate[1]-2*halfStepDB, t.efficiency[1]/2
	return t
}

// CQI is the highest that a flat channel decodes nine times in ten (36.213 7.2.3).
func (t *Tables) CQI(sinr float32) uint8 { return uint8(t.threshold.reached(sinr, binOfRatio(sinr))) }

// WidebandCQI averages the capacities of the first n subbands, each up to what 64QAM can use.
func (t *Tables) WidebandCQI(sinrs *vector.Row, n int) uint8 {
	mean := vector.SumCapacities(sinrs, n, 3*t.threshold.steps[tbs.MaxCQI-1]) / float32(n)
	return uint8(t.capacity.reached(mean, binOfDB(mean)))
}

// SubbandCQIs are each subband's CQI, as far as two bits can tell it: from 1 below the wideband CQI
// to 2 above (36.213 Table 7.2.1-2).
func (t *Tables) SubbandCQIs(sinrs []float32, wideband uint8, cqis []uint8) {
	lowest := max(wideband, 1) - 1
	steps := [3]float32(t.threshold.steps[lowest&15:])
	if wideband == 0 {
		steps[2] = float32(math.NaN())
	}
	for b, s := range sinrs[:len(cqis)] {
		cqis[b] = lowest + uint8(fmath.Bit(steps[0] <= s)+fmath.Bit(steps[1] <= s)+fmath.Bit(steps[2] <= s))
	}
}

// Estimate is the SINR in dB in the middle of the range that gives a CQI.
func (t *Tables) Estimate(cqi uint8) float32 { return t.estimate[cqi&15] }

// Efficiency is a CQI's bits per resource element.
func (t *Tables) Efficiency(cqi uint8) float32 { return t.efficiency[cqi&15] }
