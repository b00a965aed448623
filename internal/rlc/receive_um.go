package rlc

// heldPDU is what a UM receiver knows of one PDU in its window.
type heldPDU struct {
	count      int64
	head, tail int64
	present    bool
}

// receiveUM takes a PDU (5.1.2.2.2, 5.1.2.2.3). It is placed by its SN alone, so a PDU that is
// more than a window early or late is mistaken for another, as in a real receiver.
func (r *receiver) receiveUM(now int64, pdu *PDU) {
	bottom := r.high - r.window
	x := bottom + int64(r.wrap(int64(pdu.SN)-bottom))
	if x < r.low {
		return
	}
	r.high = max(r.high, x+1)
	r.releaseBefore(r.high - r.window)
	held := r.held.reach(int(x - r.low))
	if held.present {
		return
	}
	*held = heldPDU{count: pdu.count, head: pdu.head, tail: pdu.tail, present: true}
	r.releaseBefore(r.low)
	r.updateReordering(now)
}

// reorderingExpiredUM gives up the PDUs that are missing below VR(UX) (5.1.2.2.4).
func (r *receiver) reorderingExpiredUM(now int64) {
	r.releaseBefore(r.awaited)
	r.restartReordering(now, r.low)
}

// releaseBefore moves VR(UR) to the first missing PDU at or after edge, and reassembles those that it passes.
func (r *receiver) releaseBefore(edge int64) {
	for ; r.held.n > 0 && (r.low < edge || r.held.at(0).present); r.low++ {
		if pdu := r.held.at(0); pdu.present {
			r.release(pdu)
		}
		r.held.drop(1)
	}
	r.low = max(r.low, edge)
}

// release delivers the SDUs that a PDU completes. It goes by the PDU's true count, so that a
// mistaken SN loses data but never delivers a wrong SDU.
func (r *receiver) release(pdu *heldPDU) {
	if pdu.count < r.expected {
		return
	}
	if pdu.count > r.expected {
		for ; r.expected < pdu.count; r.expected++ {
			r.obs.Skipped(r.wrap(r.expected))
		}
		if from := r.settled; pdu.head > from {
			r.settled = pdu.head
			r.sink.Lose(from, pdu.head)
		}
	}
	r.expected++
	r.deliver(pdu.tail)
}
