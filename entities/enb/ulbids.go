package enb

import "slices"

// refresh ages the UEs that have data, and lets go of the others.
func (s *uplink) refresh(t int64) {
	for _, c := range s.drained {
		if c.ul.queued && c.need == 0 {
			c.asked = false
			moved := s.leave(&c.ul)
			s.rates[moved.place] = moved.client.sounding.rate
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

// takeBest takes the best bidder out of the contest.
func (s *uplink) takeBest() *client {
	c := s.best(s.rates)
	if c != nil {
		s.exclude(&c.ul)
	}
	return c
}
