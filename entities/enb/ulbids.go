package enb

import (
	"netsim/internal/air"
)

// bids are those of the members that compete for new data in one subframe.
type bids struct {
	from           []*share
	rates, weights []float32
}

// sounding is that of the whole band, at the power of one PRB.
type sounding struct {
	sinr float32
	rate float32 // by which the UE is ranked
	due  int64   // for renewal
}

// list copies a member's sounding to its place.
func (s *uplink) list(c *client) {
	s.rates[c.ul.place], s.soundAt[c.ul.place] = c.sounding.rate, c.sounding.due
}

// refreshUplink ages the UEs that have data, and lets go of the others.
func (e *ENB) refreshUplink(t int64) {
	s := &e.ul
	if s.drained || s.asked {
		gap := len(s.members)
		s.drained, s.asked = false, false
		for place, m := range s.members {
			if m.client.need == 0 {
				m.queued, m.client.asked, gap = false, false, min(gap, place)
			}
			s.asked = s.asked || m.client.asked
		}
		s.release(gap)
		for _, m := range s.members[gap:] {
			s.list(m.client)
		}
	}
	s.age(t)
}

// gatherBids takes one from each member whose process is free.
func (e *ENB) gatherBids(t int64, b *band) {
	e.refreshUplink(t)
	s, bids := &e.ul, &e.ul.bids
	e.sound(t, b)
	bids.from = append(bids.from[:0], s.members...)
	copy(bids.rates, s.rates[:len(s.members)])
	e.scheduler.Weigh(bids.weights, s.padded())
	for _, c := range b.repeating {
		if n := len(bids.from); c.ul.queued {
			i := min(c.ul.place, n-1)
			for bids.from[i] != &c.ul {
				i--
			}
			copy(bids.rates[i:], bids.rates[i+1:n])
			copy(bids.weights[i:], bids.weights[i+1:n])
			bids.from = append(bids.from[:i], bids.from[i+1:]...)
		}
	}
	pad(bids.weights, len(bids.from))
}

// sound renews the soundings that are due, of those whose process is free.
func (e *ENB) sound(t int64, b *band) {
	const period = 10
	due := e.ul.due[:0]
	for place, at := range e.ul.soundAt[:len(e.ul.members)] {
		if t >= at {
			due = append(due, e.ul.members[place].client)
		}
	}
	for _, c := range due {
		e.air.ExpectSounding(c.ID, t-air.Processing)
	}
	for _, c := range due {
		if s := &c.sounding; c.busy>>(b.process&7)&1 == 0 {
			s.sinr, s.rate, s.due = e.air.Sound(c.ID, t-air.Processing, e.air.PUSCHBand(), 1), 1, t+period
			if e.scheduler.ByRate {
				s.rate = e.air.AMC.Efficiency(e.air.AMC.CQI(s.sinr))
			}
			e.ul.list(c)
		}
	}
	e.ul.due = due
}

// takeBest removes the best bid, and returns its UE.
func (e *ENB) takeBest() *client {
	b := &e.ul.bids
	i, last := best(b.from, b.rates, b.weights), len(b.from)-1
	if i < 0 {
		return nil
	}
	c := b.from[i].client
	b.from[i], b.rates[i], b.weights[i] = b.from[last], b.rates[last], b.weights[last]
	b.from, b.weights[last] = b.from[:last], out
	return c
}
