package rlc

// receiveStatus acts on a status report (5.1.3.1.1, 5.2.1, 5.2.2.2). One that was overtaken by a
// later report does no harm, as an acknowledgement is never taken back.
func (s *sender) receiveStatus(now int64, st *status) {
	if s.failed {
		return
	}
	s.acknowledge(st)
	if s.pollSN < st.ack {
		s.pollAt = never
	}
	counted := int64(none)
	for _, nack := range st.nacks {
		s.queueRetransmission(nack, &counted)
	}
	// The report may have cancelled the retransmission that was to carry the next poll.
	if s.pollAt == never && s.sent.n > 0 && s.backlog() == 0 && !s.failed {
		s.awaitStatus(now)
	}
}

// acknowledge marks the PDUs that a report acknowledges, cancels their retransmissions, and advances VT(A).
func (s *sender) acknowledge(st *status) {
	from := s.acked
	for _, nack := range st.nacks {
		s.markAcked(from, nack.count)
		from = max(from, nack.count+1)
	}
	s.markAcked(from, st.ack)

	kept := 0
	for i := range s.retxQueue.n {
		if p := s.retxQueue.at(i); s.pdu(p.count).acked {
			s.retxBytes -= s.cost(p)
		} else {
			*s.retxQueue.at(kept) = *p
			kept++
		}
	}
	s.retxQueue.n = kept

	for s.sent.n > 0 && s.sent.at(0).acked {
		s.sent.drop(1)
		s.acked++
	}
	s.stream.release(s.firstUnacked())
}

func (s *sender) markAcked(from, to int64) {
	for count := from; count < to; count++ {
		s.pdu(count).acked = true
	}
}

func (s *sender) pdu(count int64) *sentPDU { return s.sent.at(int(count - s.acked)) }

// queueRetransmission queues a range of a PDU, unless it is acknowledged or queued already (5.2.1).
// Several ranges of one PDU in one message raise RETX_COUNT once: counted is the last PDU for
// which this message has raised it.
func (s *sender) queueRetransmission(missing span, counted *int64) {
	if s.failed || missing.count < s.acked || s.pdu(missing.count).acked {
		return
	}
	pdu := s.pdu(missing.count)
	end := pdu.from + int64(pdu.size)
	missing.from = max(missing.from, pdu.from)
	missing.to = min(missing.to, end)

	s.retxBytes -= s.queuedCost(missing.count)
	_, grown := s.retxQueue.add(piece{span: missing, first: missing.from == pdu.from, last: missing.to == end})
	s.retxBytes += s.queuedCost(missing.count)
	if !grown || *counted == missing.count {
		return
	}
	*counted = missing.count
	if int(pdu.queued) == s.MaxRetx {
		s.failed = true
		s.pollAt = never
		s.obs.Failed()
		if s.onFailure != nil {
			s.onFailure()
		}
		return
	}
	pdu.queued++
	s.obs.Retransmit(s.wrap(missing.count))
}

// size returns the bytes of a piece that is sent as one PDU or segment.
func (s *sender) size(p *piece) int64 {
	bytes, _ := s.stream.cut(new(PDU), p.from, p.to, unlimited)
	if p.whole() {
		return s.header + bytes
	}
	return s.segmentHeader + bytes
}

// cost returns a piece's share of the backlog.
func (s *sender) cost(p *piece) int64 { return s.Framing.framed(s.size(p)) }

// queuedCost returns the cost of all queued pieces of one PDU.
func (s *sender) queuedCost(count int64) (bytes int64) {
	first, end := s.retxQueue.of(count)
	for i := first; i < end; i++ {
		bytes += s.cost(s.retxQueue.at(i))
	}
	return bytes
}

// fillRetransmission adds to p the oldest retransmission, or as much of it as fits. It reports whether
// anything was added.
func (s *sender) fillRetransmission(p *Payload) bool {
	next := s.retxQueue.at(0)
	size := s.size(next)
	header := s.segmentHeader
	if next.whole() && size <= p.room {
		header = s.header
	}
	if p.room <= header {
		return false
	}
	pdu := p.add()
	bytes, _ := s.stream.cut(pdu, next.from, next.to, p.room-header)
	p.spend(header+bytes, &s.Framing)
	pdu.SN = s.wrap(next.count)
	pdu.count = next.count
	pdu.first = next.first
	pdu.last = next.last && pdu.to == next.to

	s.retxBytes -= s.Framing.framed(size)
	if pdu.to == next.to {
		s.retxQueue.drop(1)
	} else {
		next.from = pdu.to
		next.first = false
		s.retxBytes += s.cost(next)
	}
	return true
}
