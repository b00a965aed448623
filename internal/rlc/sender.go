package rlc

// sender is the transmitting side of an entity. In UM it only numbers PDUs.
type sender struct {
	*Profile
	failed  bool  // a PDU has reached MaxRetx
	pollDue bool  // t-PollRetransmit has expired, so the next PDU polls
	pollAt  int64 // t-PollRetransmit
	next    int64 // VT(S) or VT(US)

	pdusWithoutPoll  int           // PDU_WITHOUT_POLL
	bytesWithoutPoll int64         // BYTE_WITHOUT_POLL
	retxBytes        int64         // what retxQueue would take up in a block
	sent             ring[sentPDU] // from VT(A) up to VT(S)
	stream           stream
	retxQueue        pieces // waiting for retransmission

	acked  int64 // VT(A)
	pollSN int64 // POLL_SN
	obs    Observer

	onFailure func() // may be nil
}

type sentPDU struct {
	from   int64
	size   int32
	queued int16 // times queued again: RETX_COUNT + 1
	acked  bool
}

func (s *sender) windowFull() bool { return int64(s.sent.n) == s.window }

func (s *sender) backlog() int64 {
	if s.failed {
		return 0
	}
	if bytes := s.stream.unsentBytes(); bytes > 0 && !s.windowFull() {
		return s.retxBytes + s.Framing.framed(s.header+bytes)
	}
	return s.retxBytes
}

func (s *sender) fill(now int64, p *Payload) {
	if s.failed {
		return
	}
	for s.retxBytes > 0 && s.fillRetransmission(p) {
		s.considerPoll(now, p)
	}
	if s.fillNew(p) && s.AM {
		s.considerPoll(now, p)
	}
}

// fillNew adds a PDU of new data to p, if there is data, room and a sequence number for it.
func (s *sender) fillNew(p *Payload) bool {
	room := p.room - s.header
	if room < 1 || s.windowFull() {
		return false
	}
	if s.stream.taken-s.stream.next < room {
		s.stream.pull(room)
		if s.stream.next == s.stream.taken {
			return false
		}
	}
	pdu := p.add()
	bytes := s.stream.cutNew(pdu, room)
	p.spend(s.header+bytes, &s.Framing)
	pdu.SN = s.wrap(s.next)
	pdu.count = s.next
	pdu.New = true
	pdu.first, pdu.last = true, true
	s.next++
	if !s.AM {
		s.stream.release(pdu.to)
		return true
	}
	s.sent.push(sentPDU{from: pdu.from, size: int32(pdu.to - pdu.from)})
	s.pdusWithoutPoll++
	s.bytesWithoutPoll += pdu.to - pdu.from
	return true
}

// firstUnacked returns the first byte that the peer is not known to have.
func (s *sender) firstUnacked() int64 {
	if s.sent.n > 0 {
		return s.sent.at(0).from
	}
	return s.stream.next
}

func (s *sender) reset() {
	s.stream.rewind(s.firstUnacked())
	*s = sender{
		Profile: s.Profile, obs: s.obs, onFailure: s.onFailure, stream: s.stream, pollAt: never,
		sent: s.sent.emptied(), retxQueue: pieces{s.retxQueue.emptied()},
	}
}
