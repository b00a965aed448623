package rlc

// considerPoll sets the poll bit of the PDU just added to p, if one is called for (5.2.2.1).
func (s *sender) considerPoll(now int64, p *Payload) {
	if s.pollDue || s.pdusWithoutPoll >= s.PollPDU || s.bytesWithoutPoll >= s.PollBytes || s.stalledOrDrained() {
		p.PDUs[len(p.PDUs)-1].poll = true
		s.pollDue = false
		s.pdusWithoutPoll = 0
		s.bytesWithoutPoll = 0
		s.awaitStatus(now)
	}
}

// stalledOrDrained reports whether the window is full, or neither new data nor a retransmission waits.
func (s *sender) stalledOrDrained() bool {
	return s.windowFull() || s.retxBytes == 0 && !s.stream.hasUnsent()
}

// awaitStatus sets POLL_SN and restarts t-PollRetransmit.
func (s *sender) awaitStatus(now int64) {
	s.pollSN = s.next - 1
	s.pollAt = now + int64(s.TPollRetransmit)
}

// pollExpired makes sure that a PDU goes out to carry a new poll (5.2.2.3).
func (s *sender) pollExpired() {
	s.pollAt = never
	s.pollDue = true
	if s.sent.n == 0 || !s.stalledOrDrained() {
		return
	}
	// The newest PDU shows the peer all that it has missed. If the peer has that one, the oldest is missing.
	count := s.next - 1
	if s.sent.at(s.sent.n - 1).acked {
		count = s.acked
	}
	counted := int64(none)
	s.queueRetransmission(span{count: count, to: never}, &counted)
}
