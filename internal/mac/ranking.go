package mac

import (
	"slices"

	"netsim/internal/num/vector"
)

// Ranking orders the members of a queue by a scheduler's metric. It holds from Reset until a UE joins or leaves.
type Ranking[U any] struct {
	Scheduler *Scheduler
	Queue     *Queue[U]

	weights []float32 // by index in the queue; 0 for a member that is no candidate
}

// Reset makes every member a candidate.
func (r *Ranking[U]) Reset() {
	averages := r.Queue.averages
	r.weights = slices.Grow(r.weights[:0], len(averages))[:len(averages)]
	r.Scheduler.Weigh(r.weights, averages)
}

// Remove ends a member's candidacy.
func (r *Ranking[U]) Remove(s *Service[U]) { r.weights[s.index] = 0 }

// Has reports whether a UE is a candidate.
func (r *Ranking[U]) Has(s *Service[U]) bool { return s.queued && r.weights[s.index] > 0 }

// Best returns the candidate with the largest metric, which is its rate times its weight, or nil if there is none.
// Among equals it is the one whose turn comes first. The rates are by index in the queue.
func (r *Ranking[U]) Best(rates []float32) *U {
	if len(r.weights) >= vector.Lanes {
		if index, equals := vector.Best(rates, r.weights); equals == 1 {
			return r.Queue.members[index].UE
		}
	}
	return r.search(rates)
}

// search is Best without vector instructions, for few members or equal metrics.
func (r *Ranking[U]) search(rates []float32) *U {
	members, weights := r.Queue.members, r.weights
	var best *Service[U]
	var largest float32
	for i, rate := range rates[:len(weights)] {
		switch metric := rate * weights[i]; {
		case metric > largest:
			best = members[i]
			largest = metric
		case metric == largest && best != nil && members[i].turn < best.turn:
			best = members[i]
		}
	}
	if best == nil {
		return nil
	}
	return best.UE
}
