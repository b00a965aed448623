package enb

import (
	"netsim/internal/air"
	"netsim/internal/fmath"
	"netsim/internal/radio/amc"
)

// grantReports sends CSI-only grants for the longest overdue. A UE with uplink data gets a
// period's grace: its next grant may carry the request for less, and else this costs it a subframe.
func (e *ENB) grantReports(t, u int64, b *band, leader *client) {
	if !e.sc.CSI.Aperiodic {
		return
	}
	var oldest [2]*client
	grace, before := air.Subframes(e.sc.CSI.AperiodicPeriod), t+1
	for _, member := range e.dl.members {
		c := member.client
		// An SR would displace the report (36.213 7.2.1).
		if due := c.aperiodic.due; due+grace*int64(fmath.Bit(c.need > 0)) > t || due >= before || c == leader ||
			!e.wantsCSI(c, t) || c.SR.Due(u) || !c.idle(u, b) {
			continue
		}
		if oldest[1] = c; oldest[0] == nil || c.aperiodic.due < oldest[0].aperiodic.due {
			oldest[0], oldest[1] = c, oldest[0]
		}
		if oldest[1] != nil {
			before = oldest[1].aperiodic.due
		}
	}
	for _, c := range oldest {
		if c == nil {
			return
		}
		a, ok := b.fit(e.legalWidth(c.aperiodic.prbs + e.controlLoad(c, u).prbs()))
		g := air.Grant{Format: air.Format{Allocation: a, MCS: amc.MCS{Qm: 2}}, Subframe: u, Request: c.nextRequest()}
		if ok {
			_, ok = e.grant(c, b, &g, noPHICH)
		}
		if !ok {
			return
		}
		e.listen(c, u, b, &g.Format, nil)
		e.request(t, c, &g)
	}
}

func (e *ENB) request(t int64, c *client, g *air.Grant) {
	if g.Request.Carriers > 0 {
		c.occasions[g.Subframe&31].request = g.Request
		c.requested(t, g.Request)
	}
}
