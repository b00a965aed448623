package ue

import (
	"netsim/internal/air"
	"netsim/internal/radio"
)

// measure picks the rank that carries more, on the reference subframe of a report sent in
// subframe n (36.213 7.2.3). A deactivated SCell is reported as out of range.
func (u *terminal) measure(carrier int, n int64, subbands bool) air.Report {
	r := air.Report{Carrier: carrier}
	t := n - air.Processing
	for !u.timing.HasDL(carrier, t) {
		t--
	}
	if !u.scells.Active(carrier, max(t, 0)) {
		return r
	}
	tables, count := u.cell.AMC, u.cell.Config.Carriers[carrier].Subbands
	var one, two radio.Subbands
	sinr := &one
	u.port.Measure(carrier, t, false, &one)
	r.Wideband = tables.WidebandCQI(&one, count)
	if u.cfg.Layers == 2 {
		u.port.Measure(carrier, t, true, &two)
		if cqi := tables.WidebandCQI(&two, count); cqi > 0 && 2*tables.Efficiency(cqi) > tables.Efficiency(r.Wideband) {
			r.TwoLayers, r.Wideband, sinr = true, cqi, &two
		}
	}
	if subbands {
		tables.SubbandCQIs(sinr[:], r.Wideband, r.Subband[:count])
	}
	return r
}

func (u *terminal) reportSubbands(n int64, request air.CSIRequest, tx *air.Transmission) {
	tx.CSIBits = u.cell.RequestBits(u.cfg.ID, request)
	for i := range request.Carriers {
		u.port.ExpectMeasuring(request.First+i, n-air.Processing)
	}
	for i := range request.Carriers {
		tx.Reports = append(tx.Reports, u.measure(request.First+i, n, true))
	}
}
