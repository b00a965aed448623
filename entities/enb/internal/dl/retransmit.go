package dl

import (
	"netsim/entities/enb/internal/control"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// retransmission is a HARQ process that waits for one.
type retransmission struct {
	ue      *UE
	process int
}

// Retransmit serves each carrier's waiting processes in subframe t, oldest first. Those that find no room wait on.
func (s *Scheduler) Retransmit(t tti.Index) {
	for i := range s.carriers {
		k := &s.carriers[i]
		if len(k.waiting) == 0 || !s.Config.Cell.Timing.HasDL(k.index, t) {
			continue
		}
		k.open(t)
		stillWaiting := k.waiting[:0]
		for _, r := range k.waiting {
			if !r.ue.Activated(k.index, t) {
				s.flush(r.ue, k.index, r.process)
			} else if !s.retransmit(t, k, r) {
				stillWaiting = append(stillWaiting, r)
			}
		}
		k.waiting = stillWaiting
	}
}

// retransmit gives a process as many resource elements as before, where the UE's channel is best.
func (s *Scheduler) retransmit(t tti.Index, k *carrier, r retransmission) bool {
	cell := &r.ue.cells[k.index]
	res := cell.harq.process(r.process).res
	prbs := min(k.PRBs, (res+k.dataREs-1)/k.dataREs)
	if !r.ue.Reachable(k.index, t) || r.ue.hasAssignment(k.index, t) || k.PRBsOf(k.free) < prbs {
		return false
	}
	if !s.admit(t, k, r.ue, r.process) {
		return false
	}
	dci := &s.Assignment(r.ue.UE, k.index).Assignment
	for dci.PRBs < prbs {
		best := k.bestFreeSubband(s.Channel(r.ue.UE, k.index, t))
		for dci.PRBs < prbs && !k.freeIn(best).Empty() {
			k.give(dci, k.freeIn(best).First())
		}
	}
	s.transmit(t, k, r.ue)
	return true
}

// bestFreeSubband is the lowest of those with the highest CQI, if the CQIs still hold.
func (k *carrier) bestFreeSubband(state *control.ChannelState) int {
	best := k.SubbandOf(k.free.First())
	for subband := best + 1; state.SubbandTrust != mac.Stale && subband < k.Subbands; subband++ {
		if state.CQI[subband] > state.CQI[best] && !k.freeIn(subband).Empty() {
			best = subband
		}
	}
	return best
}
