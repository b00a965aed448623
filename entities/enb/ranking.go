package enb

import (
	"slices"

	"netsim/internal/air"
)

// ranking is the rates of the downlink's members on one carrier, laid out for vector instructions.
type ranking struct {
	rates []float32 // bits per RE, over both layers; by subband and then place
	shown int       // the places before it are up to date
}

// show writes a member's rates, which are 0 on a carrier that it does not have. If the scheduler
// has no use for rates, all subbands rank alike and only the first is ranked.
func (e *ENB) show(k *carrier, c *client) {
	rates, stride := k.ranking.rates[c.dl.place:], len(e.dl.weights)
	switch {
	case k.index >= len(c.links):
		for b := range k.Subbands {
			rates[b*stride] = 0
		}
	case !e.scheduler.ByRate:
		rates[0] = 1
	default:
		l, tables := &c.links[k.index], e.air.AMC
		layers := float32(1)
		if l.twoLayers {
			layers = 2
		}
		for b, cqi := range l.cqi[:k.Subbands] {
			rates[b*stride] = layers * tables.Efficiency(cqi)
		}
	}
}

// gatherCandidates weighs the members for a carrier. It visits only those that cannot have any of it.
func (e *ENB) gatherCandidates(t int64, k *carrier) {
	d, r := &e.dl, &k.ranking
	if r.rates == nil {
		r.rates = make([]float32, k.Subbands*len(d.weights))
	}
	for ; r.shown < len(d.members); r.shown++ {
		e.show(k, d.members[r.shown].client)
	}
	e.scheduler.Weigh(d.weights, d.padded())
	pad(d.weights, len(d.members))

	exclude := func(c *client) {
		if c.dl.queued {
			d.weights[c.dl.place] = out
		}
	}
	for _, c := range d.emptied {
		exclude(c)
	}
	for _, c := range k.repeated {
		exclude(c)
	}
	if k.index > 0 {
		for _, c := range d.held {
			exclude(c)
		}
		for i := 0; d.scellsSleep && i < len(d.members); i++ {
			if c := d.members[i].client; k.index < len(c.links) && !c.scells.Active(k.index, t) {
				exclude(c)
			}
		}
	}
	k.stalled = slices.DeleteFunc(k.stalled, func(c *client) bool {
		l := &c.links[k.index]
		if l.stalled = l.busy == k.processes; l.stalled && c.dl.queued && d.weights[c.dl.place] != out {
			e.air.Observer.Count(air.HARQStall, c.ID, k.index, 1)
			exclude(c)
		}
		return !l.stalled
	})
}

// winner returns the best candidate on a subband, or nil if all have dropped out.
func (e *ENB) winner(k *carrier, subband int) *client {
	if place := best(e.dl.members, k.ranking.rates[subband*len(e.dl.weights):], e.dl.weights); place >= 0 {
		return e.dl.members[place].client
	}
	return nil
}

func (e *ENB) dropUnassigned(carrier int, t int64) {
	for place, s := range e.dl.members {
		if links := s.client.links; carrier < len(links) && links[carrier].assignedAt != t {
			e.dl.weights[place] = out
		}
	}
}
