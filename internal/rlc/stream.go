package rlc

import "sort"

// stream is a sender's buffer: the SDUs that it has taken from its source and may yet have to send.
type stream struct {
	next    int64 // the first byte that is in no PDU
	taken   int64 // the end of the last SDU taken
	waiting int64 // bytes that the source is known to hold; it may have gained more

	sduFrom, sduTo int64 // the SDU that the last new PDU ended within, if it did

	unsent  int64 // SDUs that end after next
	src     Source
	sduSize int64
	liBits  int64
	runs    ring[run]
	open    bool // the last run ends with an SDU of full size
}

// run is a range of the stream with an SDU boundary at each multiple of sduSize from its
// start, and one at its end.
type run struct{ from, to int64 }

func newStream(src Source) stream {
	size := src.SDUSize()
	return stream{src: src, sduSize: size, liBits: liBits(size)}
}

func (s *stream) hasUnsent() bool {
	if s.next < s.taken || s.waiting > 0 {
		return true
	}
	bytes, _ := s.src.Waiting()
	return bytes > 0
}

// unsentBytes returns the size of all unsent data, with the length indicators that it needs in one PDU.
// It does not count beyond maxBacklog.
func (s *stream) unsentBytes() int64 {
	if s.waiting >= maxBacklog {
		return maxBacklog
	}
	bytes, sdus := s.src.Waiting()
	s.waiting = bytes
	bytes += s.taken - s.next
	if bytes == 0 {
		return 0
	}
	return bytes + octets((sdus+s.unsent-1)*s.liBits)
}

// pull takes SDUs from the source until want bytes are unsent, or the source is empty.
func (s *stream) pull(want int64) {
	for s.taken-s.next < want {
		bytes, sdus := s.src.Take(want - (s.taken - s.next))
		if bytes == 0 {
			return
		}
		if s.open && s.runs.n > 0 {
			s.runs.at(s.runs.n - 1).to += bytes
		} else {
			s.runs.push(run{s.taken, s.taken + bytes})
		}
		s.open = bytes == sdus*s.sduSize
		s.taken += bytes
		s.waiting -= bytes
		s.unsent += sdus
	}
}

// find returns the position of the run that holds a byte.
func (s *stream) find(at int64) int {
	if s.runs.n == 1 {
		return 0
	}
	return s.search(at)
}

func (s *stream) search(at int64) int {
	if last := s.runs.n - 1; s.runs.at(last).from <= at {
		return last
	}
	return sort.Search(s.runs.n, func(i int) bool { return s.runs.at(i).to > at })
}

// sduStart returns where the SDU that holds a byte of r begins.
func (s *stream) sduStart(r *run, at int64) int64 { return at - (at-r.from)%s.sduSize }

// unlimited is more room than any PDU needs.
const unlimited = 1 << 56

// cut sets pdu's range to as much of the stream from from to limit as fits room bytes, which must
// be at least 1. It returns the size of that data with its length indicators, and their number.
func (s *stream) cut(pdu *PDU, from, limit, room int64) (bytes, lis int64) {
	i := s.find(from)
	r := s.runs.at(i)
	start := s.sduStart(r, from)
	pdu.from, pdu.head = from, from
	if start < from {
		pdu.head = min(start+s.sduSize, r.to)
	}
	at := from
	bits := 8 * room // still free
	// Each turn takes as much as it can of one run.
	for {
		// Each boundary crossed costs an LI, and is worth crossing only for a byte beyond it.
		crossed := (bits + 8*(at-start) - 8) / (8*s.sduSize + s.liBits)
		if end := min(r.to, limit); start+crossed*s.sduSize >= end {
			crossed = (end - 1 - start) / s.sduSize
		}
		lis += crossed
		bits -= crossed * s.liBits
		start += crossed * s.sduSize
		sduEnd := min(start+s.sduSize, r.to)
		to := min(sduEnd, limit, at+bits>>3)
		bits -= 8*(to-at) + s.liBits
		if to < r.to || to == limit || bits < 8 {
			pdu.to = to
			pdu.tail = start
			if to == sduEnd {
				pdu.tail = to
			}
			return to - from + octets(lis*s.liBits), lis
		}
		i++
		lis++
		r = s.runs.at(i)
		at, start = to, to
	}
}

// cutNew is cut for the unsent data, of which there must be some.
func (s *stream) cutNew(pdu *PDU, room int64) int64 {
	if s.next+room < s.sduTo {
		// The PDU lies within the SDU that the last one ended in. Most do when many UEs share a cell.
		pdu.from, pdu.to = s.next, s.next+room
		pdu.head, pdu.tail = s.sduTo, s.sduFrom
		s.next += room
		return room
	}
	bytes, ended := s.cut(pdu, s.next, s.taken, room)
	if pdu.tail == pdu.to {
		ended++
	} else {
		s.sduFrom = pdu.tail
		s.sduTo = min(pdu.tail+s.sduSize, s.runs.at(s.find(pdu.tail)).to)
	}
	s.next = pdu.to
	s.unsent -= ended
	return bytes
}

// release forgets the runs that end at or before a byte.
func (s *stream) release(at int64) {
	for s.runs.n > 0 && s.runs.at(0).to <= at {
		s.runs.drop(1)
	}
}

// rewind makes unsent again all from the start of the SDU that holds a byte.
func (s *stream) rewind(at int64) {
	if at == s.taken {
		return
	}
	s.next = s.sduStart(s.runs.at(s.find(at)), at)
	s.sduTo = 0
	_, lis := s.cut(new(PDU), s.next, s.taken, unlimited)
	s.unsent = lis + 1
}
