package data

import "math"

const (
	// ceilingDB is so high an SINR that what fails there lacks coded bits, not power.
	ceilingDB = 40
	// resolutionDB is the width of the bracket at which a search ends.
	resolutionDB = 0.01
)

// Search finds the SINRs at which a link has given error rates.
//
// It takes each block to fail below an SINR of its own and to be decoded above it, and
// remembers what is known of that SINR. So a bisection decodes only the blocks that lie within
// its bracket, and the whole search costs two or three decodings a block.
type Search struct {
	fails  func(block int, sinrDB float64) bool
	stepDB float64
	nextDB float64
	known  []bracket
}

type bracket struct{ failsAt, decodesAt float64 }

func unknown() bracket { return bracket{math.Inf(-1), math.Inf(1)} }

func (b *bracket) narrow(db float64, fails bool) {
	if fails {
		b.failsAt = db
	} else {
		b.decodesAt = db
	}
}

// Search starts a search, with a few blocks to find the waterfall roughly.
func (l *Link) Search() *Search {
	s := &Search{fails: l.Fails, stepDB: 8}
	s.Point(0.5, 2)
	s.stepDB = 5 / math.Sqrt(float64(len(l.block))) // about the waterfall's standard deviation
	s.Point(0.5, 10)
	return s
}

// Point returns the SINR in dB at which the given share of the first n blocks fail, or +Inf
// if more fail at any SINR. It is quickest when called for falling error rates.
func (s *Search) Point(errorRate float64, n int) float64 {
	for len(s.known) < n {
		s.known = append(s.known, unknown())
	}
	b, db := unknown(), s.nextDB
	for step := s.stepDB; b.decodesAt-b.failsAt > resolutionDB; step *= 2 {
		b.narrow(db, float64(s.failures(db, n)) >= errorRate*float64(n+1))
		switch {
		case b.failsAt >= ceilingDB:
			s.nextDB = ceilingDB
			return math.Inf(1)
		case math.IsInf(b.decodesAt, 0):
			db = min(db+step, ceilingDB)
		case math.IsInf(b.failsAt, 0):
			db -= step
		default:
			db = (b.failsAt + b.decodesAt) / 2
		}
	}
	s.nextDB = db
	return db
}

func (s *Search) failures(db float64, n int) (count int) {
	for i := range s.known[:n] {
		b := &s.known[i]
		if b.failsAt < db && db < b.decodesAt {
			b.narrow(db, s.fails(i, db))
		}
		if db <= b.failsAt {
			count++
		}
	}
	return count
}
