package dl

import (
	"netsim/internal/enbconfig"
	"netsim/internal/lte/amc"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/rrc"
	"netsim/internal/num/bitset"
	"netsim/internal/tti"
)

// carrier is the scheduler's view of one downlink carrier.
type carrier struct {
	*rrc.Carrier
	index     int
	timing    *frame.Timing
	mcsTables [10]*amc.MCSTable // by position in the frame
	waiting   []retransmission  // oldest first
	rates     rateTable

	// The rest is for the subframe that is being scheduled.
	subframe   tti.Index
	feedbackAt tti.Index  // the uplink subframe that answers it
	free       bitset.Set // RBGs
	dataREs    int        // of a PRB
	mcs        *amc.MCSTable
}

func newCarrier(cfg *enbconfig.Config, index int) carrier {
	k := carrier{Carrier: &cfg.Cell.Carriers[index], index: index, timing: cfg.Cell.Timing, subframe: -1}
	for i, s := range k.Subframes {
		if s.DataREs > 0 {
			k.mcsTables[i] = cfg.MCS.PDSCH(s.DataREs, s.Special)
		}
	}
	k.rates = newRateTable(k.Subbands, cfg.Scheduler.ByRate, cfg.CQI)
	return k
}

// open makes all of subframe t's RBGs free, the first time that it is called for t.
func (k *carrier) open(t tti.Index) {
	if k.subframe == t {
		return
	}
	k.subframe = t
	k.feedbackAt = k.timing.FeedbackSubframe(k.index, t)
	k.free = bitset.Below(k.RBGs)
	k.dataREs = k.At(t).DataREs
	k.mcs = k.mcsTables[t%10]
}

// freeIn returns the free RBGs of a subband.
func (k *carrier) freeIn(subband int) bitset.Set { return k.free.Intersect(k.RBGsOf(subband)) }

// give adds a free RBG to an assignment.
func (k *carrier) give(a *dci.Assignment, rbg int) {
	k.free.Remove(rbg)
	a.RBGs.Add(rbg)
	a.PRBs += k.RBGPRBs(rbg)
}
