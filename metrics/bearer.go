package metrics

import (
	"cmp"
	"math"
	"time"

	"netsim/internal/air"
	"netsim/internal/mac"
	"netsim/internal/rlc"
	"netsim/sim"
	"netsim/traffic"
)

// bearer observes one direction of one UE, from RLC up.
type bearer struct {
	cell      *cell
	direction direction
	counts    Counts
	bytes     Bytes
	measured  int64 // bytes delivered after the warm-up
	dropped   bool  // some were dropped since then

	lost    map[int]cause // why HARQ has not delivered an RLC sequence number
	skipped cause         // that of the first PDU that UM did without, since it last lost bytes
	last    cause         // of the latest loss of bytes

	user  *user
	queue Queue
	model string
	late  mean // of VoIP packets

	groupIndex int
}

// Bearer is told what happens above HARQ in one direction of one UE.
type Bearer interface {
	traffic.Observer
	rlc.Observer
	// Watch gives it the queue to ask at the end of the run.
	Watch(Queue)
}

// Queue is what is left of a bearer's traffic.
type Queue interface {
	Pending() int64
	Unfinished(yield func(traffic.Flow))
}

func (b *bearer) Watch(q Queue) { b.queue = q }

func (b *bearer) Offered(bytes int64) {
	b.bytes.Offered += bytes
	b.checkBytes(bytes, 0, 0)
	b.cell.backlog[b.direction] += bytes
}

func (b *bearer) Delivered(bytes int64) {
	b.bytes.Delivered += bytes
	b.checkBytes(0, bytes, 0)
	b.measured += bytes
	b.cell.delivered[b.direction] += bytes
	b.cell.bytes[b.direction] += bytes
	b.cell.backlog[b.direction] -= bytes
}

func (b *bearer) Overflowed(bytes int64) { b.drop(bytes, fullQueue) }

func (b *bearer) Lost(bytes int64) {
	b.last = cmp.Or(b.skipped, b.last, spuriousTimer)
	b.skipped = noCause
	b.drop(bytes, b.last)
}

func (b *bearer) drop(bytes int64, why cause) {
	b.bytes.Dropped += bytes
	b.checkBytes(0, 0, bytes)
	b.dropped = true
	b.cell.backlog[b.direction] -= bytes
	b.cell.ledger.add(b.direction, droppedBytes, why, bytes, 0)
	b.trace(bytesDropped, -1, bytes, why)
}

// rlcPDUs are those of a block, all of which belong to the UE's one bearer.
func rlcPDUs(block *mac.PDU) []rlc.PDU { return block.Channels[mac.DefaultBearer].PDUs }

// snList is the sequence numbers of a block's RLC PDUs.
type snList struct {
	all   []int
	first [1]int // the memory of all until a block has more than one, which is rare
}

func (l *snList) set(block *mac.PDU) {
	if l.all == nil {
		l.all = l.first[:]
	}
	l.all = l.all[:0]
	pdus := rlcPDUs(block)
	for i := range pdus {
		l.all = append(l.all, pdus[i].SN)
	}
}

// blame notes why a PDU has not arrived.
func (b *bearer) blame(sn int, why cause) {
	if b.lost == nil {
		b.lost = map[int]cause{}
	}
	b.lost[sn] = why
}

func (b *bearer) absolve(sn int) {
	if len(b.lost) > 0 { // saves a call for nearly every PDU
		delete(b.lost, sn)
	}
}

// blamed uses up the note on a PDU. With none, HARQ had not lost it and RLC was too quick.
func (b *bearer) blamed(sn int) cause {
	why := cmp.Or(b.lost[sn], spuriousTimer)
	b.absolve(sn)
	return why
}

// started forgets what was noted of an earlier PDU that had the number of a block's new one.
func (b *bearer) started(block *mac.PDU) {
	b.counts.TransportBlocks++
	if pdus := rlcPDUs(block); len(b.lost) > 0 && len(pdus) > 0 && pdus[len(pdus)-1].New {
		b.absolve(pdus[len(pdus)-1].SN)
	}
}

func (b *bearer) retransmitted(why cause, needless bool, halfPRBs int) {
	b.counts.HARQRetransmissions++
	if needless {
		b.counts.NeedlessRetransmissions++
	}
	b.cell.ledger.add(b.direction, harqLayer, why, 1, halfPRBs)
}

func (b *bearer) Retransmit(sn int) {
	why := b.blamed(sn)
	b.counts.RLCRetransmissions++
	b.cell.ledger.add(b.direction, rlcLayer, why, 1, 0)
	b.trace(retransmitted, sn, -1, why)
}

func (b *bearer) Skipped(sn int) {
	why := b.blamed(sn)
	b.skipped = cmp.Or(b.skipped, why)
	b.trace(skipped, sn, -1, why)
}

func (b *bearer) Failed() {
	b.counts.RLCFailures++
	b.trace(linkFailed, -1, -1, noCause)
}

// FlowEnded dates a delivery to the end of the subframe that was on the air. The UE decodes at
// that subframe's start, and the eNB some subframes later.
func (b *bearer) FlowEnded(f traffic.Flow) {
	end := b.cell.sim.Now() + time.Millisecond
	if b.direction == ul {
		end -= air.Subframe.Start(air.DecodingDelay)
	}
	if f.Dropped > 0 {
		b.flow(f, dropped, end)
	} else {
		b.flow(f, completed, end)
	}
}

func (b *bearer) flow(f traffic.Flow, status flowStatus, end sim.Time) {
	r, u := b.cell.Recorder, &b.user.row
	if status != unfinished {
		b.user.leftAt = end
	}
	if !r.measuring {
		return
	}
	row := &r.flow
	*row = flowRow{
		u.Cell, u.UE, u.Group, b.direction, status, f.Arrival.Seconds(), f.Size, f.Delivered, f.Dropped, math.NaN(), 0,
	}
	if f.Dropped == 0 && f.Delivered > 0 {
		row.ThroughputMbps = mbps(f.Delivered, end-f.Arrival)
	}
	if status == completed {
		b.counts.FlowsCompleted++
		row.DelayMS = float64(end-f.Arrival) / float64(time.Millisecond)
		b.checkDelay(row.DelayMS)
	} else {
		b.counts.FlowsUnfinished++
	}
	if status == dropped {
		b.counts.FlowsDropped++
	}
	if late := status == dropped || end-f.Arrival > voiceDelay; b.model == "voip" && (late || status == completed) {
		b.late.count(late)
	}
	r.overall[b.direction].addFlow(row)
	b.user.group.sides[b.direction].addFlow(row)
	if r.flows != nil {
		r.flows.Append(row)
	}
	b.trace(flowEnded, -1, f.Delivered, noCause)
}
