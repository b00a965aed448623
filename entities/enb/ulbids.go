package enb

import (
	"slices"

	"netsim/internal/air"
)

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

// refresh ages the UEs that have data, and lets go of the others.
func (s *uplink) refresh(t int64) {
	for _, c := range s.drained {
		if c.ul.queued && c.need == 0 {
			c.asked = false
			s.list(s.leave(&c.ul).client)
		}
	}
	s.drained = s.drained[:0]
	s.asking = slices.DeleteFunc(s.asking, func(c *client) bool {
		c.asking = c.asked
		return !c.asking
	})
	s.age(t)
}

// gatherBidders starts the contest among the members whose process is free, and counts them.
func (e *ENB) gatherBidders(t int64, b *band) int {
	e.ul.refresh(t)
	e.sound(t, b)
	e.ul.weigh(e.scheduler)
	bidders := len(e.ul.members)
	for _, c := range b.repeating {
		if c.ul.queued {
			e.ul.exclude(&c.ul)
			bidders--
		}
	}
	return bidders
}

// sound renews the soundings that are due, of those whose process is free.
func (e *ENB) sound(t int64, b *band) {
	const period = 10
	due := e.ul.picked[:0]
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
	e.ul.picked = due
}

// takeBest takes the best bidder out of the contest.
func (s *uplink) takeBest() *client {
	c := s.best(s.rates)
	if c != nil {
		s.exclude(&c.ul)
	}
	return c
}
