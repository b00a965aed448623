package radio

import "netsim/internal/num/rng"

// replay says which of the lone cell's past subframes each of its neighbours repeats.
//
// Time is cut into stretches. For each stretch, each neighbour starts at a random frame of the
// cell's past and plays on from there, in a circle. The neighbours thus have the cell's load, its
// lengths of busy and idle periods and its use of the band, without being in step with it or with
// each other. The past leaves out the stretch before, so that a file does not meet its own echo.
type replay struct {
	seed              uint64
	current, previous stretch
}

// Lengths in subframes. All are whole frames, so that a TDD subframe is repeated in its own place.
const (
	frameLength = 10
	// A stretch is a quarter of the time so far, within these bounds. The shortest is no less than
	// downlinkHistory, so that looking back reaches no further than the previous stretch.
	shortestStretch = 2 * frameLength
	longestStretch  = 100 * frameLength
	longestPast     = 3000 * frameLength
)

// span is the subframes from first up to end.
type span struct{ first, end int64 }

func (s span) length() int64 { return s.end - s.first }

// stretch is a time in which no neighbour jumps.
type stretch struct {
	span
	past   span                       // what the neighbours play; empty at the start of a run
	starts [mostSites * sectors]int64 // by neighbour: how far into the past it starts
}

func newReplay(seed uint64) replay {
	return replay{seed: seed, current: stretch{span: span{0, shortestStretch}}}
}

// ended reports whether subframe t lies beyond the current stretch.
func (r *replay) ended(t int64) bool { return t >= r.current.end }

// longestNextPast is what the next stretch may play.
func (r *replay) longestNextPast() span {
	return span{max(r.current.first-longestPast, 0), r.current.first}
}

// next begins a stretch that plays a past.
func (r *replay) next(past span) {
	r.previous = r.current
	first := r.previous.end
	length := min(max(first/4/frameLength*frameLength, shortestStretch), longestStretch)
	r.current = stretch{span: span{first, first + length}, past: past}
	random := rng.New(r.seed, "neighbours' past", uint64(first))
	for neighbour := range r.current.starts {
		r.current.starts[neighbour] = int64(random.IntN(int(past.length()/frameLength))) * frameLength
	}
}

// at returns the stretch of subframe t, which may be negative.
func (r *replay) at(t int64) *stretch {
	if t < r.current.first {
		return &r.previous
	}
	return &r.current
}

// played returns the subframe that a neighbour repeats in subframe t. The past must not be empty.
func (s *stretch) played(neighbour int, t int64) int64 {
	played := s.past.first + s.starts[neighbour] + t - s.first
	for played >= s.past.end {
		played -= s.past.length()
	}
	return played
}
