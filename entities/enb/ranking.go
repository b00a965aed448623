package enb

import (
	"math/bits"
	"slices"

	"netsim/internal/air"
)

// gatherCandidates starts the contest for a carrier, and reports whether it may have any.
func (e *ENB) gatherCandidates(t int64, k *carrier) bool {
	d := &e.dl
	d.weigh(e.scheduler)
	if k.index > 0 && d.uneven && !d.excludeInactive(t, k.index) {
		return false
	}
	for _, c := range d.emptied {
		d.exclude(&c.dl)
	}
	for _, c := range k.repeated {
		d.exclude(&c.dl)
	}
	for i := 0; k.index > 0 && i < len(d.held); i++ {
		d.exclude(&d.held[i].dl)
	}
	k.stalled = slices.DeleteFunc(k.stalled, func(c *client) bool {
		l := &c.links[k.index]
		if l.stalled = l.busy == k.processes; l.stalled && d.competes(&c.dl) {
			e.air.Observer.Count(air.HARQStall, c.ID, k.index, 1)
			d.exclude(&c.dl)
		}
		return !l.stalled
	})
	if k.rates == nil {
		k.rates = make([]float32, k.Subbands*len(d.weights))
	}
	for word := range (len(d.members) + 63) / 64 {
		for rest := k.stale[word]; rest != 0; rest &= rest - 1 {
			if place := 64*word + bits.TrailingZeros64(rest); place < len(d.members) && d.weights[place] != out {
				k.stale[word] &^= rest & -rest
				e.setRates(k, d.members[place].client)
			}
		}
	}
	return true
}

// outdate notes that the rates at a place must be entered again before they are used.
func (k *carrier) outdate(place int) { k.stale[place>>6] |= 1 << (place & 63) }

// seat follows a member's move to another place.
func (e *ENB) seat(c *client) {
	for i := range c.links {
		e.carriers[i].outdate(c.dl.place)
	}
}

// excludeInactive reports whether any member has the SCell, and has it on.
func (d *downlink) excludeInactive(t int64, scell int) (active bool) {
	for place, s := range d.members {
		if c := s.client; scell < len(c.links) && c.scells.Active(scell, t) {
			active = true
		} else {
			d.weights[place] = out
		}
	}
	return active
}

// setRates enters a member's CQIs. If the scheduler has no use for rates, all subbands rank alike
// and only the first is ranked.
func (e *ENB) setRates(k *carrier, c *client) {
	rates, stride := k.rates[c.dl.place:], len(e.dl.weights)
	if !e.scheduler.ByRate {
		rates[0] = 1
		return
	}
	l, tables, layers := &c.links[k.index], e.air.AMC, float32(1)
	if l.twoLayers {
		layers = 2
	}
	for b, cqi := range l.cqi[:k.Subbands] {
		rates[b*stride] = layers * tables.Efficiency(cqi)
	}
}

// winner returns the best candidate on a subband, or nil if all have dropped out.
func (e *ENB) winner(k *carrier, subband int) *client {
	return e.dl.best(k.rates[subband*len(e.dl.weights):])
}

func (d *downlink) excludeUnassigned(carrier int, t int64) {
	for place, s := range d.members {
		if d.weights[place] != out && s.client.links[carrier].assignedAt != t {
			d.weights[place] = out
		}
	}
}
