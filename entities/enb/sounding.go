package enb

import "netsim/internal/air"

const soundingPeriod = 10

// sounding is that of the whole band, at the power of one PRB.
type sounding struct {
	sinr float32
	rate float32 // by which the UE is ranked
	due  int64   // for renewal
}

// soundingPlan says who may be due in each subframe to come.
type soundingPlan struct {
	from int64 // the first whose list may have any
	in   [32][]*client
}

// enter ranks a member by its last sounding, and has that renewed first if it is old.
func (s *uplink) enter(c *client) {
	s.rates[c.ul.place] = c.sounding.rate
	if p := &s.soundings; c.sounding.due <= p.from {
		p.in[p.from&31] = append(p.in[p.from&31], c)
	}
}

// sound renews the members' soundings that are due. One whose process is busy waits.
func (e *ENB) sound(t int64, b *band) {
	p, due := &e.ul.soundings, e.ul.picked[:0]
	for n := p.from; n <= t; n++ {
		due, p.in[n&31] = append(due, p.in[n&31]...), p.in[n&31][:0]
	}
	p.from, e.ul.picked = t, due
	for _, c := range due {
		e.air.ExpectSounding(c.ID, t-air.Processing)
	}
	for _, c := range due {
		s := &c.sounding
		if !c.ul.queued || s.due > t {
			continue
		}
		next := t
		if c.busy>>(b.process&7)&1 == 0 {
			next = t + soundingPeriod
			s.sinr, s.rate, s.due = e.air.Sound(c.ID, t-air.Processing, e.air.PUSCHBand(), 1), 1, next
			if e.scheduler.ByRate {
				s.rate = e.air.AMC.Efficiency(e.air.AMC.CQI(s.sinr))
			}
			e.ul.rates[c.ul.place] = s.rate
		}
		p.in[next&31] = append(p.in[next&31], c)
	}
}
