package metrics

import (
	"cmp"

	"netsim/internal/air"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pusch"
	"netsim/internal/mac"
)

// ulProcess is the truth about one of a UE's uplink processes.
type ulProcess struct {
	controlAt int64
	control   cause // what misled the UE about the occasion in subframe controlAt
	granted   bool  // it has a grant for that occasion, real or false
	lingering cause // the latest such fault since the two sides last agreed

	open     bool // there has been a block
	received bool
	fault    cause // why the latest transmission did not end the block
	first    cause // the first such fault
	firstAt  int64
	sns      snList
}

func (c *cell) ulProcess(ue int, subframe int64) *ulProcess {
	return &c.ues[ue].ul[c.cfg.Timing.ULProcess(subframe)]
}

// at moves on to the occasion in a subframe.
func (p *ulProcess) at(subframe int64) *ulProcess {
	if p.controlAt != subframe {
		p.controlAt = subframe
		p.control = noCause
		p.granted = false
	}
	return p
}

func (p *ulProcess) start(subframe int64, block *mac.PDU) {
	p.open = true
	p.received = false
	p.firstAt = subframe
	p.first = noCause
	p.sns.set(block)
}

func (p *ulProcess) mislead(why cause) {
	p.control = cmp.Or(p.control, why)
	p.lingering = p.control
}

// misled is why the UE and the eNB disagree on an occasion: a fault just before it, or one that lingers.
func (p *ulProcess) misled(subframe int64) cause { return cmp.Or(p.at(subframe).control, p.lingering) }

func (c *cell) Grant(t int64, g *air.Grant, fate air.Fate) {
	p, counts := c.ulProcess(g.UE, g.Subframe).at(g.Subframe), &c.ues[g.UE].bearers[ul].counts
	if fate != air.False {
		counts.DCIsSent++
		c.carriers[0].cces += int64(g.Level)
	}
	switch fate {
	case air.Heard:
		p.granted = true
	case air.False:
		p.granted = true
		p.control = falseGrant
		p.lingering = falseGrant
	case air.Missed:
		p.mislead(missedGrant)
		counts.DCIsMissed++
		if g.Retransmission {
			c.summary.ULRepeatGrantsMissed++
		} else if g.HasData() {
			c.summary.ULFirstGrantsMissed++
		}
	}
	c.traceGrant(t, g, fate)
}

func (c *cell) PHICH(r air.PHICHReading) {
	p, why := c.ulProcess(r.UE, r.Subframe).at(r.Subframe), noCause
	if r.Owner == r.UE {
		c.summary.PHICHRead++
		if r.Sent == harq.ACK && r.Read == harq.NACK {
			c.summary.PHICHACKToNACK++
			why = ackToNACK
		} else if r.Sent == harq.NACK && r.Read != harq.NACK {
			c.summary.PHICHNACKToACK++
			why = nackToACK
		}
	}
	if why != noCause && !p.granted {
		p.mislead(why)
	}
	if r.Read == harq.NACK && p.received { // at the limit, this raises a needless local NACK
		c.blameUL(r.UE, p, cmp.Or(why, p.lingering, spuriousTimer))
	}
	c.tracePHICH(&r, why)
}

func (c *cell) blameUL(ue int, p *ulProcess, why cause) {
	for _, sn := range p.sns.all {
		c.ues[ue].bearers[ul].blame(sn, why)
	}
}

func (c *cell) PUSCH(r *air.PUSCHResult) {
	p, s := c.ulProcess(r.UE, r.Subframe), &c.summary
	prbs := int64(r.Awaited.PRBs)
	c.ulPRBs += prbs
	c.prbs[ul] += prbs
	c.ues[r.UE].bearers[ul].checkPRBs(r.Awaited.PRBs)
	// With no fault to point to, the eNB's energy detection has misled it.
	misled := cmp.Or(p.misled(r.Subframe), dataChannel)
	if r.WantData && !r.AsAwaited {
		s.ULUnused++
		c.ledger.add(ul, unusedPUSCH, misled, 1, 2*r.Awaited.PRBs)
		if p.open && !p.received && r.Sent == nil {
			p.first = misled // HARQ would have mended the channel's fault, but for this one
			c.blameUL(r.UE, p, misled)
		}
	}
	if r.WantData && !r.AsAwaited || r.Ruined {
		s.ULPRBsWasted += prbs
	}
	if r.Sent != nil && !r.AsAwaited {
		s.ULUnbidden++
	}
	if r.AsAwaited && r.Overlap {
		s.PUSCHCollisions++
		c.current.PUSCHCollisions++
	}
	c.tracePUSCHReports(r)
	why := noCause
	if r.Sent != nil && r.Sent.PDU != nil {
		why = c.transmitted(r, p, misled)
	}
	if why == noCause && !r.AsAwaited {
		why = misled
	}
	c.tracePUSCH(r, why)
}

// transmitted follows a block through one transmission, and returns the cause if that is a retransmission.
func (c *cell) transmitted(r *air.PUSCHResult, p *ulProcess, misled cause) (why cause) {
	tx, b := r.Sent, &c.ues[r.UE].bearers[ul]
	if p.received {
		for _, sn := range p.sns.all {
			b.absolve(sn)
		}
	}
	if tx.Intent.Retransmission {
		why = p.fault
		if p.received || !r.AsAwaited {
			why = misled
		}
		b.retransmitted(why, p.received, 2*tx.PUSCH.PRBs)
		c.current.UL.Retransmissions++
		if tx.Intent.Granted {
			c.summary.ULAdaptive++
		} else {
			c.summary.ULNonAdaptive++
		}
	} else {
		if p.open && !p.received {
			b.counts.BlocksLost++
		}
		b.started(tx.PDU)
		p.start(r.Subframe, tx.PDU)
		if r.AsAwaited {
			b.checkFirstTransmission(tx.PUSCH.MCS, tx.PUSCH.PRBs*pusch.DataREs, !r.Decoded && !r.Mixed && !r.Ruined)
		}
		if !r.Decoded {
			b.counts.FirstTransmissionsFailed++
		}
	}
	switch {
	case r.Decoded:
		if !p.received {
			c.harqDelay[ul].add(float64(r.Subframe + 1 - p.firstAt))
		}
		p.received = true
		p.lingering = noCause
		for _, sn := range p.sns.all {
			b.absolve(sn)
		}
		return why
	case !r.AsAwaited || r.Mixed:
		p.fault = misled
	case r.Ruined:
		p.fault = puschCollision
	default:
		p.fault = dataChannel
	}
	p.first = cmp.Or(p.first, p.fault)
	if !p.received {
		c.blameUL(r.UE, p, p.first)
	}
	return why
}
