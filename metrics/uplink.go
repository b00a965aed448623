package metrics

import (
	"cmp"

	"netsim/internal/air"
)

// ulProcess is the truth about one of a UE's uplink processes.
type ulProcess struct {
	controlAt int64
	control   cause // what misled the UE about the occasion in subframe controlAt
	granted   bool  // it has a grant for that occasion, real or false
	astray    cause // the latest such fault since the two sides last agreed

	open     bool // there has been a block
	received bool
	fault    cause // why the latest transmission did not end the block
	first    cause
	firstAt  int64
	sns      []int
	usual    [1]int // holds sns until a block has more
}

func (c *cell) ulProcess(ue int, subframe int64) *ulProcess {
	return &c.ues[ue].ul[c.cfg.Timing.ULProcess(subframe)&7]
}

func (p *ulProcess) at(subframe int64) *ulProcess {
	if p.controlAt != subframe {
		p.control, p.controlAt, p.granted = noCause, subframe, false
	}
	return p
}

func (p *ulProcess) mislead(why cause) {
	p.control = cmp.Or(p.control, why)
	p.astray = p.control
}

// misled is why the UE and the eNB disagree on an occasion: a fault just before it, or one that lingers.
func (p *ulProcess) misled(subframe int64) cause { return cmp.Or(p.at(subframe).control, p.astray) }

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
		p.granted, p.control, p.astray = true, falseGrant, falseGrant
	case air.Missed:
		p.mislead(missedGrant)
		if counts.DCIsMissed++; g.IsRepeat() {
			c.summary.ULRepeatGrantsMissed++
		} else if g.Bits > 0 {
			c.summary.ULFirstGrantsMissed++
		}
	}
	c.traceGrant(t, g, fate)
}

func (c *cell) PHICH(r air.PHICHReading) {
	p, why := c.ulProcess(r.UE, r.Subframe).at(r.Subframe), noCause
	if r.Owner == r.UE {
		c.summary.PHICHRead++
		if r.Sent == air.ACK && r.Read == air.NACK {
			c.summary.PHICHACKToNACK++
			why = ackToNACK
		} else if r.Sent == air.NACK && r.Read != air.NACK {
			c.summary.PHICHNACKToACK++
			why = nackToACK
		}
	}
	if why != noCause && !p.granted {
		p.mislead(why)
	}
	if r.Read == air.NACK && p.received { // at the limit, this raises a needless local NACK
		c.blameUL(r.UE, p, cmp.Or(why, p.astray, spuriousTimer))
	}
	c.tracePHICH(&r, why)
}

func (c *cell) blameUL(ue int, p *ulProcess, why cause) {
	for _, sn := range p.sns {
		c.ues[ue].bearers[ul].blame(sn, why)
	}
}

func (c *cell) PUSCH(r *air.PUSCHResult) {
	p, s := c.ulProcess(r.UE, r.Subframe), &c.summary
	prbs := int64(r.Awaited.PRBs)
	c.ulPRBs, c.prbs[ul] = c.ulPRBs+prbs, c.prbs[ul]+prbs
	// With no fault to point to, the eNB's energy detection has misled it.
	misled := cmp.Or(p.misled(r.Subframe), dataChannel)
	if r.WantData && !r.Listened {
		s.ULUnused++
		c.ledger.add(ul, unusedPUSCH, misled, 1, 2*r.Awaited.PRBs)
		if p.open && !p.received && r.Sent == nil {
			p.first = misled // HARQ would have mended the channel's fault, but for this one
			c.blameUL(r.UE, p, misled)
		}
	}
	if r.WantData && !r.Listened || r.Ruined {
		s.ULPRBsWasted += prbs
	}
	if r.Sent != nil && !r.Listened {
		s.ULUnbidden++
	}
	if r.Listened && r.Overlap {
		s.PUSCHCollisions++
		c.current.PUSCHCollisions++
	}
	why := noCause
	if r.Sent != nil && r.Sent.Block != nil {
		why = c.transmitted(r, p, misled)
	}
	if why == noCause && !r.Listened {
		why = misled
	}
	c.tracePUSCH(r, why)
}

// transmitted follows a block through one transmission, and returns the cause if that is a repeat.
func (c *cell) transmitted(r *air.PUSCHResult, p *ulProcess, misled cause) (why cause) {
	tx, b := r.Sent, &c.ues[r.UE].bearers[ul]
	if p.received {
		for _, sn := range p.sns {
			b.absolve(sn)
		}
	}
	if tx.Repeat {
		if why = p.fault; p.received || !r.Listened {
			why = misled
		}
		b.repeated(why, p.received, 2*tx.PRBs)
		if c.current.UL.Retransmissions++; tx.Granted {
			c.summary.ULAdaptive++
		} else {
			c.summary.ULNonAdaptive++
		}
	} else {
		if p.open && !p.received {
			b.counts.BlocksLost++
		}
		b.started(tx.Block)
		p.open, p.received, p.firstAt, p.first, p.sns = true, false, r.Subframe, noCause, p.sns[:0]
		if p.sns == nil {
			p.sns = p.usual[:0]
		}
		for i := range tx.Block.RLC.PDUs {
			p.sns = append(p.sns, tx.Block.RLC.PDUs[i].SN)
		}
	}
	switch {
	case r.Decoded:
		if !p.received {
			c.harqDelay[ul].add(float64(r.Subframe + 1 - p.firstAt))
		}
		p.received, p.astray = true, noCause
		for _, sn := range p.sns {
			b.absolve(sn)
		}
		return why
	case !r.Listened || r.Mixed:
		p.fault = misled
	case r.Ruined:
		p.fault = puschCollision
	default:
		p.fault = dataChannel
	}
	if p.first = cmp.Or(p.first, p.fault); !p.received {
		c.blameUL(r.UE, p, p.first)
	}
	return why
}
