package rlc

// slot is what an AM receiver knows of one PDU in its window.
type slot struct {
	tail     int64 // the PDU's last SDU boundary, once it is complete
	complete bool
	polled   bool // a poll waits for VR(MS) to pass this PDU
}

func (r *receiver) slot(count int64) *slot { return r.slots.at(int(count - r.low)) }

// receiveAM takes a PDU or segment (5.1.3.2.2, 5.1.3.2.3, 5.2.3).
//
// The sender's window keeps count below VR(MR), so comparing counts is comparing SNs modulo their
// range, but for one case: a copy that HARQ held up while the window moved on by more than its
// length. Its SN would pass for a new PDU's and corrupt the data; it is discarded as the duplicate it is.
func (r *receiver) receiveAM(now int64, pdu *PDU) {
	if pdu.count == r.low && r.high == r.low && pdu.whole() { // in order, with nothing outstanding
		r.low++
		r.high, r.reportable = r.low, r.low
		r.deliver(pdu.tail)
		if pdu.poll {
			r.triggerStatus(now)
		}
		return
	}
	stored := false
	if pdu.count >= r.low {
		stored = r.store(pdu)
	}
	switch {
	case !pdu.poll:
	case !stored || pdu.count < r.reportable:
		r.triggerStatus(now)
	default:
		r.slot(pdu.count).polled = true
	}
	if stored {
		r.advanceReportable(now)
		r.reassemble()
		r.updateReordering(now)
	}
}

// store puts a PDU or segment in the buffer, and reports whether any of it was new.
func (r *receiver) store(pdu *PDU) bool {
	s := r.slots.reach(int(pdu.count - r.low))
	if s.complete {
		return false
	}
	r.high = max(r.high, pdu.count+1)
	s.tail = pdu.tail
	if r.segments.n > 0 || !pdu.whole() {
		i, grown := r.segments.add(pdu.piece)
		merged := r.segments.at(i)
		if !merged.whole() {
			return grown
		}
		s.tail = merged.tail
		r.segments.remove(i)
	}
	s.complete = true
	if pdu.count < r.reportable {
		r.missing--
	}
	return true
}

// advanceReportable moves VR(MS) over complete PDUs, and answers the polls that waited for that.
func (r *receiver) advanceReportable(now int64) {
	for ; r.reportable < r.high && r.slot(r.reportable).complete; r.reportable++ {
		if r.slot(r.reportable).polled {
			r.triggerStatus(now)
		}
	}
}

// reassemble moves VR(R) over complete PDUs, and delivers the SDUs that have no gap before their end.
func (r *receiver) reassemble() {
	boundary := r.settled
	for ; r.low < r.high && r.slots.at(0).complete; r.low++ {
		boundary = r.slots.at(0).tail
		r.slots.drop(1)
	}
	if r.segments.n > 0 {
		if p := r.segments.at(0); p.count == r.low && p.first {
			boundary = p.tail
		}
	}
	r.deliver(boundary)
}

// reorderingExpiredAM stops waiting for HARQ to fill the gaps below VR(X) (5.1.3.2.4).
func (r *receiver) reorderingExpiredAM(now int64) {
	for ; r.reportable < r.awaited; r.reportable++ {
		if !r.slot(r.reportable).complete {
			r.missing++
		}
	}
	r.advanceReportable(now)
	r.triggerStatus(now)
	r.restartReordering(now, r.reportable)
}
