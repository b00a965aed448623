package control

import (
	"netsim/internal/lte/uci"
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
			o.UE.RRC.PUCCH.AssignDAI(o.UCI.DCIs)
		}
		d := latest(o.UCI.DCIs, a.Carrier)
		d.ARI = uint8(o.booking.ARI)
		a.DAI = d.DAI
		a.ARI = d.ARI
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

// latest returns a window's last DCI on a carrier.
func latest(window []uci.DCI, carrier int) *uci.DCI {
	i := len(window) - 1
	for int(window[i].Carrier) != carrier {
		i--
	}
	return &window[i]
}
