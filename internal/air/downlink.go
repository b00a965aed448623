package air

import (
	"netsim/internal/lte/csi"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// downlinkSubframe is the air's copy of what the eNB has sent, until the UEs have received it.
type downlinkSubframe struct {
	assignments []SentAssignment
	grants      []Grant
	pdus        []*mac.PDU // the memory of the blocks
}

func (d *downlinkSubframe) copyFrom(sent *Downlink) {
	d.grants = append(d.grants[:0], sent.Grants...)
	d.assignments = append(d.assignments[:0], make([]SentAssignment, len(sent.Assignments))...)
	pdus := 0
	for i := range sent.Assignments {
		d.assignments[i].Assignment = sent.Assignments[i]
		for cw := range d.assignments[i].Blocks {
			block := &d.assignments[i].Blocks[cw]
			if block.PDU == nil {
				continue
			}
			if pdus == len(d.pdus) {
				d.pdus = append(d.pdus, new(mac.PDU))
			}
			d.pdus[pdus].CopyFrom(block.PDU)
			block.PDU = d.pdus[pdus]
			pdus++
		}
	}
}

// Transmit puts the eNB's subframe t on the air.
func (c *Cell) Transmit(t tti.Index, sent *Downlink) {
	c.prefetchFading(t, sent)
	c.downlink.copyFrom(sent)
	c.sharePower(t, sent)
	c.sendPHICH(t, sent.PHICHs)
	if c.network.FollowsActivity() {
		c.interfere(t, sent)
	}
}

// prefetchFading saves the UEs waiting for memory when they receive and measure.
func (c *Cell) prefetchFading(t tti.Index, sent *Downlink) {
	for i := range sent.Assignments {
		c.radios[sent.Assignments[i].UE].link.PrefetchDownlink(sent.Assignments[i].Carrier, t)
	}
	for i := range sent.Grants {
		g := &sent.Grants[i]
		link := &c.radios[g.UE].link
		link.PrefetchDownlink(rrc.PCell, t)
		for k := range g.CSIRequest.Carriers {
			link.PrefetchDownlink(g.CSIRequest.First+k, g.Subframe-csi.ReferenceDelay)
		}
	}
}

// Deliver hands each UE the DCIs that it detects in subframe t, false ones included, once all cells have transmitted.
func (c *Cell) Deliver(t tti.Index) {
	c.scriptFalseDCIs(t)
	for i := range c.downlink.assignments {
		c.deliverAssignment(t, &c.downlink.assignments[i])
	}
	for i := range c.downlink.grants {
		c.deliverGrant(t, &c.downlink.grants[i])
	}
	c.deliverFalseDCIs(t)
}

func (c *Cell) deliverAssignment(t tti.Index, a *SentAssignment) {
	r := c.radios[a.UE]
	fate := r.detect(t, a.Carrier, &a.PDCCH, r.config.Cells[a.Carrier].AssignmentBits, MissAssignment)
	if fate == Heard && r.prefersFalse(t, c.falseDCIs.assignments, a.Carrier) {
		fate = Displaced
	}
	if fate == Heard {
		r.terminal.OnAssignment(t, a.Assignment.Assignment, PDSCH{r, t, a})
	}
	c.Observer.Assignment(t, a, fate)
}

func (c *Cell) deliverGrant(t tti.Index, g *Grant) {
	r := c.radios[g.UE]
	fate := r.detect(t, c.RRC.Uplink.Carrier, &g.PDCCH, r.config.GrantBits, MissGrant)
	if fate == Heard && r.prefersFalse(t, c.falseDCIs.grants, int(g.Subframe-t)) {
		fate = Displaced
	}
	if fate == Heard {
		r.terminal.OnGrant(t, g.Grant)
	}
	c.Observer.Grant(t, g, fate)
}
