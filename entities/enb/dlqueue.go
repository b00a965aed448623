package enb

import (
	"netsim/internal/air"
)

// downlink is the state of the downlink scheduler.
type downlink struct {
	queue
	weights     []float32 // by place, for the carrier that is being filled
	watched     []*client // the members that are not known to have a long queue
	scellsSleep bool
	reports     dueReports
	joins       int64 // so far

	// For the rest of the subframe:
	emptied []*client // members with nothing that they could send
	held    []*client // UEs that the PUCCH has held back
}

// packet is the backlog up to which a UE does not count as loaded.
const packet = 1600

// noteBacklog follows a change in a UE's bearer.
func (e *ENB) noteBacklog(c *client) {
	c.backlog = c.rlc.Backlog()
	if c.watched || c.loaded && c.backlog > packet || !c.dl.queued && c.backlog == 0 && !c.rlc.Stalled() {
		return
	}
	if e.dl.join(&c.dl) {
		c.joined, e.dl.joins = e.dl.joins, e.dl.joins+1
		e.dl.reports.add(c)
	}
	c.watched, e.dl.watched = true, append(e.dl.watched, c)
}

// refreshDownlink ages the UEs that have data, and lets go of the others.
func (e *ENB) refreshDownlink(t int64) {
	d := &e.dl
	watched, gap := d.watched, len(d.members)
	d.watched, d.emptied, d.held = d.watched[:0], d.emptied[:0], d.held[:0]
	for _, c := range watched {
		c.loaded = c.backlog > packet
		switch {
		case c.loaded:
		case c.rlc.Stalled():
			e.air.Observer.Count(air.DLWindowStall, c.ID, 0, 1)
		case c.backlog == 0:
			d.reports.remove(c)
			c.dl.queued, gap = false, min(gap, c.dl.place)
		}
		if c.watched = c.dl.queued && !c.loaded; c.watched {
			d.watched = append(d.watched, c)
		}
		if c.dl.queued && c.backlog == 0 {
			d.emptied = append(d.emptied, c)
		}
	}
	if gap < len(d.members) {
		d.release(gap)
		for i := range e.carriers {
			e.carriers[i].ranking.shown = min(e.carriers[i].ranking.shown, gap)
		}
	}
	d.age(t)
}
