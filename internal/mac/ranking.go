package mac

import "netsim/internal/num/vector"

// Ranking orders the members of a queue by a scheduler's metric. It holds from Reset until a UE joins or leaves.
type Ranking[U any] struct {
	Scheduler *Scheduler
	Queue     *Queue[U]

	weights []float32 // by index in the queue; 0 for a member that is no candidate
}

// Reset leaves no candidates.
func (r *Ranking[U]) Reset() {
	r.weights = append(r.weights[:0], make([]float32, len(r.Queue.members))...)
}

// Add makes a member a candidate.
func (r *Ranking[U]) Add(s *Service[U]) {
	r.weights[s.index] = float32(r.Scheduler.Weight(r.Queue.averages[s.index]))
}

// Remove ends a member's candidacy.
func (r *Ranking[U]) Remove(s *Service[U]) { r.weights[s.index] = 0 }

// Has reports whether a UE is a candidate.
func (r *Ranking[U]) Has(s *Service[U]) bool { return s.queued && r.weights[s.index] > 0 }

// Best returns the candidate with the largest metric, which is its rate times its weight, or nil if there is none.
// Among equals it is the one whose turn comes first. The rates are by index in the queue.
func (r *Ranking[U]) Best(rates []float32) *U {
	best, equals := vector.Best(rates, r.weights)
	if equals == 0 {
		return nil
	}
	members := r.Queue.members
	largest := rates[best] * r.weights[best]
	for i := best + 1; equals > 1; i++ {
		if rates[i]*r.weights[i] != largest {
			continue
		}
		equals--
		if members[i].turn < members[best].turn {
			best = i
		}
	}
	return members[best].UE
}
