package ul

import (
	"netsim/internal/lte/tbs"
)

// rankedSplit serves the candidates in the order of their metric. Each gets the PRBs that its data needs and its power allows.
type rankedSplit struct{ *Scheduler }

// divide puts the small grants, for SRs and for CSI, before the others. If they may be what kept the best UE out last
// time, that UE goes first.
func (s rankedSplit) divide(sf *subframe, candidates int) {
	best := s.takeBest()
	if best != nil && best.refused {
		s.serve(sf, best, candidates)
	}
	s.answerSRs(sf)
	s.grantReports(sf, best)

	refusals := 0
	for u := best; u != nil && refusals < s.Config.Tuning.PDCCH.ULRefusals; u = s.takeBest() {
		if s.eligible(u, sf) && !s.serve(sf, u, candidates) {
			refusals++
		}
		if sf.free.total == 0 {
			break
		}
		candidates--
	}
}

// takeBest takes the best candidate out of the ranking. It returns nil if there is none.
func (s rankedSplit) takeBest() *UE {
	u := s.ranking.Best(s.rates)
	if u != nil {
		s.ranking.Remove(&u.service)
	}
	return u
}

// answerSRs sends a small grant for each scheduling request, oldest first.
func (s rankedSplit) answerSRs(sf *subframe) {
	refusals := 0
	for _, u := range s.requesting {
		if !s.ranking.Has(&u.service) {
			continue
		}
		s.ranking.Remove(&u.service)
		if !s.grantData(sf, u, min(u.buffer.bytes, s.Config.Tuning.Uplink.SRGrantBytes), 0) {
			refusals++
		}
		if refusals == s.Config.Tuning.PDCCH.ULRefusals {
			return
		}
	}
}

// serve grants a UE's buffer, while so many candidates are left. It reports whether there was room.
func (s rankedSplit) serve(sf *subframe, u *UE, candidates int) bool {
	sharers := min(max(1, candidates), s.Config.Tuning.Uplink.UEsPerSubframe)
	u.refused = !s.grantData(sf, u, u.buffer.bytes, sf.free.total/sharers)
	return !u.refused
}

// grantData orders a new block for up to so many bytes, and reports whether there was room.
func (s rankedSplit) grantData(sf *subframe, u *UE, bytes, fairPRBs int) bool {
	uci := s.expectedUCI(sf, u)
	least := s.legalWidth(max(1, uci.prbs()))
	widest := sf.free.widest
	if widest < least {
		return false
	}
	most := s.mostPRBs(u, least, widest, fairPRBs)
	var g newGrant
	prbs := s.width(sf, u, bytes, uci, least, most)
	for prbs <= widest {
		g.Allocation, _ = s.place(sf, u, prbs) // there is a run this wide
		s.adapt(sf, u, &g, uci)
		if g.TBS >= smallestBlock {
			break
		}
		prbs = tbs.PUSCHWidthUp(prbs + 1) // the block would be too small for any data
	}
	if g.TBS < smallestBlock && widest < s.carrier.PUSCH.PRBs {
		return false // another subframe may have a wider run
	}
	candidate, ok := s.findPDCCH(sf, u)
	return ok && s.grantBlock(sf, u, &g, &candidate)
}
