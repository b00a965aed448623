package metrics

import (
	"cmp"

	"netsim/internal/air"
)

type dlProcess [2]dlBlock

// dlBlock is the truth about the block on one codeword of one of the eNB's processes.
type dlBlock struct {
	sns      snList // kept only if the first transmission fails
	firstAt  int64
	received bool
	heard    bool  // the DCI of the latest transmission
	missed   bool  // that DCI, which may also have been displaced
	gathered bool  // the UE's soft buffer holds something of it
	spoiled  bool  // and a false grant has since overwritten that
	fault    cause // why the latest transmission did not end the block
	first    cause // the first such fault
	confused cause // what last put the two sides' NDIs out of step
}

func (c *cell) dlProcess(ue, carrier int, process uint8) *dlProcess {
	return &c.ues[ue].dl[carrier][process]
}

// addDL makes room for a UE's processes on a carrier, when its first DCI comes.
func (c *cell) addDL(u *user, carrier int) {
	if u.dl == nil {
		u.dl = make([][]dlProcess, len(c.carriers))
	}
	u.dl[carrier] = make([]dlProcess, c.cfg.Timing.DLProcesses(carrier))
}

func (c *cell) Assignment(t int64, a *air.SentAssignment, fate air.Fate) {
	u := c.ues[a.UE]
	if a.Carrier >= len(u.dl) || u.dl[a.Carrier] == nil {
		c.addDL(u, a.Carrier)
	}
	p, b, k := &u.dl[a.Carrier][a.Process], &u.bearers[dl], &c.carriers[a.Carrier]
	if fate == air.False {
		for cw := range p {
			p[cw].spoiled = p[cw].gathered
			p[cw].confused = falseGrant
		}
		if c.traces.dl.on(c) {
			c.traceDL(t, a, 0, fate, noCause, false)
		}
		return
	}
	b.counts.DCIsSent++
	k.row.DCIsSent++
	if fate == air.Missed {
		b.counts.DCIsMissed++
		k.row.DCIsMissed++
	}
	k.prbs += int64(a.PRBs)
	k.cces += int64(a.Level)
	c.prbs[dl] += int64(a.PRBs)
	b.checkPRBs(a.PRBs)
	halfPRBs := 2 * a.PRBs // that each codeword is charged with
	if a.Codewords[0].Enabled() && a.Codewords[1].Enabled() {
		halfPRBs = a.PRBs
	}
	for cw := range a.Codewords {
		if !a.Codewords[cw].Enabled() {
			continue
		}
		w := &p[cw]
		block, outcome := a.Blocks[cw].PDU, a.Outcomes[cw]
		if a.Blocks[cw].Retransmission {
			b.retransmitted(w.fault, w.received, halfPRBs)
			k.row.Retransmissions++
			c.current.DL.Retransmissions++
		} else {
			*w = dlBlock{firstAt: t, confused: w.confused, sns: w.sns}
			if outcome != air.Decoded {
				w.sns.set(block)
				b.counts.FirstTransmissionsFailed++
			}
			b.started(block)
			k.row.TransportBlocks++
			if outcome != air.Skipped {
				b.checkFirstTransmission(a.Codewords[cw].MCS, a.PRBs*c.cfg.Carriers[a.Carrier].At(t).DataREs, outcome == air.Failed)
			}
		}
		if c.traces.dl.on(c) {
			c.traceDL(t, a, cw, fate, w.fault, w.received)
		}
		if c.traces.reports.on(c) && !w.received {
			c.tracePDSCHReport(t, a.UE, block, outcome)
		}
		if outcome == air.Decoded && !w.received {
			k.bytes += int64(block.Bytes())
			c.harqDelay[dl].add(float64(t + 1 - w.firstAt))
		}
		w.attempt(fate, outcome, c.sc.Errors.PDSCH.Word != "")
	}
}

// attempt finds what, if anything, kept a transmission from being acknowledged by the UE.
func (w *dlBlock) attempt(fate air.Fate, outcome air.Outcome, combining bool) {
	w.heard = fate == air.Heard
	w.missed = fate == air.Missed
	w.fault = noCause
	switch {
	case fate == air.Missed:
		w.fault = missedGrant
	case fate == air.Displaced:
		w.fault = falseGrant
	case outcome == air.Decoded:
		w.received = true
	case outcome == air.Skipped && w.received:
	case outcome != air.Failed:
		w.fault = cmp.Or(w.confused, missedGrant)
	case w.spoiled && (combining || w.received):
		w.fault = falseGrant
	default:
		w.fault = dataChannel
	}
	if w.heard {
		w.gathered = true
		w.spoiled = false
	}
	w.first = cmp.Or(w.first, w.fault)
}

func (c *cell) GaveUp(ue, carrier int, process uint8, codeword int) {
	c.summary.DLBlocksGivenUp++
	w := &c.dlProcess(ue, carrier, process)[codeword]
	c.closed(ue, w, w.first)
}

// closed ends a block. If the UE does not have it, RLC will have to make up for that.
func (c *cell) closed(ue int, w *dlBlock, why cause) {
	if !w.gathered {
		w.confused = why
	}
	w.gathered = false
	if w.received {
		return
	}
	b := &c.ues[ue].bearers[dl]
	b.counts.BlocksLost++
	for _, sn := range w.sns.all {
		b.blame(sn, why)
	}
}
