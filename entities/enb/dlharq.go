package enb

import (
	"math/bits"

	"netsim/internal/air"
	"netsim/internal/lte/uci"
	"netsim/internal/lte/ulharq"
	"netsim/internal/radio/amc"
)

// dlProcess is a process of asynchronous HARQ. It is busy while either codeword has a block.
type dlProcess struct {
	res    int // of the allocation for which its newest block was sized
	words  [2]dlWord
	blocks [2]air.Block
}

type dlWord struct {
	amc.MCS
	firstAt  int64
	sent     int32 // transmissions so far; 0 if there is no block
	ndi      bool
	activate bool // as in the block
	rv       uint8
}

type repeat struct {
	client  *client
	process int
}

// retransmit serves each carrier's waiting blocks, oldest first.
func (e *ENB) retransmit(t int64) {
	for i := range e.carriers {
		k := &e.carriers[i]
		if len(k.repeats) == 0 || !e.timing.HasDL(i, t) {
			continue
		}
		e.open(k, t)
		waiting := k.repeats[:0]
		for _, r := range k.repeats {
			if !r.client.scells.Active(i, t) {
				e.flush(r, i)
			} else if !e.repeat(t, k, r) {
				waiting = append(waiting, r)
			}
		}
		k.repeats = waiting
	}
}

// repeat gives a process as many REs as before, where the UE's channel is best.
func (e *ENB) repeat(t int64, k *carrier, r repeat) bool {
	l := &r.client.links[k.index]
	prbs := min(k.PRBs, (l.processes[r.process].res+k.dataREs-1)/k.dataREs)
	if l.assignedAt == t || k.freePRBs() < prbs || !e.admit(t, r.client, k, l, r.process) {
		return false
	}
	a := &e.out.Assignments[l.assignment]
	for a.PRBs < prbs {
		best := k.SubbandOf(bits.TrailingZeros32(k.free))
		for b, cqi := range l.cqi[:k.Subbands] {
			if cqi > l.cqi[best&15] && k.free&k.RBGsOf(b) != 0 {
				best = b
			}
		}
		for rest := k.free & k.RBGsOf(best); rest != 0 && a.PRBs < prbs; rest &= rest - 1 {
			k.give(a, bits.TrailingZeros32(rest))
		}
	}
	k.repeated = append(k.repeated, r.client)
	e.load(t, k, a)
	return true
}

// load puts the process's blocks on an assignment. An idle codeword takes new data if the rank allows.
func (e *ENB) load(t int64, k *carrier, a *air.Assignment) {
	c := e.clients[a.UE]
	l := &c.links[k.index]
	if l.processes == nil {
		l.processes = make([]dlProcess, e.timing.DLProcesses(k.index))
	}
	p, d := &l.processes[a.Process], e.expectAnswer(t, c, k, a)
	var mcs amc.MCS
	promised, served := 0, 0
	for cw := range p.words {
		w, block := &p.words[cw], &p.blocks[cw]
		if w.sent == 0 {
			if c.backlog == 0 || !l.twoLayers && p.words[1-cw].sent > 0 {
				continue
			}
			if mcs.Bits == 0 {
				mcs, promised = e.adapt(k, l, a)
			}
			e.newBlock(t, c, w, block, mcs)
			served += promised
		}
		word := &a.Codewords[cw]
		word.MCS, word.NDI, word.RV, d.Answers[cw] = w.MCS, w.ndi, w.rv, uci.DTX
		word.Load(block, w.sent > 0)
		w.sent++
	}
	if mcs.Bits > 0 {
		p.res = a.PRBs * k.dataREs
		e.dl.serve(&c.dl, served, p.res)
	}
}

func (e *ENB) newBlock(t int64, c *client, w *dlWord, block *air.Block, mcs amc.MCS) {
	size := mcs.Bits >> 3
	w.MCS, w.ndi, w.rv, w.firstAt = mcs, !w.ndi, 0, t
	// SCells are woken for data that one block cannot hold.
	w.activate = c.scells.Lapsed(t) && !c.activating && c.backlog > size && size > air.ActivationBytes
	if block.Activate = w.activate; w.activate {
		c.activating, size = true, size-air.ActivationBytes
		e.air.Observer.Count(air.Activation, c.ID, 0, 1)
	}
	c.rlc.Send(t, size, block)
	if e.noteBacklog(c); c.backlog == 0 {
		e.dl.emptied = append(e.dl.emptied, c)
	}
}

// settle acts on the answers to one DCI. dtxIsNACK says that silence most likely hides a NACK.
func (e *ENB) settle(c *client, d *uci.DCI, dtxIsNACK bool) {
	l := &c.links[d.Carrier]
	r := repeat{c, int(d.Process)}
	p := &l.processes[r.process]
	for cw, answer := range d.Answers {
		if answer == uci.Unused {
			continue
		}
		w := &p.words[cw]
		if w.sent == 1 && e.sc.Errors.PDSCH.Word != "" && (answer >= uci.NACK || dtxIsNACK) {
			e.steer(&l.offset, answer == uci.ACK, l.busy)
		}
		switch {
		case answer == uci.ACK:
			// Only an ACK shows that the UE's own timer was restarted.
			c.scells.Restart(int(d.Carrier), d.Subframe)
			if w.activate {
				c.scells.Activate(w.firstAt, d.Subframe)
			}
			c.finish(w)
		case int(w.sent) >= e.sc.DLHARQ.MaxTransmissions:
			e.giveUp(r, int(d.Carrier), cw)
		case answer != uci.DTX || !e.sc.DLHARQ.RepeatRVOnDTX:
			w.rv = ulharq.NextRV(w.rv)
		}
	}
	if p.words[0].sent+p.words[1].sent == 0 {
		l.busy &^= 1 << (r.process & 15)
	} else {
		e.carriers[d.Carrier].repeats = append(e.carriers[d.Carrier].repeats, r)
	}
}

func (c *client) finish(w *dlWord) {
	w.sent = 0
	if w.activate {
		c.activating = false
	}
}

func (e *ENB) giveUp(r repeat, carrier, cw int) {
	if w := &r.client.links[carrier].processes[r.process].words[cw]; w.sent > 0 {
		e.air.Observer.GaveUp(r.client.ID, carrier, uint8(r.process), cw)
		r.client.finish(w)
	}
}

// flush empties a process of an SCell that has been deactivated (36.321 5.13).
func (e *ENB) flush(r repeat, carrier int) {
	e.giveUp(r, carrier, 0)
	e.giveUp(r, carrier, 1)
	r.client.links[carrier].busy &^= 1 << r.process
}

// InFlight counts the downlink blocks that HARQ holds.
func (e *ENB) InFlight() (blocks int64) {
	for _, c := range e.clients {
		for i := range c.links {
			for p := range c.links[i].processes {
				words := &c.links[i].processes[p].words
				blocks += int64(min(words[0].sent, 1) + min(words[1].sent, 1))
			}
		}
	}
	return blocks
}
