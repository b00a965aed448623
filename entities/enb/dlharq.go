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
	res   int // of the allocation for which its newest block was sized
	words [2]dlWord
}

type dlWord struct {
	amc.MCS
	block   air.Block
	sent    int // transmissions so far; 0 if there is no block
	firstAt int64
	ndi     bool
	rv      uint8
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
		k.open(t)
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
	perPRB := k.Subframes[t%10].DataREs
	prbs := min(k.PRBs, (l.processes[r.process].res+perPRB-1)/perPRB)
	if l.assignedAt == t || k.freePRBs() < prbs {
		return false
	}
	a, ok := e.admit(t, r.client, k, r.process)
	if !ok {
		return false
	}
	for a.PRBs < prbs {
		best := bits.TrailingZeros32(k.free)
		for rest := k.free; rest != 0 && prbs < k.PRBs; rest &= rest - 1 {
			if rbg := bits.TrailingZeros32(rest); l.cqi[k.SubbandOf(rbg)] > l.cqi[k.SubbandOf(best)] {
				best = rbg
			}
		}
		k.give(a, best)
	}
	e.load(t, k, a)
	return true
}

func (k *carrier) freePRBs() int {
	last := int(k.free >> (k.RBGs - 1))
	return (bits.OnesCount32(k.free)-last)*k.RBGSize + last*k.RBGPRBs(k.RBGs-1)
}

// load puts the process's blocks on an assignment. An idle codeword takes new data if the rank allows.
func (e *ENB) load(t int64, k *carrier, a *air.Assignment) {
	c := e.clients[a.UE]
	l := &c.links[k.index]
	if l.processes == nil {
		l.processes = make([]dlProcess, e.timing.DLProcesses(k.index))
	}
	p := &l.processes[a.Process]
	var mcs amc.MCS
	fresh := 0
	for cw := range p.words {
		w := &p.words[cw]
		if w.sent == 0 {
			if c.backlog == 0 || !l.twoLayers && p.words[1-cw].sent > 0 {
				continue
			}
			if mcs.Bits == 0 {
				mcs, p.res = e.adapt(t, k, l, a), a.PRBs*k.Subframes[t%10].DataREs
			}
			e.newBlock(t, c, w, mcs)
			fresh++
		}
		a.Codewords[cw] = air.Codeword{MCS: w.MCS, NDI: w.ndi, RV: w.rv}
		a.Codewords[cw].Load(&w.block, w.sent > 0)
		w.sent++
	}
	if fresh > 0 {
		e.dl.serve(&c.dl, fresh*k.rankedBits(t, l, a), e.scheduler)
		e.dl.charge(&c.dl, p.res)
	}
}

func (e *ENB) newBlock(t int64, c *client, w *dlWord, mcs amc.MCS) {
	w.MCS, w.ndi, w.rv, w.firstAt = mcs, !w.ndi, 0, t
	size := mcs.Bits / 8
	// SCells are woken for data that one block cannot hold.
	w.block.Activate = !c.activating && c.backlog > size && size > air.ActivationBytes && c.scells.Lapsed(t)
	if w.block.Activate {
		c.activating, size = true, size-air.ActivationBytes
		e.air.Observer.Count(air.Activation, c.ID, 0, 1)
	}
	c.rlc.Send(t, size, &w.block)
	c.backlog = c.rlc.Backlog()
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
			l.offset.update(answer == uci.ACK, e.sc.Radio.BLERTarget)
		}
		switch {
		case answer == uci.ACK:
			// Only an ACK shows that the UE's own timer was restarted.
			c.scells.Restart(int(d.Carrier), d.Subframe)
			if w.block.Activate {
				c.scells.Activate(w.firstAt, d.Subframe)
			}
			c.finish(w)
		case w.sent >= e.sc.DLHARQ.MaxTransmissions:
			e.giveUp(r, int(d.Carrier), cw)
		case answer != uci.DTX || !e.sc.DLHARQ.RepeatRVOnDTX:
			w.rv = ulharq.NextRV(w.rv)
		}
	}
	if p.words[0].sent+p.words[1].sent == 0 {
		l.busy &^= 1 << r.process
	} else {
		e.carriers[d.Carrier].repeats = append(e.carriers[d.Carrier].repeats, r)
	}
}

func (c *client) finish(w *dlWord) {
	w.sent = 0
	if w.block.Activate {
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
