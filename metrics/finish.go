package metrics

import (
	"math"

	"netsim/internal/air"
	"netsim/internal/lte/pucch"
)

// Finish writes the remaining tables and closes the files. inFlight is the blocks in the eNBs' downlink HARQ.
func (r *Recorder) Finish(inFlight int64) (*Summary, error) {
	r.endInterval()
	r.ending = true
	s := &r.summary
	s.Name, s.Seed, s.DurationS = r.sc.Name, r.sc.Seed, r.sc.Duration.Seconds()
	s.Cells, s.Carriers, s.UEs, s.DLBlocksInFlight = int64(len(r.cells)), int64(len(r.cfg.Carriers)), int64(r.ues), inFlight

	r.finishUEs()
	write(r, "carriers", r.finishCarriers())
	write(r, "causes", r.ledger.rows())
	r.finishControl()
	summary := *s
	write(r, "summary", []Summary{summary})
	return &summary, r.Close()
}

func (r *Recorder) finishUEs() {
	for _, c := range r.cells {
		for _, u := range c.ues {
			r.retire(u)
		}
	}
	carriers := r.sc.Carriers()
	megahertz := [2]float64{ul: carriers[0].BandwidthMHz}
	for _, k := range carriers {
		megahertz[dl] += k.BandwidthMHz
	}
	for d, t := range r.summary.directions() {
		t.ThroughputMbps, t.EdgeMbps = mbps(r.delivered[d], r.sc.Duration)/float64(len(r.cells)), r.ueRate[d].quantile(0.05)
		t.SpectralEfficiency, t.EdgeSpectralEfficiency = t.ThroughputMbps/megahertz[d], t.EdgeMbps/megahertz[d]
		t.FlowDelayMeanMS, t.FlowDelayP95MS = r.flowDelay[d].value(), r.flowDelay[d].quantile(0.95)
		t.FlowThroughputMeanMbps, t.FlowThroughputP5Mbps = r.flowRate[d].value(), r.flowRate[d].quantile(0.05)
		t.HARQDelayMeanMS, t.VoIPOutage, t.Bytes = r.harqDelay[d].value(), r.outage[d].value(), r.bytes[d]
	}
}

func (r *Recorder) finishCarriers() (rows []carrierRow) {
	var used, all supply
	for _, c := range r.cells {
		for i, k := range r.sc.Carriers() {
			t, have := &c.carriers[i], r.supply(i, r.sc.Warmup)
			row := t.row
			row.Cell, row.Carrier, row.BandwidthMHz, row.FrequencyMHz, row.Frame = c.index, int32(i), k.BandwidthMHz, k.FrequencyMHz, k.Frame
			row.ThroughputMbps, row.ULPRBUtilisation = mbps(t.bytes, r.sc.Duration), ratio(c.ulPRBs, have.ulPRBs)
			row.PRBUtilisation, row.CCEUtilisation = ratio(t.prbs, have.dlPRBs), ratio(t.cces, have.cces)
			rows = append(rows, row)
			used.dlPRBs, used.cces = used.dlPRBs+t.prbs, used.cces+t.cces
			all = supply{all.dlSubframes + have.dlSubframes, all.dlPRBs + have.dlPRBs, all.cces + have.cces, all.ulPRBs + have.ulPRBs}
		}
		used.ulPRBs += c.ulPRBs
	}
	s := &r.summary
	s.DL.PRBUtilisation, s.UL.PRBUtilisation = ratio(used.dlPRBs, all.dlPRBs), ratio(used.ulPRBs, all.ulPRBs)
	s.CCEsUsed, s.CCEUtilisation = used.cces, ratio(used.cces, all.cces)
	s.PDCCHPowerShare, s.PHICHPowerShare = math.NaN(), math.NaN()
	if pcell := r.supply(0, r.sc.Warmup).dlSubframes * s.Cells; pcell > 0 {
		s.PDCCHPowerShare, s.PHICHPowerShare = r.pdcchPower/float64(all.dlSubframes), r.phichPower/float64(pcell)
	}
	return rows
}

func (r *Recorder) finishControl() {
	s, e, f := &r.summary, &r.events, &r.formats
	s.DLHARQStalls, s.SCellActivations = e[air.HARQStall], e[air.Activation]
	s.HARQACKHeldBack, s.HARQACKCapped, s.PUCCHCollisions = e[air.HeldBack], e[air.Capped], e[air.PUCCHCollision]
	s.CQIReports, s.CQILost, s.CQIErrors = e[air.CSIAwaited], e[air.CSILost], e[air.CSIWrong]
	s.ULLocalNACKs, s.ULPRBsFragmented = e[air.LocalNACK], e[air.Fragmented]
	s.PUCCHPRBs, s.CSIPeriodMS = int64(r.cfg.PUCCH.PRBs), int64(r.cfg.CSIPeriod)
	s.HARQACKBitsMean, s.PUCCHPayloadBitsMean = r.ackBits.value(), r.payload.value()
	s.PUCCHFormat1, s.PUCCHFormat1AB, s.PUCCHSelection = f[pucch.F1], f[pucch.F1a]+f[pucch.F1b], f[pucch.Selection]
	s.PUCCHFormat2, s.PUCCHFormat2AB = f[pucch.F2], f[pucch.F2a]+f[pucch.F2b]
	s.PUCCHFormat3, s.PUCCHFormat4, s.PUCCHFormat5, s.HARQACKOnPUSCH = f[pucch.F3], f[pucch.F4], f[pucch.F5], f[pucch.OnPUSCH]
}
