package dl

import (
	"netsim/internal/lte/harq"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/num/bitset"
	"netsim/internal/tti"
)

// harqEntity is the processes of asynchronous HARQ on one serving cell.
type harqEntity struct {
	size      int
	busy      bitset.Set
	processes []harqProcess // made on first use
}

// harqProcess is busy while either codeword has a block.
type harqProcess struct {
	codewords [2]codeword
	res       int // of the allocation for which its newest block was sized
}

type codeword struct {
	harq.DLSender
	firstAt tti.Index // the subframe of the block's first transmission
	basis   basis
	pdu     mac.PDU
}

func (e *harqEntity) full() bool          { return e.firstFree() == e.size }
func (e *harqEntity) firstFree() int      { return e.busy.FirstMissing() }
func (e *harqEntity) occupy(process int)  { e.busy.Add(process) }
func (e *harqEntity) release(process int) { e.busy.Remove(process) }

func (e *harqEntity) process(id int) *harqProcess {
	if e.processes == nil {
		e.processes = make([]harqProcess, e.size)
	}
	return &e.processes[id]
}

// blocks counts those that the process holds.
func (p *harqProcess) blocks() (n int) {
	for cw := range p.codewords {
		if !p.codewords[cw].Idle() {
			n++
		}
	}
	return n
}

// InFlight counts the blocks that the UE's HARQ entities hold.
func (u *UE) InFlight() (blocks int) {
	for i := range u.cells {
		for p := range u.cells[i].harq.processes {
			blocks += u.cells[i].harq.processes[p].blocks()
		}
	}
	return blocks
}

// OnHARQFeedback acts, in subframe t, on the answers that the eNB has read for one assignment. dtxIsNACK says that the UE most likely
// withheld a NACK.
func (s *Scheduler) OnHARQFeedback(t tti.Index, u *UE, d *uci.DCI, dtxIsNACK bool) {
	carrier, id := int(d.Carrier), int(d.Process)
	cell := &u.cells[carrier]
	process := cell.harq.process(id)
	for cw, answer := range d.Answers {
		if answer == uci.Unused {
			continue
		}
		w := &process.codewords[cw]
		if w.Transmissions() == 1 && (answer == uci.ACK || answer == uci.NACK || dtxIsNACK) {
			s.learn(t, u, carrier, &w.basis, answer != uci.ACK)
		}
		switch w.OnFeedback(answer, s.Config.DLHARQ) {
		case harq.Finish:
			u.onACK(d, w)
		case harq.GiveUp:
			s.onGivenUp(u, carrier, id, cw)
		}
	}
	if process.blocks() == 0 {
		cell.harq.release(id)
		return
	}
	k := &s.carriers[carrier]
	k.waiting = append(k.waiting, retransmission{u, id})
}

// onACK keeps the eNB's copy of the UE's SCell timers. Only an ACK shows that the UE's own were restarted.
func (u *UE) onACK(d *uci.DCI, w *codeword) {
	u.SCells.Restart(int(d.Carrier), d.Subframe)
	if w.pdu.Activation {
		u.SCells.Activate(w.firstAt, d.Subframe)
		u.activating = false
	}
}

func (s *Scheduler) onGivenUp(u *UE, carrier, process, cw int) {
	s.Air.GaveUp(u.RRC.Index, carrier, uint8(process), cw)
	if u.cells[carrier].harq.process(process).codewords[cw].pdu.Activation {
		u.activating = false
	}
}

// flush empties a process of an SCell that has been deactivated (36.321 5.13).
func (s *Scheduler) flush(u *UE, carrier, process int) {
	entity := &u.cells[carrier].harq
	for cw := range entity.process(process).codewords {
		if w := &entity.process(process).codewords[cw]; !w.Idle() {
			w.Flush()
			s.onGivenUp(u, carrier, process, cw)
		}
	}
	entity.release(process)
}
