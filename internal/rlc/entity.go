// Package rlc is radio link control (36.322), in acknowledged and unacknowledged mode.
//
// It has no clock: time is a subframe number that the caller passes in. It moves no data
// either. A bearer carries a stream of bytes numbered from 0 and cut into SDUs, and a PDU
// is a range of that stream, so the work goes by blocks and not by bytes or SDUs.
package rlc

import "math"

// Config is the same at both ends of a bearer. Times are in subframes.
type Config struct {
	AM              bool
	SNBits          int // 10 or 16
	TReordering     int
	TStatusProhibit int
	TPollRetransmit int
	PollPDU         int
	PollBytes       int64
	MaxRetx         int
	Framing         Framing
	FreeHeader      bool // one PDU's fixed header and subheader take no room in a block
}

// Source is the queue of SDUs above a sender.
type Source interface {
	// SDUSize is the size of every SDU but the last of a burst, which may be shorter.
	SDUSize() int64
	// Waiting returns what has not been taken yet.
	Waiting() (bytes, sdus int64)
	// Take hands over the fewest SDUs that hold want bytes, or the rest of the first
	// burst if that is less. It returns zeros if nothing waits.
	Take(want int64) (bytes, sdus int64)
}

// Sink is told the fate of each byte of the stream, once and in order. A range excludes to,
// and is made of whole SDUs.
type Sink interface {
	Deliver(from, to int64)
	Lose(from, to int64)
}

// Observer is told of what goes wrong. It must not call the entity.
type Observer interface {
	// Retransmit reports that a PDU, or a part of it, has been queued again.
	Retransmit(sn int)
	// Skipped reports a PDU that a UM receiver did without, just before the sink hears of the loss.
	Skipped(sn int)
	// Failed reports that a PDU has reached MaxRetx. The sender sends no data until Reset.
	Failed()
}

const (
	never      = math.MaxInt64 // the deadline of a timer that is not running
	maxBacklog = 1 << 30
)

// Entity is one end of a bearer: the sender of one direction and the receiver of the other.
type Entity struct {
	*Profile
	epoch int // resets so far
	tx    sender
	rx    receiver
}

// Profile is what entities of one configuration share.
type Profile struct {
	Config
	format
}

// NewProfile panics if the sequence numbers have neither 10 nor 16 bits.
func NewProfile(cfg Config) *Profile { return &Profile{cfg, newFormat(cfg.SNBits)} }

// New returns an entity that sends what src holds and delivers to sink what its peer sends.
func New(p *Profile, src Source, sink Sink, obs Observer) *Entity {
	return &Entity{
		Profile: p,
		tx:      sender{Profile: p, obs: obs, stream: newStream(src), pollAt: never},
		rx:      receiver{Profile: p, obs: obs, sink: sink, reorderAt: never, statusAt: never},
	}
}

// OnFailure sets the indication to RRC that a PDU has reached MaxRetx (5.2.1). It must not call the entity.
func (e *Entity) OnFailure(indicate func()) { e.tx.onFailure = indicate }

// Backlog returns the bytes worth sending now, headers included and at most 1<<30: a block
// of that size takes them all. Data that waits for the window or for a reset is left out.
func (e *Entity) Backlog() int {
	bytes := e.tx.backlog()
	if e.rx.statusDue {
		bytes += e.Framing.framed(e.rx.statusEstimate())
	}
	return int(min(bytes, maxBacklog))
}

// Fill makes p the contents of a transport block of size bytes: a status report, then
// retransmissions, then new data (5.1.3.1.1).
func (e *Entity) Fill(now int64, size int, p *Payload) {
	if e.FreeHeader {
		size += int(e.Framing.Subheader + e.header)
	}
	p.clear(int64(size), e.epoch, &e.Framing)
	if e.rx.statusDue {
		e.rx.report(now, p)
	}
	e.tx.fill(now, p)
}

// Receive takes a block from the peer. Blocks may come in any order and more than once;
// those filled before the last reset are ignored. It keeps no reference to p, and reports
// whether Backlog or Stalled may have changed.
func (e *Entity) Receive(now int64, p *Payload) bool {
	if p.epoch != e.epoch {
		return false
	}
	if p.hasStatus {
		e.tx.receiveStatus(now, &p.status)
	}
	for i := range p.PDUs {
		if e.AM {
			e.rx.receiveAM(now, &p.PDUs[i])
		} else {
			e.rx.receiveUM(now, &p.PDUs[i])
		}
	}
	return p.hasStatus || e.rx.statusDue
}

// LocalNACK takes a block of this entity's that HARQ has given up. In AM, its PDUs are
// treated as if the peer had NACKed them.
func (e *Entity) LocalNACK(_ int64, p *Payload) {
	if !e.AM || p.epoch != e.epoch {
		return
	}
	counted := int64(none) // see queueRetransmission
	for i := range p.PDUs {
		e.tx.queueRetransmission(p.PDUs[i].span, &counted)
	}
}

// Deadline returns the subframe from which Expire has work to do, or math.MaxInt64.
// Any call that changes the entity may move it.
func (e *Entity) Deadline() int64 { return min(e.tx.pollAt, e.rx.reorderAt, e.rx.statusAt) }

// Expire acts on the timers that have run out by now, after which Deadline is later than now.
func (e *Entity) Expire(now int64) {
	if e.tx.pollAt <= now {
		e.tx.pollExpired()
	}
	for e.rx.reorderAt <= now { // a t-Reordering of 0 may start again
		if e.AM {
			e.rx.reorderingExpiredAM(now)
		} else {
			e.rx.reorderingExpiredUM(now)
		}
	}
	if e.rx.statusAt <= now {
		e.rx.triggerStatus(now)
	}
}

// Stalled reports whether new data waits only because the window is full.
func (e *Entity) Stalled() bool { return e.tx.windowFull() && !e.tx.failed && e.tx.stream.hasUnsent() }

// Reset re-establishes both ends of an AM bearer at once (5.4). As under PDCP, each sender goes
// back to its first unacknowledged SDU, and each receiver drops what it has delivered before.
// A UM bearer cannot fail, and is left as it is.
func Reset(a, b *Entity) {
	if !a.AM {
		return
	}
	for _, e := range [...]*Entity{a, b} {
		e.epoch++
		e.tx.reset()
		e.rx.reset()
	}
}

// InFlight returns the bytes that sender has taken from its source and that receiver has
// neither delivered nor declared lost.
func InFlight(sender, receiver *Entity) int64 { return sender.tx.stream.taken - receiver.rx.settled }
