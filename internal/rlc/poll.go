package rlc

// considerPoll sets the poll bit of the PDU just added to p, if one is called for (5.2.2.1).
func (s *sender) considerPoll(now int64, p *Payload) {
	if s.pollDue || s.pdusWithoutPoll >= s.PollPDU || s.bytesWithoutPoll >= s.PollBytes || s.spent() {
		p.PDUs[len(p.PDUs)-1].poll = true
		s.pollDue, s.pdusWithoutPoll, s.bytesWithoutPoll = false, 0, 0
		s.awaitStatus(now)
	}
}

// spent reports whether the window has stalled or both queues are empty.
func (s *sender) spent() bool {
	return s.windowFull() || s.repeatBytes == 0 && !s.stream.hasUnsent()
}

func (s *sender) awaitStatus(now int64) {
	s.pollSN, s.pollAt = s.next-1, now+int64(s.TPollRetransmit)
}

// pollExpired makes sure that a PDU goes out to carry a new poll (5.2.2.3).
func (s *sender) pollExpired() {
	s.pollAt, s.pollDue = never, true
	if s.sent.n == 0 || !s.spent() {
		return
	}
	// The newest PDU shows the peer all that it has missed. If the peer has that one, the oldest is missing.
	count := s.next - 1
	if s.sent.at(s.sent.n - 1).acked {
		count = s.acked
	}
	counted := int64(none)
	s.repeat(span{count: count, to: never}, &counted)
}
