package mac

import (
	"netsim/internal/num/fmath"
	"netsim/internal/num/vector"
	"netsim/internal/tti"
)

// leastAverage is low enough for a UE with the worst channel to outrank every UE that is being served.
const leastAverage = 1e-3

// Service is the history of how one UE has been served in one direction.
type Service[U any] struct {
	UE *U

	queued bool
	index  int   // in the queue, while it is there
	turn   int64 // when it is next due among equals, on the queue's clock

	// The queue keeps the averages of its members. For other UEs they are here.
	averageRate float64
	agedAt      tti.Index
}

// Queued reports whether the UE is a member of the queue.
func (s *Service[U]) Queued() bool { return s.queued }

// Index is the UE's position among the members.
func (s *Service[U]) Index() int { return s.index }

// Queue is the UEs that have data in one direction, with their average rates. Only they cost time.
type Queue[U any] struct {
	members  []*Service[U]
	averages []float64 // by index, in bits per interval
	window   float64   // the averages' time constant, in intervals
	agedAt   tti.Index
	clock    int64 // in resource elements: the latest turn that has been served
}

// NewQueue returns a queue that averages rates over so many intervals.
func NewQueue[U any](window int) *Queue[U] { return &Queue[U]{window: float64(window)} }

// Members are in the order of their Index.
func (q *Queue[U]) Members() []*Service[U] { return q.members }

// retention is the share of an average that is left after one interval.
func (q *Queue[U]) retention() float64 { return 1 - 1/q.window }

// Join makes a UE a member, unless it is one.
func (q *Queue[U]) Join(s *Service[U]) {
	if s.queued {
		return
	}
	s.queued = true
	s.index = len(q.members)
	s.turn = max(s.turn, q.clock)
	q.members = append(q.members, s)
	q.averages = append(q.averages, max(q.aged(s.averageRate, q.agedAt-s.agedAt), leastAverage))
}

// aged is an average after some intervals without service.
func (q *Queue[U]) aged(average float64, intervals int64) float64 {
	const few = 16 // multiplications, which cost less than a power
	if intervals >= few {
		return average * fmath.Pow(q.retention(), float64(intervals))
	}
	for range intervals {
		average *= q.retention()
	}
	return average
}

// Leave removes a member. The last member takes its index.
func (q *Queue[U]) Leave(s *Service[U]) {
	s.queued = false
	s.averageRate = q.averages[s.index]
	s.agedAt = q.agedAt

	last := len(q.members) - 1
	q.members[s.index] = q.members[last]
	q.averages[s.index] = q.averages[last]
	q.members[s.index].index = s.index
	q.members = q.members[:last]
	q.averages = q.averages[:last]
}

// Forget drops a UE's average.
func (q *Queue[U]) Forget(s *Service[U]) {
	s.averageRate = 0
	if s.queued {
		q.averages[s.index] = leastAverage
	}
}

// Age brings the averages up to interval t.
func (q *Queue[U]) Age(t tti.Index) {
	for ; q.agedAt < t && len(q.members) > 0; q.agedAt++ {
		vector.Decay(q.averages, q.retention(), leastAverage)
	}
	q.agedAt = t
}

// Serve adds bits to a member's average, and puts its turn back by the resource elements that it took (start-time fair
// queueing). Counting assignments instead would let the same UEs always meet the narrow carrier or the short subframe.
func (q *Queue[U]) Serve(s *Service[U], bits, res int) {
	const catchUp = 4 // turns that a UE which was passed over, as for want of a control channel, may make up
	q.averages[s.index] += float64(bits) / q.window
	q.clock = max(q.clock, s.turn)
	s.turn = max(s.turn, q.clock-catchUp*int64(res)) + int64(res)
}
