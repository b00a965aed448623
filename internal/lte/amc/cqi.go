// Package amc is adaptive modulation and coding: from SINR to CQI in the UE, and from an estimated SINR to an MCS
// in the eNB.
package amc

import (
	"math"

	"netsim/internal/lte/tbs"
	"netsim/internal/num/fmath"
	"netsim/internal/num/vector"
)

// Decoder says at which SINR, in dB, a receiver decodes nine first transmissions in ten on a flat channel.
type Decoder interface {
	Threshold(blockBits, codedBits, qm int) float32
	CQIThreshold(qm int, codeRate float64) float32
}

// CQITable has the SINRs that the CQIs stand for. It never changes.
type CQITable struct {
	sinrs      thresholds // linear, from which each CQI holds, from CQI 1
	capacities thresholds // the same as 10 log10(1 + SINR)
	estimateDB [tbs.MaxCQI + 1]float32
	efficiency [tbs.MaxCQI + 1]float32
}

// NewCQITable returns the table of a receiver.
func NewCQITable(decoder Decoder) *CQITable {
	const halfStepDB = 1
	t := &CQITable{}
	var sinrs, capacities []float32
	for cqi := 1; cqi <= tbs.MaxCQI; cqi++ {
		qm, rate := tbs.CQI(cqi)
		db := decoder.CQIThreshold(qm, rate)
		sinr := float32(fmath.Linear(float64(db)))
		sinrs = append(sinrs, sinr)
		capacities = append(capacities, fmath.FastDB(1+sinr))
		t.estimateDB[cqi] = db + halfStepDB
		t.efficiency[cqi] = float32(float64(qm) * rate)
	}
	t.sinrs = newThresholds(sinrs, binOfRatio)
	t.capacities = newThresholds(capacities, binOfDB)
	t.estimateDB[0] = t.estimateDB[1] - 2*halfStepDB
	t.efficiency[0] = t.efficiency[1] / 2
	return t
}

// CQI is the highest that a flat channel decodes nine times in ten (36.213 7.2.3).
func (t *CQITable) CQI(sinr float32) uint8 { return uint8(t.sinrs.reached(sinr, binOfRatio(sinr))) }

// Wideband averages the capacities of the first n subbands, each up to what 64QAM can use. It returns the CQI, and the
// bits per resource element before they are rounded down to that CQI's.
func (t *CQITable) Wideband(sinrs *vector.Row, n int) (cqi uint8, efficiency float32) {
	ceiling := 3 * t.sinrs.values[tbs.MaxCQI-1]
	return t.rate(vector.SumCapacities(sinrs, n, ceiling) / float32(n))
}

// EfficiencyAt is the bits per resource element at a linear SINR. It is above 0.
func (t *CQITable) EfficiencyAt(sinr float32) float32 {
	_, efficiency := t.rate(fmath.FastDB(1 + sinr))
	return efficiency
}

// rate interpolates between the CQIs by capacity.
func (t *CQITable) rate(capacity float32) (cqi uint8, efficiency float32) {
	i := t.capacities.reached(capacity, binOfDB(capacity))
	if i == 0 || i == tbs.MaxCQI {
		return uint8(i), t.efficiency[i]
	}
	low, high := t.capacities.values[i-1], t.capacities.values[i]
	return uint8(i), t.efficiency[i] + (t.efficiency[i+1]-t.efficiency[i])*(capacity-low)/(high-low)
}

// SubbandCQIs are each subband's CQI, as far as two bits can tell it: from 1 below the wideband CQI to 2 above
// (36.213 Table 7.2.1-2).
func (t *CQITable) SubbandCQIs(sinrs []float32, wideband uint8, cqis []uint8) {
	lowest := max(wideband, 1) - 1
	steps := [3]float32(t.sinrs.values[lowest:])
	if wideband == 0 {
		steps[2] = float32(math.NaN()) // which no SINR reaches
	}
	for b, sinr := range sinrs[:len(cqis)] {
		reached := fmath.Bit(steps[0] <= sinr) + fmath.Bit(steps[1] <= sinr) + fmath.Bit(steps[2] <= sinr)
		cqis[b] = lowest + uint8(reached)
	}
}

// EstimateDB is the SINR in the middle of the range that gives a CQI.
func (t *CQITable) EstimateDB(cqi uint8) float32 { return t.estimateDB[cqi] }

// Efficiency is a CQI's bits per resource element, on one layer.
func (t *CQITable) Efficiency(cqi uint8) float32 { return t.efficiency[cqi] }
