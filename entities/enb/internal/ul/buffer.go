package ul

import (
	"slices"

	"netsim/internal/lte/tbs"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// blockOverhead is the bytes that are allowed for in each block: a BSR, and the headers of one more RLC PDU.
const blockOverhead = mac.BSRBytes + 4

// bufferEstimate is the eNB's idea of a UE's buffer, from its scheduling requests (SR) and buffer status reports (BSR).
//
// A BSR is out of date by all that was granted after the block that brought it. So each block has a mark, which is the
// bytes that had been granted up to and including it.
type bufferEstimate struct {
	bytes     int  // believed to wait, beyond those granted
	pendingSR bool // an SR has had no grant yet

	granted    mark // of the latest grant
	newestBSR  mark // of the latest block that was decoded with a BSR
	newestFull mark // of the latest block that was decoded without one
}

type mark int64

// onSR makes sure of a small grant.
func (b *bufferEstimate) onSR(grantBytes int) {
	b.pendingSR = true
	b.bytes = max(b.bytes, grantBytes)
}

// onGrant takes a new block off the estimate, and returns its mark.
func (b *bufferEstimate) onGrant(mcs tbs.MCS) mark {
	b.pendingSR = false
	b.bytes = max(0, b.bytes-payloadBytes(mcs))
	return b.markLatest(mcs)
}

// markLatest returns the mark of a block that the UE will fill after all others that have been granted.
func (b *bufferEstimate) markLatest(mcs tbs.MCS) mark {
	b.granted += mark(payloadBytes(mcs))
	return b.granted
}

func payloadBytes(mcs tbs.MCS) int { return max(1, mcs.Bytes()-blockOverhead) }

// onLost puts back a block that HARQ has given up, since RLC will send its data again.
func (b *bufferEstimate) onLost(mcs tbs.MCS) { b.bytes += mcs.Bytes() }

// onBSR takes a block's report, unless there has been a newer one or a newer SR. It reports whether it did.
func (b *bufferEstimate) onBSR(block mark, bytes int) bool {
	if block <= b.newestBSR || bytes == 0 && b.pendingSR {
		return false
	}
	b.newestBSR = block
	b.bytes = max(0, bytes-int(b.granted-block))
	return true
}

// onFullBlock notes a block that had no BSR.
func (b *bufferEstimate) onFullBlock(block mark) { b.newestFull = max(b.newestFull, block) }

// stranded reports whether the UE has data that the estimate lacks. A block that empties the buffer has a BSR. If the
// last one granted has none, the UE has more, and may not send an SR for it until retxBSR-Timer expires.
func (b *bufferEstimate) stranded() bool { return b.bytes == 0 && b.newestFull == b.granted }

// OnSR takes a scheduling request that the eNB has detected.
func (s *Scheduler) OnSR(u *UE) {
	u.buffer.onSR(s.Config.Tuning.Uplink.SRGrantBytes)
	s.onEstimate(u)
	if !u.isRequesting {
		u.isRequesting = true
		s.requesting = append(s.requesting, u)
	}
}

// onBufferStatus takes what a decoded block says of the buffer.
func (s *Scheduler) onBufferStatus(u *UE, block mark, pdu *mac.PDU) {
	if !pdu.HasBSR {
		u.buffer.onFullBlock(block)
	} else if u.buffer.onBSR(block, pdu.BSR) {
		s.onEstimate(u)
	}
	if u.buffer.stranded() {
		u.buffer.bytes = s.Config.Tuning.Uplink.SRGrantBytes
		s.onEstimate(u)
	}
}

// onEstimate follows a change of a UE's estimate. A UE joins the queue at once, and leaves at the next refreshQueue.
func (s *Scheduler) onEstimate(u *UE) {
	if u.buffer.bytes > 0 {
		s.queue.Join(&u.service)
	} else {
		s.drained = append(s.drained, u)
	}
}

// refreshQueue lets go of the UEs that have no data left, and ages the average rates of the others.
func (s *Scheduler) refreshQueue(t tti.Index) {
	for _, u := range s.drained {
		if u.service.Queued() && u.buffer.bytes == 0 {
			u.buffer.pendingSR = false
			s.queue.Leave(&u.service)
		}
	}
	s.drained = s.drained[:0]
	for _, u := range s.requesting {
		u.isRequesting = u.buffer.pendingSR
	}
	s.requesting = slices.DeleteFunc(s.requesting, func(u *UE) bool { return !u.isRequesting })
	s.queue.Age(t)
}
