package metrics

import (
	"math"

	"netsim/internal/air"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
)

// Finish writes the remaining tables and closes the files. inFlight is the blocks in the eNBs' downlink HARQ.
func (r *Recorder) Finish(inFlight int64) (*Summary, error) {
	r.endInterval()
	r.ending = true
	s := &r.summary
	s.Name = r.sc.Name
	s.Seed = r.sc.Seed
	s.DurationS = r.sc.Duration.Seconds()
	s.Cells = int64(len(r.cells))
	s.Carriers = int64(len(r.cfg.Carriers))
	s.UEs = int64(r.ues)
	s.DLBlocksInFlight = inFlight

	r.finishUEs()
	write(r, "carriers", r.finishCarriers())
	write(r, "causes", r.ledger.rows())
	r.finishControl()
	r.finishDetail()
	s.findings = r.findings()
	summary := *s
	r.writeWarnings(&summary)
	write(r, "summary", []Summary{summary})
	return &summary, r.Close()
}

func (r *Recorder) finishUEs() {
	for _, c := range r.cells {
		for _, u := range c.ues {
			r.retire(u)
		}
	}
	megahertz := r.effectiveBandwidth()
	for d, t := range r.summary.directions() {
		t.ThroughputMbps = mbps(r.delivered[d], r.sc.Duration) / float64(len(r.cells))
		t.EdgeMbps = r.overall[d].ueRate.quantile(0.05)
		t.SpectralEfficiency = t.ThroughputMbps / megahertz[d]
		t.EdgeSpectralEfficiency = t.EdgeMbps / megahertz[d]
		t.FlowDelayMeanMS = r.overall[d].flowDelay.value()
		t.FlowDelayP95MS = r.overall[d].flowDelay.quantile(0.95)
		t.FlowThroughputMeanMbps = r.overall[d].flowRate.value()
		t.FlowThroughputP5Mbps = r.overall[d].flowRate.quantile(0.05)
		t.HARQDelayMeanMS = r.harqDelay[d].value()
		t.VoIPOutage = r.overall[d].outage.value()
		t.Bytes = r.bytes[d]
	}
}

// effectiveBandwidth is each direction's bandwidth in MHz times its share of the time, as in ITU-R M.2135. A special
// subframe's DwPTS is downlink time. Its guard period and UpPTS carry no data, and count for neither direction.
func (r *Recorder) effectiveBandwidth() (megahertz [2]float64) {
	const subframes, symbols = 10, 14
	timing := r.cfg.Timing
	for i, k := range r.sc.Carriers() {
		var used [2]int // symbols of a frame
		for t := range int64(subframes) {
			switch {
			case timing.Kind(i, t) == frame.Special:
				used[dl] += timing.DwPTSSymbols()
			case timing.HasDL(i, t):
				used[dl] += symbols
			}
			if i == rrc.PCell && timing.HasUL(t) {
				used[ul] += symbols
			}
		}
		for d := range used {
			megahertz[d] += float64(k.BandwidthMHz * (float64(used[d]) / (subframes * symbols)))
		}
	}
	return megahertz
}

func (r *Recorder) finishCarriers() (rows []carrierRow) {
	var used, all supply
	for _, c := range r.cells {
		for i, k := range r.sc.Carriers() {
			t, have := &c.carriers[i], r.supply(i, r.sc.Warmup)
			row := t.row
			row.Cell = c.index
			row.Carrier = int32(i)
			row.BandwidthMHz = k.BandwidthMHz
			row.FrequencyMHz = k.FrequencyMHz
			row.Frame = k.Frame
			row.ThroughputMbps = mbps(t.bytes, r.sc.Duration)
			row.ULPRBUtilisation = ratio(c.ulPRBs, have.ulPRBs)
			row.PRBUtilisation = ratio(t.prbs, have.dlPRBs)
			row.CCEUtilisation = ratio(t.cces, have.cces)
			rows = append(rows, row)
			used.dlPRBs += t.prbs
			used.cces += t.cces
			all = supply{all.dlSubframes + have.dlSubframes, all.dlPRBs + have.dlPRBs, all.cces + have.cces, all.ulPRBs + have.ulPRBs}
		}
		used.ulPRBs += c.ulPRBs
	}
	s := &r.summary
	s.DL.PRBUtilisation, s.UL.PRBUtilisation = ratio(used.dlPRBs, all.dlPRBs), ratio(used.ulPRBs, all.ulPRBs)
	s.CCEsUsed = used.cces
	s.CCEUtilisation = ratio(used.cces, all.cces)
	s.PDCCHPowerShare = math.NaN()
	s.PHICHPowerShare = math.NaN()
	if pcell := r.supply(0, r.sc.Warmup).dlSubframes * s.Cells; pcell > 0 {
		s.PDCCHPowerShare = r.pdcchPower / float64(all.dlSubframes)
		s.PHICHPowerShare = r.phichPower / float64(pcell)
	}
	return rows
}

func (r *Recorder) finishControl() {
	s, e, f := &r.summary, &r.events, &r.formats
	s.DLHARQStalls = e[air.HARQStall]
	s.SCellActivations = e[air.Activation]
	s.HARQACKHeldBack = e[air.HeldBack]
	s.HARQACKCapped = e[air.Capped]
	s.PUCCHCollisions = e[air.PUCCHCollision]
	s.CQIReports = e[air.CSIAwaited]
	s.CQILost = e[air.CSILost]
	s.CQIErrors = e[air.CSIWrong]
	s.ULLocalNACKs = e[air.LocalNACK]
	s.ULPRBsFragmented = e[air.Fragmented]
	s.PUCCHPRBs = int64(r.cfg.PUCCH.PRBs)
	s.CSIPeriodMS = int64(r.cfg.CSIPeriod)
	s.HARQACKBitsMean = r.ackBits.value()
	s.PUCCHPayloadBitsMean = r.payload.value()
	s.PUCCHFormat1 = f[pucch.F1]
	s.PUCCHFormat1AB = f[pucch.F1a] + f[pucch.F1b]
	s.PUCCHSelection = f[pucch.Selection]
	s.PUCCHFormat2 = f[pucch.F2]
	s.PUCCHFormat2AB = f[pucch.F2a] + f[pucch.F2b]
	s.PUCCHFormat3 = f[pucch.F3]
	s.PUCCHFormat4 = f[pucch.F4]
	s.PUCCHFormat5 = f[pucch.F5]
	s.HARQACKOnPUSCH = f[pucch.OnPUSCH]
}
