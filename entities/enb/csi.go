package enb

import (
	"math/bits"

	"netsim/internal/air"
	"netsim/internal/lte/tbs"
	"netsim/internal/num/fmath"
	"netsim/internal/radio"
	"netsim/internal/radio/amc"
	"netsim/internal/radio/detect"
)

// link is what the eNB keeps of one UE on one carrier.
type link struct {
	assignedAt int64
	busy       uint16 // HARQ processes
	twoLayers  bool
	stalled    bool      // all processes have been busy, and may still be
	assignment int32     // its index in the list of subframe assignedAt
	cqi        [16]uint8 // by subband
	widebandDB float32
	offset     outerLoop
	needs      *pdcchNeeds
	processes  []dlProcess // made on first use
	subbandsAt int64
}

// subbandLife is for how many subframes a subband report outweighs newer wideband ones.
const subbandLife = 40

func (e *ENB) setCQI(c *client, carrier int, r *air.Report, subbands bool) {
	l := &c.links[carrier]
	cqi := l.cqi
	if subbands {
		*(*[radio.MaxSubbands]uint8)(cqi[:]) = r.Subband
	} else {
		for b := range cqi {
			cqi[b] = r.Wideband
		}
	}
	if c.dl.queued && (cqi != l.cqi || r.TwoLayers != l.twoLayers) {
		e.carriers[carrier].outdate(c.dl.place)
	}
	l.cqi, l.widebandDB, l.twoLayers = cqi, e.air.AMC.Estimate(r.Wideband), r.TwoLayers
}

// report takes in the CSI that subframe n brought. Carriers that have had none yet borrow it.
func (e *ENB) report(c *client, n int64, r *air.Report, subbands bool) {
	l := &c.links[r.Carrier]
	if !c.scells.Active(r.Carrier, max(0, n-air.Processing)) || !subbands && n < l.subbandsAt+subbandLife {
		return
	}
	if e.setCQI(c, r.Carrier, r, subbands); subbands {
		l.subbandsAt = n
	}
	c.unreported &^= 1 << r.Carrier
	for rest := c.unreported; rest != 0; rest &= rest - 1 {
		e.setCQI(c, bits.TrailingZeros32(rest), r, false)
	}
}

// adapt picks the MCS from the mean, in dB, of the CQIs of an assignment's RBGs. It also returns the bits
// that they promise for one layer, by which the UE is charged: an average of real block sizes would
// give more time to each UE whose blocks fall short of its CQI.
func (e *ENB) adapt(k *carrier, l *link, a *air.Assignment) (mcs amc.MCS, promised int) {
	var db, efficiency, rbgs float32
	for rest, tables := a.RBGs, e.air.AMC; rest != 0; rest &= rest - 1 {
		cqi := l.cqi[k.SubbandOf(bits.TrailingZeros32(rest))&15]
		db, efficiency, rbgs = db+tables.Estimate(cqi), efficiency+tables.Efficiency(cqi), rbgs+1
	}
	return k.ladder.Pick(a.PRBs, 0, db/rbgs+l.offset.db), int(efficiency * float32(a.PRBs*k.dataREs) / rbgs)
}

// aperiodic is the round of a UE's subband reports, which covers its carriers a few at a time.
type aperiodic struct {
	planned        bool
	carriers, prbs int // of one report; 0 if its uplink cannot carry any
	interval, due  int64
	next           int // carrier
}

// wantsCSI reports whether a request is due by subframe t.
func (e *ENB) wantsCSI(c *client, t int64) bool {
	if !c.loaded || !e.sc.CSI.Aperiodic {
		return false
	}
	if !c.aperiodic.planned {
		e.planReports(c)
	}
	return c.aperiodic.carriers > 0 && t >= c.aperiodic.due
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
