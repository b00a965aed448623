package ul

import (
	"cmp"
	"slices"

	"netsim/entities/enb/internal/control"
	"netsim/internal/lte/pusch"
)

// equalSplit shares the free PRBs equally among the UEs that get a grant, in the order of the queue, so that each
// keeps about the same PRBs. Like the calibration of TR 36.814, it ignores the rule on widths. Where PRBs or CCEs are
// too few for all, those that have had least go first.
type equalSplit struct {
	*Scheduler
	keptOut bool  // the UE that had had least got nothing last time
	mostHad int64 // PRBs, of any UE

	// Memory for one subframe.
	order  []*UE
	chosen []grantee
	runs   []sharedRun
}

// grantee is a UE for whose grant CCEs have been taken.
type grantee struct {
	*UE
	candidate control.Candidate
	priority  int // from 0 for the UE that has had least
	prbs      pusch.Allocation
}

// sharedRun is a run of free PRBs, and how many UEs share it.
type sharedRun struct {
	pusch.Allocation
	ues int
}

const narrowestShare = 2 // PRBs

// divide puts the grants for CSI first, unless they may be what kept a UE out.
func (s *equalSplit) divide(sf *subframe, _ int) {
	if s.keptOut {
		s.choose(sf)
		s.grantShares(sf)
		s.grantReports(sf, nil)
	} else {
		s.grantReports(sf, nil)
		s.choose(sf)
		s.grantShares(sf)
	}
}

// choose takes CCEs for as many UEs as the PDCCH and the free PRBs have room for.
func (s *equalSplit) choose(sf *subframe) {
	room := 0
	s.runs = s.runs[:0]
	for _, run := range sf.free.runs {
		if run.PRBs >= min(narrowestShare, s.carrier.PUSCH.PRBs) {
			s.runs = append(s.runs, sharedRun{Allocation: run})
			room += max(1, run.PRBs/narrowestShare)
		}
	}
	order := s.leastServedFirst(sf)
	s.chosen = s.chosen[:0]
	for i := 0; i < len(order) && len(s.chosen) < room; i++ {
		candidate, ok := s.findPDCCH(sf, order[i])
		if !ok {
			continue
		}
		candidate.Take()
		s.chosen = append(s.chosen, grantee{UE: order[i], candidate: candidate, priority: i})
	}
	s.keptOut = len(order) > 0 && (len(s.chosen) == 0 || s.chosen[0].UE != order[0])
}

func (s *equalSplit) leastServedFirst(sf *subframe) []*UE {
	s.order = s.order[:0]
	for _, member := range s.queue.Members() {
		if s.ranking.Has(member) && s.eligible(member.UE, sf) {
			s.order = append(s.order, member.UE)
		}
	}
	slices.SortStableFunc(s.order, func(u, v *UE) int { return cmp.Compare(u.prbsHad, v.prbsHad) })
	return s.order
}

// grantShares hands the runs out, from the bottom of the band up.
func (s *equalSplit) grantShares(sf *subframe) {
	for range s.chosen {
		s.roomiest().ues++
	}
	slices.SortFunc(s.chosen, func(g, h grantee) int { return g.service.Index() - h.service.Index() })
	next := s.chosen
	for _, run := range s.runs {
		for i := range run.ues {
			next[i].prbs = run.share(i, sf)
		}
		next = next[run.ues:]
	}
	slices.SortFunc(s.chosen, func(g, h grantee) int { return g.priority - h.priority }) // should the PHICHs run out
	for i := range s.chosen {
		s.grantShare(sf, &s.chosen[i])
	}
}

// roomiest is the run that the next UE should join: the widest that has none, or else the one that would give it most.
func (s *equalSplit) roomiest() *sharedRun {
	claim := func(r *sharedRun) float32 {
		if r.ues == 0 {
			return float32(s.carrier.PUSCH.PRBs + r.PRBs)
		}
		return float32(r.PRBs) / float32(r.ues+1)
	}
	best := &s.runs[0]
	for i := range s.runs {
		if claim(&s.runs[i]) > claim(best) {
			best = &s.runs[i]
		}
	}
	return best
}

// share is the ith UE's part of a run. The PRBs that do not divide evenly pass slowly from UE to UE, since other cells'
// link adaptation gains from interference that stays in place.
func (r *sharedRun) share(i int, sf *subframe) pusch.Allocation {
	const cycle = 400 // subframes
	shift := int(sf.index%cycle) * r.ues / cycle
	first := (i*r.PRBs + shift) / r.ues
	end := ((i+1)*r.PRBs + shift) / r.ues
	return pusch.Allocation{First: r.First + first, PRBs: end - first}
}

func (s *equalSplit) grantShare(sf *subframe, u *grantee) {
	var g newGrant
	g.Allocation = u.prbs
	s.adapt(sf, u.UE, &g, s.expectedUCI(sf, u.UE))
	granted := s.grantBlock(sf, u.UE, &g, &u.candidate)
	if !granted {
		return
	}
	const memory = 32 // shares by which a UE can fall behind, so that a newcomer does not lead for long
	u.prbsHad = max(u.prbsHad, s.mostHad-int64(memory*g.PRBs)) + int64(g.PRBs)
	s.mostHad = max(s.mostHad, u.prbsHad)
}
