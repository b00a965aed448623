package enb

import (
	"slices"
	"sort"

	"netsim/internal/air"
	"netsim/internal/radio/amc"
)

// dueReports are the loaded UEs, by when their next aperiodic report is due.
type dueReports []dueReport

type dueReport struct {
	due int64
	ue  int
}

// after is the place behind all that are due by subframe t.
func (d dueReports) after(t int64) int {
	return sort.Search(len(d), func(i int) bool { return d[i].due > t })
}

func (d *dueReports) add(c *client) {
	if c.loaded {
		*d = slices.Insert(*d, d.after(c.aperiodic.due), dueReport{c.aperiodic.due, c.ID})
	}
}

func (d *dueReports) remove(c *client) {
	if c.loaded {
		i := d.after(c.aperiodic.due - 1)
		for (*d)[i].ue != c.ID {
			i++
		}
		*d = slices.Delete(*d, i, i+1)
	}
}

// grantReports sends CSI-only grants for the longest overdue. A UE with uplink data gets a
// period's grace: its next grant may carry the request for less, and else this costs it a subframe.
func (e *ENB) grantReports(t, u int64, b *band, leader *client) {
	if !e.sc.CSI.Aperiodic {
		return
	}
	const perSubframe = 2
	var oldest [perSubframe]*client
	found, grace := oldest[:0], air.Subframes(e.sc.CSI.AperiodicPeriod)
	for _, r := range e.dl.reports {
		if r.due > t || len(found) == len(oldest) {
			break
		}
		// An SR would displace the report (36.213 7.2.1).
		if c := e.clients[r.ue]; (t >= r.due+grace || c.need == 0) && c != leader && e.wantsCSI(c, t) && !c.SR.Due(u) && c.idle(u, b) {
			found = append(found, c)
		}
	}
	for _, c := range found {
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
		e.dl.reports.remove(c)
		c.requested(t, g.Request)
		e.dl.reports.add(c)
	}
}
