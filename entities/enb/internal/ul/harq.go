package ul

import (
	"slices"

	"netsim/entities/enb/internal/control"
	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pusch"
	"netsim/internal/num/bitset"
	"netsim/internal/tti"
)

// harqEntity is a UE's processes of synchronous HARQ.
type harqEntity struct {
	busy      bitset.Set
	size      int
	processes []harqProcess // made on first use
}

// harqProcess is the state machine of one process, with the resources that it holds.
type harqProcess struct {
	harq.ULReceiver
	ue       *UE
	mark     mark // of its block, in the buffer estimate
	phich    int  // the resource that the UE is believed to read
	oldPHICH int  // and the one that it reads if it missed the last grant
	basis    basis
	buffer   air.SoftBuffer

	unlessGranted harq.Signal // its PHICH if there is no room for the grant that it needs
}

func (u *UE) process(id int) *harqProcess {
	if u.harq.processes == nil {
		u.harq.processes = slices.Repeat([]harqProcess{{ue: u}}, u.harq.size)
	}
	return &u.harq.processes[id]
}

// OnPUSCH takes in, in subframe t, what the eNB heard of a block that it awaited in subframe n. The answer follows in
// the subframe that controls the process's next occasion.
func (s *Scheduler) OnPUSCH(t, n tti.Index, u *UE, awaited *air.AwaitedPUSCH, heard air.HeardPUSCH) {
	id := s.Config.Cell.Timing.ULProcess(n)
	p := u.process(id)
	decoded := heard.PDU != nil
	if !p.EverDetected() { // only a grant can have started the block, so silence shows that it was missed
		s.PDCCH.OnFeedback(t, u.UE, !heard.Energy, 1)
	}
	if firstReception := heard.Energy && !p.EverDetected(); firstReception {
		s.learn(t, u, &p.basis, !decoded)
	}
	if heard.OnOld {
		p.Params.Allocation = awaited.Old
		p.phich = p.oldPHICH
	}
	p.Observe(harq.ULReception{Energy: heard.Energy, OnOld: heard.OnOld, Decoded: decoded}, &s.Config.ULHARQ)
	if decoded {
		u.mux.Deliver(t, heard.PDU)
		s.onBufferStatus(u, p.mark, heard.PDU)
	}
	s.undecided[id] = append(s.undecided[id], p)
}

// answer does what harq.ULReceiver.Next says for each block of a subframe's process. Retransmissions that may stay on
// their PRBs are placed first, and then those that need a grant, such as after a silent PUSCH. Beside a grant, the
// PHICH is that of ULPolicy.BesideGrant.
func (s *Scheduler) answer(sf *subframe) {
	s.mayStay = s.mayStay[:0]
	s.needGrant = s.needGrant[:0]
	for _, p := range s.undecided[sf.process] {
		phich, action := p.Next(&s.Config.ULHARQ)
		switch action {
		case harq.Delivered, harq.Abandon:
			s.answerLastOccasion(sf, p, phich)
			s.end(sf, p, action)
			continue
		case harq.NACKOrGrant:
			s.mayStay = append(s.mayStay, p)
		case harq.GrantOnly:
			p.unlessGranted = phich
			s.needGrant = append(s.needGrant, p)
		}
		if p.ReadsPHICH() {
			sf.phichs.Hold(p.phich)
		}
	}
	s.undecided[sf.process] = s.undecided[sf.process][:0]
	s.placeRetransmissions(sf, s.mayStay)
	for _, p := range s.needGrant {
		s.grantOrSuspend(sf, p)
	}
	if cutOff := sf.free.total - sf.free.widest; cutOff > 0 {
		s.Air.Count(air.Fragmented, 0, 0, cutOff)
	}
}

// end frees the process.
func (s *Scheduler) end(sf *subframe, p *harqProcess, action harq.ENBAction) {
	p.ue.harq.busy.Remove(sf.process)
	if action == harq.Abandon {
		p.ue.buffer.onLost(p.Params.MCS)
		s.onEstimate(p.ue)
	}
}

// placeRetransmissions goes up the band. Under the adaptive mode, one that would cut the free PRBs in two is moved
// down against those below it, so that it never lands on one above. One that lies in a fade is moved to the best free
// PRBs. Without a grant, a retransmission stays where it is.
func (s *Scheduler) placeRetransmissions(sf *subframe, processes []*harqProcess) {
	slices.SortFunc(processes, func(p, q *harqProcess) int { return p.Params.First - q.Params.First })
	low := s.carrier.PUSCH.First
	high := s.carrier.PUSCH.End() // where those begin that lie packed against the top of the band
	for i := len(processes) - 1; i >= 0 && processes[i].Params.End() == high; i-- {
		high = processes[i].Params.First
	}
	mode := s.Config.ULHARQ.Mode
	s.faded = s.faded[:0]
	for _, p := range processes {
		if mode != harq.NonAdaptive && s.fadedNow(sf, p) {
			sf.free.take(p.Params.Allocation) // until it is known where all the others lie
			s.faded = append(s.faded, p)
			low = p.Params.End()
			continue
		}
		cuts := p.Params.First > low && p.Params.First < high
		packed := pusch.Allocation{First: low, PRBs: p.Params.PRBs}
		if s.inFade(p.ue, packed) {
			packed = p.Params.Allocation
		}
		s.order(sf, p, packed, cuts && packed != p.Params.Allocation)
		low = p.Params.End()
	}
	for _, p := range s.faded {
		sf.free.release(p.Params.Allocation)
		better, _ := s.place(sf, p.ue, p.Params.PRBs)
		s.order(sf, p, better, better != p.Params.Allocation)
	}
}

// fadedNow reports whether a retransmission should leave its PRBs for the sake of the channel.
func (s *Scheduler) fadedNow(sf *subframe, p *harqProcess) bool {
	s.renewSounding(p.ue, sf)
	return s.inFade(p.ue, p.Params.Allocation)
}

// order sends a grant for other PRBs where the mode calls for one and the PDCCH has room, and otherwise a NACK.
func (s *Scheduler) order(sf *subframe, p *harqProcess, prbs pusch.Allocation, worthMoving bool) {
	mode := s.Config.ULHARQ.Mode
	granted := false
	if mode == harq.AlwaysGrant || mode == harq.Adaptive && worthMoving {
		granted = s.grantRetransmission(sf, p, prbs)
	}
	if !granted {
		s.orderByNACK(sf, p)
	}
}

// orderByNACK has the UE retransmit on the same PRBs.
func (s *Scheduler) orderByNACK(sf *subframe, p *harqProcess) {
	s.answerLastOccasion(sf, p, harq.NACK)
	p.Ordered(p.Params.Allocation)
	s.awaitBlock(sf, p, pusch.Allocation{}, csi.Request{})
}

// grantOrSuspend finds new PRBs for a block. If there is no room for it or its grant, the process waits for its next occasion.
func (s *Scheduler) grantOrSuspend(sf *subframe, p *harqProcess) {
	prbs, ok := s.place(sf, p.ue, p.Params.PRBs)
	if ok && s.grantRetransmission(sf, p, prbs) {
		return
	}
	s.answerLastOccasion(sf, p, p.unlessGranted)
	p.Suspend()
	s.undecided[sf.process] = append(s.undecided[sf.process], p)
}

// grantRetransmission orders a block again, on the given PRBs. It reports whether the control channels had room.
func (s *Scheduler) grantRetransmission(sf *subframe, p *harqProcess, prbs pusch.Allocation) bool {
	policy := &s.Config.ULHARQ
	old := p.Params.Allocation
	g := air.Grant{Retransmission: p.EverDetected()}
	g.Params = p.Params
	g.Allocation = prbs
	g.NDI = p.NDI
	// A retransmission that stays put keeps its PHICH if it can: a UE that missed the grant would go on reading that.
	held := control.NoPHICH
	if p.ReadsPHICH() && prbs == old {
		held = p.phich
	}
	candidate, ok := s.findPDCCH(sf, p.ue)
	if !ok {
		return false
	}
	phich, ok := s.sendGrant(sf, &g, &candidate, held)
	if !ok {
		return false
	}
	s.answerLastOccasion(sf, p, policy.BesideGrant())
	if !p.EverDetected() {
		p.mark = p.ue.buffer.markLatest(p.Params.MCS) // the UE has yet to fill the block
	}
	var alsoListenOn pusch.Allocation
	if p.ReadsPHICH() && policy.ListenOnOld {
		alsoListenOn = old
	} else if p.ReadsPHICH() && phich != p.phich {
		sf.phichs.Release(p.phich)
	}
	p.oldPHICH = p.phich
	p.phich = phich
	p.Ordered(prbs)
	s.awaitBlock(sf, p, alsoListenOn, csi.Request{})
	return true
}

// answerLastOccasion sends a PHICH, unless nothing was awaited at that occasion. It must come before the process moves
// on to its next occasion, which may have another resource.
func (s *Scheduler) answerLastOccasion(sf *subframe, p *harqProcess, signal harq.Signal) {
	if signal != harq.Silence && !p.Suspended() {
		s.Out.PHICHs = append(s.Out.PHICHs, air.PHICH{UE: p.ue.RRC.Index, Subframe: sf.index, Resource: p.phich, NACK: signal == harq.NACK})
	}
}

// awaitBlock books the PRBs of a process's next transmission.
func (s *Scheduler) awaitBlock(sf *subframe, p *harqProcess, old pusch.Allocation, request csi.Request) {
	s.await(sf, p.ue, air.AwaitedPUSCH{Params: p.Params, Old: old, Buffer: &p.buffer}, request)
}
