package enb

import (
	"netsim/internal/lte/sched"
	"netsim/internal/num/fmath"
	"netsim/internal/num/vector"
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

// queue is the UEs that have data in one direction. Only they cost time.
type queue struct {
	members  []*share
	averages []float64 // of their rates, by place, with room for whole vectors
	weights  []float32 // likewise, in the contest that is under way
	agedAt   int64
	clock    int64 // in REs: the latest turn that has been served
}

func newQueue(room int) queue {
	return queue{averages: make([]float64, room), weights: make([]float32, room)}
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

// leave gives a member's place to the last, which it returns. That may be the one that left.
func (q *queue) leave(s *share) *share {
	last := q.members[len(q.members)-1]
	s.queued, s.average, s.agedAt = false, q.averages[s.place], q.agedAt
	q.members[s.place], q.averages[s.place] = last, q.averages[last.place]
	q.members, last.place = q.members[:len(q.members)-1], s.place
	return last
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

// weigh starts a contest among all members.
func (q *queue) weigh(by *sched.Scheduler) {
	averages := q.padded()
	by.Weigh(q.weights, averages)
	for place := len(q.members); place < len(averages); place++ {
		q.weights[place] = out
	}
}

func (q *queue) competes(s *share) bool { return s.queued && q.weights[s.place] != out }

// exclude takes a UE out of the contest, if it is in it.
func (q *queue) exclude(s *share) {
	if s.queued {
		q.weights[s.place] = out
	}
}

// best returns the UE with the largest rate times weight, or nil if all are out. Among equals it
// is the one whose turn comes first.
func (q *queue) best(rates []float32) *client {
	weights := q.weights[:vector.Padded(len(q.members))]
	first, equals := vector.Best(rates, weights)
	if equals == 0 {
		return nil
	}
	for i := first + 1; equals > 1; i++ {
		if rates[i]*weights[i] == rates[first]*weights[first] {
			if equals--; q.members[i].turn < q.members[first].turn {
				first = i
			}
		}
	}
	return q.members[first].client
}
