package control

import (
	"netsim/internal/tti"
)

// AssignDAI completes the DCIs of subframe t, now that their totals are known: the DAI and the ARI of each
// assignment, and the DAI of each grant.
func (c *Channels) AssignDAI(t tti.Index) {
	timing := c.Config.Cell.Timing
	for i := range c.Out.Assignments {
		a := &c.Out.Assignments[i]
		o := c.Agenda.Subframe(timing.FeedbackSubframe(a.Carrier, t)).byUE[a.UE]
		if o.daiGivenAt != t {
			o.daiGivenAt = t
			c.completeAssignments(t, o)
		}
	}
	if !timing.HasULDAI() {
		return
	}
	for i := range c.Out.Grants {
		g := &c.Out.Grants[i]
		o := c.Agenda.Subframe(g.Subframe).byUE[g.UE]
		o.UCI.ULDAI = o.UE.RRC.PUCCH.ULDAI(&o.UCI, t)
		g.ULDAI = o.UCI.ULDAI
	}
}

// completeAssignments does so for the last DCIs of an occasion's window, which are those of subframe t.
func (c *Channels) completeAssignments(t tti.Index, o *Occasion) {
	window := o.UCI.DCIs
	o.UE.RRC.PUCCH.AssignDAI(window)
	for i := len(window) - 1; i >= 0 && window[i].Subframe == t; i-- {
		d := &window[i]
		d.ARI = uint8(o.booking.ARI)
		a := c.Assignment(o.UE, int(d.Carrier))
		a.DAI = d.DAI
		a.ARI = d.ARI
	}
}
