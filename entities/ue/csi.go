package ue

import (
	"netsim/internal/air"
	"netsim/internal/lte/amc"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/rrc"
	"netsim/internal/tti"
)

const (
	// Below this CQI, the lowest MCS does not decode.
	leastCQIForTwoLayers = 2
	// Two layers have less diversity than one, so the eNB must keep a larger margin on them.
	twoLayersMustGain = 1.1
)

// csiMeter turns the reference signals into reports (36.213 7.2.3).
type csiMeter struct {
	cell   *rrc.Cell
	table  *amc.CQITable
	air    *air.UESide
	scells *rrc.Activation
	layers int
}

// wideband is the periodic report that is sent in subframe n.
func (m *csiMeter) wideband(carrier int, n tti.Index) csi.Report {
	var sinrs air.SubbandSINRs
	return m.measure(carrier, n, &sinrs)
}

// subbands is the aperiodic report that is sent in subframe n.
func (m *csiMeter) subbands(carrier int, n tti.Index) csi.Report {
	var sinrs air.SubbandSINRs
	r := m.measure(carrier, n, &sinrs)
	m.table.SubbandCQIs(sinrs[:], r.Wideband, r.Subband[:m.cell.Carriers[carrier].Subbands])
	return r
}

// measure picks the rank that carries more on the reference subframe, and leaves that rank's SINRs in sinrs.
// A deactivated SCell is reported as out of range.
func (m *csiMeter) measure(carrier int, n tti.Index, sinrs *air.SubbandSINRs) csi.Report {
	t := n - csi.ReferenceDelay
	for !m.cell.Timing.HasDL(carrier, t) {
		t--
	}
	if !m.scells.Active(carrier, max(t, 0)) {
		return csi.OutOfRange(carrier)
	}
	subbands := m.cell.Carriers[carrier].Subbands
	m.air.Measure(carrier, t, 1, sinrs)
	cqi, oneLayer := m.table.Wideband(sinrs, subbands)
	r := csi.Report{Carrier: carrier, Rank: 1, Wideband: cqi}
	if m.layers == 1 {
		return r
	}
	var perLayer air.SubbandSINRs
	m.air.Measure(carrier, t, 2, &perLayer)
	cqi, eachLayer := m.table.Wideband(&perLayer, subbands)
	if cqi >= leastCQIForTwoLayers && 2*eachLayer > twoLayersMustGain*oneLayer {
		r.Rank = 2
		r.Wideband = cqi
		*sinrs = perLayer
	}
	return r
}
