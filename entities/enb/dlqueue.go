package enb

import "netsim/internal/air"

// downlink is the state of the downlink scheduler.
type downlink struct {
	queue
	watched []*client // the members that are not known to be loaded
	uneven  bool      // a UE may lack an SCell, or have it off
	reports dueReports

	// For the rest of the subframe:
	emptied []*client // members with nothing that they could send
	held    []*client // UEs that the PUCCH has held back
}

// packet is the backlog up to which a UE does not count as loaded.
const packet = 1600

// noteBacklog follows a change in a UE's bearer.
func (e *ENB) noteBacklog(c *client) {
	d := &e.dl
	c.backlog = c.rlc.Backlog()
	if c.watched || c.loaded && c.backlog > packet {
		return
	}
	if !c.dl.queued && c.backlog == 0 && !c.rlc.Stalled() {
		return
	}
	if d.join(&c.dl) {
		e.seat(c)
	}
	c.watched, d.watched = true, append(d.watched, c)
}

// refreshDownlink ages the UEs that have data, and lets go of the others.
func (e *ENB) refreshDownlink(t int64) {
	d := &e.dl
	watched := d.watched
	d.watched, d.emptied, d.held = d.watched[:0], d.emptied[:0], d.held[:0]
	for _, c := range watched {
		d.setLoaded(c, c.backlog > packet)
		switch {
		case c.loaded:
		case c.rlc.Stalled():
			e.air.Observer.Count(air.DLWindowStall, c.ID, 0, 1)
		case c.backlog == 0:
			e.seat(d.leave(&c.dl).client)
		}
		if c.watched = c.dl.queued && !c.loaded; c.watched {
			d.watched = append(d.watched, c)
		}
		if c.dl.queued && c.backlog == 0 {
			d.emptied = append(d.emptied, c)
		}
	}
	d.age(t)
}

func (d *downlink) setLoaded(c *client, loaded bool) {
	if c.loaded != loaded {
		d.reports.remove(c)
		c.loaded = loaded
		d.reports.add(c)
	}
}
