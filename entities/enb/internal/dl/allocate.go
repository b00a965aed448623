package dl

import (
	"netsim/internal/air"
	"netsim/internal/lte/rrc"
	"netsim/internal/num/bitset"
	"netsim/internal/tti"
)

// eligibility says whether a UE may get new data on a carrier.
type eligibility uint8

const (
	eligible eligibility = iota
	noData
	unreachable
	hasRetransmission // a UE has one assignment at most on a carrier
	noFeedbackRoom
	weakSCell
	noFreeProcess
)

// eligibility is the rule for who can be scheduled in the downlink.
func (s *Scheduler) eligibility(u *UE, carrier int, t tti.Index) eligibility {
	switch {
	case u.backlog == 0:
		return noData
	case !u.Reachable(carrier, t):
		return unreachable
	case u.hasAssignment(carrier, t):
		return hasRetransmission
	case u.pucchRefusedAt == t && carrier != rrc.PCell: // one PCell assignment alone needs no resource from a pool
		return noFeedbackRoom
	case carrier != rrc.PCell && s.TooWeak(u.UE, carrier, t):
		return weakSCell
	case u.cells[carrier].harq.full():
		return noFreeProcess
	}
	return eligible
}

// rank makes the eligible UEs the candidates for a carrier, and reports whether there are any.
func (s *Scheduler) rank(t tti.Index, k *carrier) (found bool) {
	members := s.queue.Members()
	s.ranking.Reset()
	k.rates.reserve(len(members))
	for index, member := range members {
		u := member.UE
		status := s.eligibility(u, k.index, t)
		if status == eligible {
			k.rates.update(index, s.Channel(u.UE, k.index, t))
			found = true
			continue
		}
		s.ranking.Remove(member)
		if status == noFreeProcess {
			s.Air.Count(air.HARQStall, u.RRC.Index, k.index, 1)
		}
	}
	return found
}

// fill gives a carrier's free RBGs to new data, from the lowest up. Each subband goes to the candidate with the best
// metric there (see mac.Scheduler). A UE stays a candidate until its assignment holds all that it has waiting, or
// until the PDCCH or the PUCCH turns out to have no room for it. Once the PDCCH has refused several UEs, only those
// that have a DCI already can win more.
//
// The weights stay as they are within a carrier. The winners' average rates rise before the next carrier is ranked.
func (s *Scheduler) fill(t tti.Index, k *carrier) {
	if !s.Config.Cell.Timing.HasDL(k.index, t) || !s.rank(t, k) {
		return
	}
	k.open(t)
	s.winners = s.winners[:0]
	refusals := 0
	for !k.free.Empty() {
		offered, rates := k.nextOffer()
		u := s.ranking.Best(rates)
		if u == nil {
			break
		}
		admitted := u.hasAssignment(k.index, t)
		if !admitted {
			admitted = s.startNewData(t, k, u)
		}
		if admitted {
			s.extend(k, u, offered)
			continue
		}
		s.ranking.Remove(&u.service)
		if u.pucchRefusedAt != t { // a UE that the PUCCH has refused says nothing about the control region
			refusals++
		}
		if refusals == s.Config.Tuning.PDCCH.DLRefusals {
			s.closeToNewcomers(t, k)
		}
	}
	for _, u := range s.winners {
		s.transmit(t, k, u)
	}
}

// nextOffer returns the free RBGs of the lowest subband that has any, and the members' rates there. If the scheduler
// has no use for rates, it offers all free RBGs at once.
func (k *carrier) nextOffer() (rbgs bitset.Set, rates []float32) {
	if !k.rates.byRate {
		return k.free, k.rates.bySubband[0]
	}
	subband := k.SubbandOf(k.free.First())
	return k.freeIn(subband), k.rates.bySubband[subband]
}

// startNewData begins a UE's assignment on a free HARQ process. It reports whether the control channels had room.
func (s *Scheduler) startNewData(t tti.Index, k *carrier, u *UE) bool {
	cell := &u.cells[k.index]
	process := cell.harq.firstFree()
	admitted := s.admit(t, k, u, process)
	if admitted {
		cell.harq.occupy(process)
		s.winners = append(s.winners, u)
	}
	return admitted
}

// extend adds RBGs to a UE's assignment, until they hold its backlog.
func (s *Scheduler) extend(k *carrier, u *UE, rbgs bitset.Set) {
	a := &s.Assignment(u.UE, k.index).Assignment
	for rbg := range rbgs.All() {
		k.give(a, rbg)
		if u.backlog <= mostBytes(a) && s.holdsBacklog(k, u, a) {
			s.ranking.Remove(&u.service)
			return
		}
	}
}

// closeToNewcomers leaves only the candidates that have a DCI already.
func (s *Scheduler) closeToNewcomers(t tti.Index, k *carrier) {
	for _, member := range s.queue.Members() {
		if s.ranking.Has(member) && !member.UE.hasAssignment(k.index, t) {
			s.ranking.Remove(member)
		}
	}
}
