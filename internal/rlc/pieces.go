package rlc

import "sort"

// piece is a part of a PDU.
type piece struct {
	span
	first, last bool // it holds the first or the last byte of the PDU
}

func (p *piece) whole() bool { return p.first && p.last }

// pieces is a set of parts of PDUs, in stream order. Those of one PDU neither touch nor overlap.
type pieces struct{ ring[piece] }

// of returns the positions from i up to j that hold the pieces of a PDU.
func (s *pieces) of(count int64) (i, j int) {
	i = sort.Search(s.n, func(k int) bool { return s.at(k).count >= count })
	j = i
	for j < s.n && s.at(j).count == count {
		j++
	}
	return i, j
}

// add merges p into the set. It returns the position of the piece that now covers p, and
// whether any byte was new.
func (s *pieces) add(p piece) (position int, grown bool) {
	i, j := s.of(p.count)
	for i < j && s.at(i).to < p.from {
		i++
	}
	if i == j || s.at(i).from > p.to {
		s.insert(i, p)
		return i, true
	}
	if q := s.at(i); q.from <= p.from && p.to <= q.to {
		return i, false
	}
	p.absorb(s.at(i))
	for ; i+1 < j && s.at(i+1).from <= p.to; j-- {
		p.absorb(s.at(i + 1))
		s.remove(i + 1)
	}
	*s.at(i) = p
	return i, true
}

// absorb widens p to cover q, which it touches.
func (p *piece) absorb(q *piece) {
	p.from = min(p.from, q.from)
	p.to = max(p.to, q.to)
	p.tail = max(p.tail, q.tail)
	p.first = p.first || q.first
	p.last = p.last || q.last
}
