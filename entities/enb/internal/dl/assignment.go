package dl

import (
	"netsim/internal/air"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/tbs"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// admit starts an assignment, with no RBGs yet, if its feedback and its DCI both find room. A refusal uses no resource up.
func (s *Scheduler) admit(t tti.Index, k *carrier, u *UE, process int) bool {
	room, refusal, ok := s.Agenda.FindRoom(s.Agenda.FindOrAdd(u.UE, k.feedbackAt), k.index)
	if !ok {
		if u.pucchRefusedAt != t {
			s.Air.Count(refusal, u.RRC.Index, k.index, 1)
		}
		u.pucchRefusedAt = t
		return false
	}
	pucchCCEs := 1
	if k.index == rrc.PCell {
		pucchCCEs = u.RRC.PUCCH.ImplicitSpan(k.feedbackAt) // a second resource needs a second CCE
	}
	candidate, ok := s.PDCCH.ForAssignment(u.UE, k.index, t, pucchCCEs)
	if !ok {
		s.Air.Count(air.DLBlocked, u.RRC.Index, k.index, 1)
		return false
	}
	room.Take()
	candidate.Take()
	u.cells[k.index].assignedAt = t
	s.AddAssignment(u.UE, k.index, &candidate).Process = uint8(process)
	return true
}

// transmit puts the process's blocks on an assignment that has its RBGs, and enters it in its feedback window.
// An idle codeword takes new data if the rank allows.
func (s *Scheduler) transmit(t tti.Index, k *carrier, u *UE) {
	dci := s.Assignment(u.UE, k.index)
	process := u.cells[k.index].harq.process(int(dci.Process))
	awaited := uci.Insert(&s.Agenda.Find(u.UE, k.feedbackAt).UCI.DCIs, t, uint8(k.index))
	awaited.CCE = uint8(dci.CCE)
	awaited.Process = dci.Process

	var link adaptation
	newBlocks := 0
	for cw := range process.codewords {
		w, other := &process.codewords[cw], &process.codewords[1-cw]
		retransmission := !w.Idle()
		switch {
		case retransmission:
			dci.Codewords[cw] = w.SendAgain()
		case u.backlog > 0 && (other.Idle() || s.Channel(u.UE, k.index, t).Rank == 2):
			if newBlocks == 0 {
				link = s.adaptToSend(k, u, &dci.Assignment)
			}
			s.buildBlock(t, u, w, link.mcs)
			dci.Codewords[cw] = w.SendNew(link.mcs)
			w.basis = link.basis
			newBlocks++
		default:
			continue
		}
		dci.Blocks[cw] = air.Block{PDU: &w.pdu, Retransmission: retransmission}
		dci.Rank++ // each codeword has one layer
		awaited.Answers[cw] = uci.DTX
	}
	if newBlocks > 0 {
		process.res = dci.PRBs * k.dataREs
		s.queue.Serve(&u.service, newBlocks*link.promisedBits, process.res)
	}
}

// buildBlock fills a codeword's buffer with new data. SCells that have lapsed are woken for data that one block
// cannot hold.
func (s *Scheduler) buildBlock(t tti.Index, u *UE, w *codeword, mcs tbs.MCS) {
	bytes := mcs.Bytes()
	activate := u.SCells.Lapsed(t) && !u.activating && u.backlog > bytes && bytes > mac.ActivationBytes
	if activate {
		u.activating = true
		bytes -= mac.ActivationBytes
		s.Air.Count(air.Activation, u.RRC.Index, 0, 1)
	}
	u.mux.Build(t, bytes, &w.pdu)
	w.pdu.Activation = activate
	w.firstAt = t
	s.onBacklog(u)
}
