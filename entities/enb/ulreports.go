package enb

import (
	"netsim/internal/air"
	"netsim/internal/radio/amc"
)

// grantReports sends CSI-only grants for the longest overdue. A UE with uplink data gets a
// period's grace: its next grant may carry the request for less, and else this costs it a subframe.
func (e *ENB) grantReports(t, u int64, b *band, leader *client) {
	const perSubframe = 2
	grace := air.Subframes(e.sc.CSI.AperiodicPeriod)
	for range perSubframe {
		var oldest *client
		for _, c := range e.dl.members {
			// An SR would displace the report (36.213 7.2.1).
			if c.aperiodic.due <= t && (oldest == nil || c.aperiodic.due < oldest.aperiodic.due) && c != leader &&
				e.wantsCSI(c, t, 0) && (c.need == 0 || t >= c.aperiodic.due+grace) && !c.SR.Due(u) && e.idle(c, u) {
				oldest = c
			}
		}
		if oldest == nil {
			return
		}
		a, ok := b.fit(e.legalWidth(oldest.aperiodic.prbs + e.controlLoad(oldest, t, u).prbs()))
		g := air.Grant{Format: air.Format{Allocation: a, MCS: amc.MCS{Qm: 2}}, Subframe: u, Request: oldest.nextRequest()}
		if ok {
			_, ok = e.grant(t, oldest, b, &g, noPHICH)
		}
		if !ok {
			return
		}
		e.listen(oldest, u, b, g.Format, nil)
		e.request(t, oldest, &g)
	}
}

func (e *ENB) request(t int64, c *client, g *air.Grant) {
	if g.Request.Carriers > 0 {
		c.occasions[g.Subframe&31].request = g.Request
		c.requested(t, g.Request)
	}
}
