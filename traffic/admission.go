package traffic

import (
	"slices"

	"netsim/sim"
)

// saturate makes the queue a full buffer.
func (q *Queue) saturate() {
	q.endless = true
	q.wake()
}

// Offer adds a file now, and calls wake if any of it is admitted. If none is, its flow ends at once.
func (q *Queue) Offer(bytes int64) { q.arrive(q.sim.Now(), bytes) }

// arrive offers a whole flow.
func (q *Queue) arrive(now sim.Time, size int64) { q.grow(now, size, true) }

// grow offers the next part of a flow, and admits its first SDUs as far as they fit. Every part
// but the last must be whole SDUs.
func (q *Queue) grow(now sim.Time, size int64, last bool) {
	q.obs.Offered(size)
	bytes := size // those admitted
	if room := q.limit - q.unsent; bytes > room {
		bytes = room - room%q.sduSize
	}
	if bytes < size {
		q.obs.Overflowed(size - bytes)
	}
	if !q.growing {
		if q.refused.Size == 0 {
			q.refused.Arrival = now
		}
		if bytes == 0 {
			q.refuse(size, last)
			return
		}
		q.admit()
	}
	newest := len(q.flows) - 1
	f := &q.flows[newest]
	f.overflowed += size - bytes
	f.to += bytes
	q.growing = !last
	switch {
	case bytes > 0:
		q.sending = min(q.sending, newest)
		q.unsent += bytes
		q.unsentSDUs += q.sdus(bytes)
		q.wake()
	case last && f.to == q.settled: // the last part was dropped, and all before it is delivered or lost
		q.endOldest()
	}
}

// refuse drops a part of a flow that has no byte in the stream.
func (q *Queue) refuse(size int64, last bool) {
	q.refused.Size += size
	q.refused.Dropped += size
	if last {
		q.end(q.refused)
		q.refused = Flow{}
	}
}

// admit appends the arriving flow to the stream, with no bytes yet. What was dropped of it so far
// stays on its account.
func (q *Queue) admit() {
	if 2*q.oldest >= len(q.flows) { // half of the flows have ended, so reuse their memory
		q.flows = slices.Delete(q.flows, 0, q.oldest)
		q.sending -= q.oldest
		q.oldest = 0
	}
	q.flows = append(q.flows, admitted{arrival: q.refused.Arrival, to: q.taken + q.unsent, overflowed: q.refused.Dropped})
	q.refused = Flow{}
}

// end reports a flow that has ended.
func (q *Queue) end(f Flow) {
	q.obs.FlowEnded(f)
	if q.afterFlow != nil {
		q.afterFlow()
	}
}
