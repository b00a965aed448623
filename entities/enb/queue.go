package enb

import (
	"netsim/internal/fmath"
	"netsim/internal/lte/sched"
)

// fairnessWindow is the time constant, in subframes, of the average rate.
const fairnessWindow = 100

// share is how one UE has been served in one direction.
type share struct {
	average float64
	agedAt  int64
	turn    int64 // when it is next due, on the queue's clock
	weight  float32
	queued  bool
}

// queue is the UEs that have data in one direction. Only they cost time.
type queue struct {
	members []*client
	of      func(*client) *share
	clock   int64 // in REs: the latest turn that has been served
}

func (q *queue) join(c *client) {
	if s := q.of(c); !s.queued {
		s.queued, s.turn, q.members = true, max(s.turn, q.clock), append(q.members, c)
	}
}

// age brings the average up to subframe t, and the weight with it.
func (q *queue) age(s *share, t int64, by *sched.Scheduler) {
	const keep = 1 - 1.0/fairnessWindow
	if idle := t - s.agedAt; idle == 1 {
		s.average *= keep
	} else if idle < 16 {
		for range idle {
			s.average *= keep
		}
	} else {
		s.average *= fmath.Pow(keep, float64(idle))
	}
	s.agedAt = t
	q.weigh(s, by)
}

func (q *queue) serve(s *share, bits int, by *sched.Scheduler) {
	s.average += float64(bits) / fairnessWindow
	q.weigh(s, by)
}

// charge puts a UE's turn back by the REs that it took (start-time fair queueing). Counting
// assignments instead would let the same UEs always meet the narrow carrier or the short subframe.
func (q *queue) charge(s *share, res int) {
	const catchUp = 4 // turns that a UE which was passed over, as for want of a PDCCH, may make up
	q.clock = max(q.clock, s.turn)
	s.turn = max(s.turn, q.clock-catchUp*int64(res)) + int64(res)
}

func (q *queue) weigh(s *share, by *sched.Scheduler) {
	const least = 1e-3 // low enough for CQI 0 to outrank every UE that is being served
	if s.average < least {
		s.average = least
	}
	s.weight = float32(by.Weight(s.average))
}
