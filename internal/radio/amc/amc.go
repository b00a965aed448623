// Package amc is adaptive modulation and coding: from SINR to CQI in the UE, and from an
// estimated SINR to an MCS in the eNB.
package amc

import (
	"netsim/internal/fmath"
	"netsim/internal/lte/tbs"
	"netsim/internal/radio/bler"
	"netsim/internal/vector"
)

// Tables are the switching points that follow from the error curves.
type Tables struct {
	model      *bler.Model
	threshold  vector.Steps // linear SINR from which each CQI holds, from CQI 1
	capacity   vector.Steps // the same as 10 log10(1 + SINR)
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
	t.threshold, t.capacity = vector.NewSteps(thresholds), vector.NewSteps(capacities)
	t.estimate[0], t.efficiency[0] = t.estimate[1]-2*halfStepDB, t.efficiency[1]/2
	return t
}

// CQI is the highest that a flat channel decodes nine times in ten (36.213 7.2.3).
func (t *Tables) CQI(sinr float32) uint8 { return uint8(t.threshold.Reached(sinr)) }

// WidebandCQI averages the subbands' capacities, each up to what 64QAM can use.
func (t *Tables) WidebandCQI(sinrs []float32) uint8 {
	ceiling, sum := 3*t.threshold[tbs.MaxCQI-1], float32(0)
	for _, s := range sinrs {
		if s > ceiling {
			s = ceiling
		}
		sum += fmath.FastDB(1 + s)
	}
	return uint8(t.capacity.Reached(sum / float32(len(sinrs))))
}

// Estimate is the SINR in dB in the middle of the range that gives a CQI.
func (t *Tables) Estimate(cqi uint8) float32 { return t.estimate[cqi&15] }

// Efficiency is a CQI's bits per resource element.
func (t *Tables) Efficiency(cqi uint8) float32 { return t.efficiency[cqi&15] }
