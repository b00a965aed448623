package ul

import (
	"cmp"
	"slices"

	"netsim/internal/air"
	"netsim/internal/lte/pusch"
)

// equalSplit gives every UE with data the same run of PRBs in every subframe, if no retransmission lies on it. Like
// the calibration of TR 36.814, it ignores the rule on widths. Where PRBs or CCEs are too few for all, those that have
// had least go first.
type equalSplit struct {
	*Scheduler
	keptOut bool  // the UE that had had least got nothing last time
	mostHad int64 // PRBs, of any UE
	order   []*UE // memory for grantParts
}

// divide puts the grants for CSI first, unless they may be what kept a UE out.
func (s *equalSplit) divide(sf *subframe, _ int) {
	if s.keptOut {
		s.grantParts(sf)
		s.grantReports(sf, nil)
	} else {
		s.grantReports(sf, nil)
		s.grantParts(sf)
	}
}

func (s *equalSplit) grantParts(sf *subframe) {
	const narrowest = 2 // PRBs
	members := len(s.queue.Members())
	parts := min(members, max(1, s.carrier.PUSCH.PRBs/narrowest))
	order := s.leastServedFirst()
	s.keptOut = len(order) > 0
	next := 0 // part, if there are fewer parts than members
	for i, u := range order {
		if !s.eligible(u, sf) {
			continue
		}
		var g air.Grant
		if parts == members {
			g.Allocation = s.freePart(sf, u.service.Index(), parts)
		}
		for ; parts < members && g.PRBs == 0 && next < parts; next++ {
			g.Allocation = s.freePart(sf, next, parts)
		}
		if g.PRBs == 0 {
			continue
		}
		s.adapt(sf, u, &g.Grant, s.expectedUCI(sf, u))
		if !s.grantBlock(sf, u, &g) {
			continue
		}
		s.charge(u, g.PRBs, parts)
		if i == 0 {
			s.keptOut = false
		}
	}
}

func (s *equalSplit) leastServedFirst() []*UE {
	s.order = s.order[:0]
	for _, member := range s.queue.Members() {
		if s.ranking.Has(member) {
			s.order = append(s.order, member.UE)
		}
	}
	slices.SortStableFunc(s.order, func(u, v *UE) int { return cmp.Compare(u.prbsHad, v.prbsHad) })
	return s.order
}

// freePart is what is free of the ith of so many parts of the band.
func (s *equalSplit) freePart(sf *subframe, i, parts int) pusch.Allocation {
	band := s.carrier.PUSCH
	first := i * band.PRBs / parts
	end := (i + 1) * band.PRBs / parts
	return sf.free.within(pusch.Allocation{First: band.First + first, PRBs: end - first})
}

func (s *equalSplit) charge(u *UE, prbs, parts int) {
	const memory = 32 // parts by which a UE can fall behind, so that a newcomer does not lead for long
	u.prbsHad = max(u.prbsHad, s.mostHad-int64(memory*s.carrier.PUSCH.PRBs/parts)) + int64(prbs)
	s.mostHad = max(s.mostHad, u.prbsHad)
}
