package traffic

import (
	"fmt"
	"reflect"

	"netsim/sim"
)

// Flow is one file, burst or packet. It has ended when all of it has arrived, and Delivered and
// Dropped add up to Size.
type Flow struct {
	Arrival   sim.Time
	Size      int64 // in bytes, like Delivered and Dropped
	Delivered int64
	Dropped   int64 // by a full queue, or lost on the way
}

// Observer is told what becomes of the bytes of a queue. It must not call the queue.
type Observer interface {
	Offered(bytes int64)
	Overflowed(bytes int64) // offered, but the queue was full
	Delivered(bytes int64)
	Lost(bytes int64) // sent, but the receiver has given them up
	FlowEnded(Flow)
}

// QueueMemory returns about how many bytes a queue takes at most while so many flows wait in it.
func QueueMemory(flows float64) float64 {
	const slack = 2.5 // up to half of a slice's flows have ended, and it grows by a quarter
	return slack * flows * float64(reflect.TypeFor[admitted]().Size())
}

// Queue is the stream of bytes above one RLC bearer, at both of its ends. The bytes that it
// admits are numbered from 0. The sender takes SDUs with SDUSize, Waiting and Take, and the
// receiver reports on them with Deliver and Lose.
type Queue struct {
	unsent     int64 // bytes that are admitted and not taken
	unsentSDUs int64
	endless    bool  // a full buffer, which has no flows
	taken      int64 // all bytes before it are with the sender
	settled    int64 // all bytes before it are delivered or lost

	flows   []admitted
	oldest  int  // the first of flows that has not ended
	sending int  // the first of flows that has unsent bytes
	growing bool // the last of flows has not fully arrived
	refused Flow // an arriving flow, until a byte of it is admitted

	// Bytes are settled in order, so only the oldest flow has any that are delivered or lost.
	oldestFrom, oldestLost int64

	unreported bool   // the only flow is a stream without end
	afterFlow  func() // if not nil, called when a flow has ended

	sduSize, limit int64

	sim  *sim.Simulation
	obs  Observer
	wake func()
}

// admitted is a flow in the stream, where it begins at the end of the one before. Millions may wait, so it is small.
type admitted struct {
	arrival    sim.Time
	to         int64 // the end of its bytes
	overflowed int64 // its bytes that found the queue full
}

// from returns where the ith of flows begins.
func (q *Queue) from(i int) int64 {
	if i == q.oldest {
		return q.oldestFrom
	}
	return q.flows[i-1].to
}

// flow returns the account of the ith of flows.
func (q *Queue) flow(i int) Flow {
	a := &q.flows[i]
	f := Flow{Arrival: a.arrival, Size: a.to - q.from(i) + a.overflowed, Dropped: a.overflowed}
	if i == q.oldest {
		f.Delivered = q.settled - q.oldestFrom - q.oldestLost
		f.Dropped += q.oldestLost
	}
	return f
}

// endOldest ends the oldest flow, all of whose bytes are settled.
func (q *Queue) endOldest() {
	f := q.flow(q.oldest)
	q.oldest++
	q.oldestFrom = q.settled
	q.oldestLost = 0
	q.end(f)
}

// sdus returns how many SDUs it takes to hold some bytes.
func (q *Queue) sdus(bytes int64) int64 { return (bytes + q.sduSize - 1) / q.sduSize }

// SDUSize returns the size of every SDU but the last of a flow, which may be shorter.
func (q *Queue) SDUSize() int64 { return q.sduSize }

// Waiting returns what the sender can take. For a full buffer that is more than any block holds.
func (q *Queue) Waiting() (bytes, sdus int64) {
	if q.endless {
		const plenty = 1 << 32
		return plenty * q.sduSize, plenty
	}
	return q.unsent, q.unsentSDUs
}

// Take hands the sender the fewest SDUs that hold want bytes, or the rest of the first flow
// if that is less. A full buffer offers its SDUs only now.
func (q *Queue) Take(want int64) (bytes, sdus int64) {
	switch {
	case q.endless:
		sdus = q.sdus(want)
		bytes = sdus * q.sduSize
		q.obs.Offered(bytes)
	case q.unsent > 0:
		rest := q.flows[q.sending].to - q.taken
		sdus = q.sdus(min(want, rest))
		bytes = min(sdus*q.sduSize, rest)
		if bytes == rest {
			q.sending++
		}
		q.unsent -= bytes
		q.unsentSDUs -= sdus
	}
	q.taken += bytes
	return bytes, sdus
}

// Deliver records that the bytes from from up to to have reached the far end. It panics unless
// they are whole SDUs that have been taken, and directly follow those last delivered or lost.
func (q *Queue) Deliver(from, to int64) {
	q.check(from, to)
	q.obs.Delivered(to - from)
	q.settle(to, true)
}

// Lose records that the bytes from from up to to will never arrive. It panics as Deliver does.
func (q *Queue) Lose(from, to int64) {
	q.check(from, to)
	q.obs.Lost(to - from)
	q.settle(to, false)
}

func (q *Queue) check(from, to int64) {
	if from != q.settled || to <= from || to > q.taken || !q.isBoundary(to) {
		panic(fmt.Sprintf("traffic: bytes %d to %d are not the next whole SDUs: %d are settled and %d sent",
			from, to, q.settled, q.taken))
	}
}

// isBoundary reports whether an SDU that is taken and not settled ends at a position in the stream.
func (q *Queue) isBoundary(at int64) bool {
	if q.endless {
		return at%q.sduSize == 0
	}
	i := q.oldest
	for q.flows[i].to < at {
		i++
	}
	return at == q.flows[i].to || (at-q.from(i))%q.sduSize == 0
}

// settle shares out the bytes up to to among their flows.
func (q *Queue) settle(to int64, delivered bool) {
	for !q.endless && q.settled < to {
		f := &q.flows[q.oldest]
		bytes := min(to, f.to) - q.settled
		if !delivered {
			q.oldestLost += bytes
		}
		q.settled += bytes
		stillArriving := q.growing && q.oldest == len(q.flows)-1
		if q.settled == f.to && !stillArriving {
			q.endOldest()
		}
	}
	q.settled = to
}

// Unsent returns the bytes that were admitted and that the sender has not taken.
func (q *Queue) Unsent() int64 { return q.unsent }

// Unfinished calls yield for each flow that has not ended, oldest first.
func (q *Queue) Unfinished(yield func(Flow)) {
	if q.unreported {
		return
	}
	for i := q.oldest; i < len(q.flows); i++ {
		yield(q.flow(i))
	}
	if q.refused.Size > 0 {
		yield(q.refused)
	}
}
