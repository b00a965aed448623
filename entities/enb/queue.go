package enb

import (
	"netsim/internal/fmath"
	"netsim/internal/vector"
)

const (
	fairnessWindow = 100 // the time constant, in subframes, of the average rate
	keep           = 1 - 1.0/fairnessWindow
	leastAverage   = 1e-3 // low enough for CQI 0 to outrank every UE that is being served
)

// share is how one UE has been served in one direction.
type share struct {
	client *client
	queued bool
	place  int   // among the members, while it is queued
	turn   int64 // when it is next due, on the queue's clock

	// While it is not queued:
	average float64
	agedAt  int64
}

// queue is the UEs that have data in one direction, in the order in which they came. Only they cost time.
type queue struct {
	members  []*share
	averages []float64 // of the members' rates, with room for whole vectors
	agedAt   int64
	clock    int64 // in REs: the latest turn that has been served
}

// join reports whether the UE is a new member.
func (q *queue) join(s *share) bool {
	if s.queued {
		return false
	}
	if idle := q.agedAt - s.agedAt; idle < 16 {
		for range idle {
			s.average *= keep
		}
	} else {
		s.average *= fmath.Pow(keep, float64(idle))
	}
	s.queued, s.place, s.turn = true, len(q.members), max(s.turn, q.clock)
	q.members, q.averages[s.place] = append(q.members, s), max(s.average, leastAverage)
	return true
}

// release lets go of the members that are no longer queued, of which none is before place first.
func (q *queue) release(first int) {
	kept := q.members[:first]
	for _, s := range q.members[first:] {
		if s.average, s.agedAt = q.averages[s.place], q.agedAt; s.queued {
			s.place, q.averages[len(kept)], kept = len(kept), s.average, append(kept, s)
		}
	}
	q.members = kept
}

// forget drops a UE's past.
func (q *queue) forget(s *share) {
	if s.average = 0; s.queued {
		q.averages[s.place] = leastAverage
	}
}

// padded is the members' averages, and as many values more as fill the last vector.
func (q *queue) padded() []float64 { return q.averages[:vector.Padded(len(q.members))] }

// age brings the averages up to subframe t.
func (q *queue) age(t int64) {
	for ; q.agedAt < t && len(q.members) > 0; q.agedAt++ {
		vector.Decay(q.padded(), keep, leastAverage)
	}
	q.agedAt = t
}

// serve adds bits to a member's average, and puts its turn back by the REs that it took (start-time
// fair queueing). Counting assignments instead would let the same UEs always meet the narrow carrier
// or the short subframe.
func (q *queue) serve(s *share, bits, res int) {
	const catchUp = 4 // turns that a UE which was passed over, as for want of a PDCCH, may make up
	q.averages[s.place] += float64(bits) / fairnessWindow
	q.clock = max(q.clock, s.turn)
	s.turn = max(s.turn, q.clock-catchUp*int64(res)) + int64(res)
}

// out is the weight of a UE that does not compete.
const out = -1

// pad rules out the places from n to the end of their vector.
func pad(weights []float32, n int) {
	for i := n; i < vector.Padded(n); i++ {
		weights[i] = out
	}
}

// best returns the index of the candidate with the largest rate times weight, or -1 if all are out.
// Among equals it is the one whose turn comes first.
func best(candidates []*share, rates, weights []float32) int {
	weights = weights[:vector.Padded(len(candidates))]
	first, equals := vector.Best(rates, weights)
	if equals == 0 {
		return -1
	}
	for i := first + 1; equals > 1; i++ {
		if rates[i]*weights[i] == rates[first]*weights[first] {
			if equals--; candidates[i].turn < candidates[first].turn {
				first = i
			}
		}
	}
	return first
}
