package enb

import (
	"math/bits"

	"netsim/internal/air"
	"netsim/internal/fmath"
	"netsim/internal/lte/tbs"
	"netsim/internal/radio"
	"netsim/internal/radio/amc"
	"netsim/internal/radio/detect"
	"netsim/internal/vector"
)

// link is what the eNB keeps of one UE on one carrier.
type link struct {
	rates      vector.Row // bits per RE, over both layers
	busy       uint16     // HARQ processes
	assignedAt int64
	assignment int // its index in that subframe's list

	cqi        [radio.MaxSubbands]uint8
	wideband   uint8
	twoLayers  bool
	offset     outerLoop
	subbandsAt int64
	processes  []dlProcess // made on first use
}

// subbandLife is for how many subframes a subband report outweighs newer wideband ones.
const subbandLife = 40

func (l *link) setCQI(tables *amc.Tables, r *air.Report, subbands bool) {
	l.wideband, l.twoLayers = r.Wideband, r.TwoLayers
	layers := float32(1)
	if r.TwoLayers {
		layers = 2
	}
	if !subbands {
		rate := layers * tables.Efficiency(r.Wideband)
		for b := range l.cqi {
			l.cqi[b], l.rates[b] = r.Wideband, rate
		}
		return
	}
	l.cqi = r.Subband
	for b, cqi := range l.cqi {
		l.rates[b] = layers * tables.Efficiency(cqi)
	}
}

// report takes in the CSI that subframe n brought. Carriers that have had none yet borrow it.
func (e *ENB) report(c *client, n int64, r *air.Report, subbands bool) {
	l := &c.links[r.Carrier]
	if !c.scells.Active(r.Carrier, max(0, n-air.Processing)) || !subbands && n < l.subbandsAt+subbandLife {
		return
	}
	if l.setCQI(e.air.AMC, r, subbands); subbands {
		l.subbandsAt = n
	}
	c.unreported &^= 1 << r.Carrier
	for rest := c.unreported; rest != 0; rest &= rest - 1 {
		c.links[bits.TrailingZeros32(rest)].setCQI(e.air.AMC, r, false)
	}
}

// adapt picks the MCS from the mean, in dB, of the CQIs of an assignment's RBGs.
func (e *ENB) adapt(t int64, k *carrier, l *link, a *air.Assignment) amc.MCS {
	var sum float32
	for rest := a.RBGs; rest != 0; rest &= rest - 1 {
		sum += e.air.AMC.Estimate(l.cqi[k.SubbandOf(bits.TrailingZeros32(rest))])
	}
	return k.ladders[t%10].Pick(a.PRBs, 0, sum/float32(bits.OnesCount32(a.RBGs))+float32(l.offset))
}

// aperiodic is the round of a UE's subband reports, which covers its carriers a few at a time.
type aperiodic struct {
	planned        bool
	carriers, prbs int // of one report; 0 if its uplink cannot carry any
	interval, due  int64
	next           int // carrier
}

// wantsCSI reports whether a request is due by subframe t plus slack intervals ago.
func (e *ENB) wantsCSI(c *client, t, slack int64) bool {
	if c.busyAt != t || !e.sc.CSI.Aperiodic {
		return false
	}
	if !c.aperiodic.planned {
		e.planReports(c)
	}
	return c.aperiodic.carriers > 0 && t >= c.aperiodic.due+slack*c.aperiodic.interval
}

// planReports finds the largest report that the UE's uplink carries with a margin for fading.
func (e *ENB) planReports(c *client) {
	const marginDB = 4
	a := &c.aperiodic
	a.planned = true
	for carriers := min(air.MaxRequest, c.Activated); carriers > 0; carriers /= 2 {
		payload := e.air.RequestBits(c.ID, air.CSIRequest{Carriers: carriers})
		mostPRBs := 20 // 36.213 8.6.2
		if carriers == 1 {
			mostPRBs = 4
		}
		for prbs := 1; prbs <= min(mostPRBs, e.air.PUSCHBand().PRBs); prbs = tbs.PUSCHWidthUp(prbs + 1) {
			u := detect.UCI{Format: detect.OnPUSCH, Bits: payload, Symbols: prbs * amc.PUSCHREs}
			if u.Symbols > payload && e.air.Control.Required(u)+marginDB <= fmath.FastDB(c.meanSINR(prbs)) {
				a.carriers, a.prbs = carriers, prbs
				a.interval = air.Subframes(e.sc.CSI.AperiodicPeriod) / int64((c.Activated+carriers-1)/carriers)
				return
			}
		}
	}
}

// nextRequest is what a grant would ask for, and requested notes that one did.
func (c *client) nextRequest() air.CSIRequest {
	return air.CSIRequest{First: c.aperiodic.next, Carriers: min(c.aperiodic.carriers, c.Activated-c.aperiodic.next)}
}

func (c *client) requested(t int64, r air.CSIRequest) {
	c.aperiodic.next, c.aperiodic.due = (r.First+r.Carriers)%c.Activated, t+max(1, c.aperiodic.interval)
}
