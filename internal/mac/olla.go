package mac

import (
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// OLLATuning sets up outer-loop link adaptation (OLLA). A step is what one HARQ round trip of nothing but failures takes
// off an offset. Successes add to it, so that it settles where first transmissions fail at the target rate.
type OLLATuning struct {
	RoundTrip tti.Index

	UEStepDB      float32
	UEMemory      tti.Index // a UE's offset fades with this time constant while the UE is not served
	SpareDB       float32   // how far an estimate may be moved beyond the ends of the MCS table
	SearchStepDB  float32   // up, in each round trip, while a UE without reports has had no failure
	FirstStepDB   float32   // of a shared offset, which starts from nothing
	LeastStepDB   float32   // of a shared offset that has long been learnt
	HalvingRounds float32   // after so many round trips, a shared offset's step has halved
}

// Outcome is what became of a first transmission.
type Outcome struct {
	At     tti.Index
	Failed bool
	Target float32 // the rate at which such blocks should fail

	Reach Reach
}

// Reach says whether the MCS table can follow an SINR estimate.
type Reach uint8

// Beyond the table's ends, moving the estimate further changes no block.
const (
	Within Reach = iota
	Below
	Above
)

// ReachOf compares an estimate with the SINRs at which the lowest MCS ends and the highest begins. It leaves some room
// beyond them, since a loop may well settle right at the change to the highest MCS.
func (t *OLLATuning) ReachOf(sinrDB, lowestDB, highestDB float32) Reach {
	switch {
	case sinrDB < lowestDB-t.SpareDB:
		return Below
	case sinrDB > highestDB+t.SpareDB:
		return Above
	}
	return Within
}

// stepsUp is how far the outcome moves an offset, in steps.
func (o *Outcome) stepsUp() float32 {
	if o.Failed {
		return -1
	}
	return o.Target / (1 - o.Target)
}

// roundShare divides a step among the answers of one round trip. Their blocks were sized before any of them was
// answered, and tend to fare alike, so a whole step for each would make a loop hunt.
type roundShare struct {
	recent float32 // answers, fading over a round trip
	at     tti.Index
}

// add counts an answer of some weight, and returns its share of a step.
func (r *roundShare) add(t tti.Index, weight float32, roundTrip tti.Index) float32 {
	if t != r.at {
		r.recent *= float32(roundTrip) / float32(roundTrip+t-r.at)
		if t-r.at > 2*roundTrip {
			r.recent = 0
		}
		r.at = t
	}
	r.recent += weight
	return weight / max(1, r.recent)
}

// SharedOffset is what all of a cell's UEs have shown about one kind of SINR estimate. It is there from a UE's first block.
type SharedOffset struct {
	DB     float32
	rounds float32 // that it has learnt from
	share  roundShare
}

func (s *SharedOffset) update(tuning *OLLATuning, o *Outcome, weight float32) {
	share := s.share.add(o.At, weight, tuning.RoundTrip)
	step := max(tuning.FirstStepDB/(1+s.rounds/tuning.HalvingRounds), tuning.LeastStepDB)
	s.DB += share * step * o.stepsUp()
	s.rounds += share
}

// OLLA is what one UE needs on top of the shared offset, on all its carriers. The zero value is a new UE's.
type OLLA struct {
	db    float32
	share roundShare
	found bool // it has had a failure, which ends the search for its MCS
}

// OffsetDB is the UE's own offset in interval t. It fades in a pause, since the channel that it was learnt on is gone.
// A UE with bursty traffic thus fares the same early and late in a run.
func (l *OLLA) OffsetDB(tuning *OLLATuning, t tti.Index) float32 {
	if l.db == 0 || !l.paused(tuning, t) {
		return l.db
	}
	return l.db * float32(fmath.Exp(-float64(t-l.share.at)/float64(tuning.UEMemory)))
}

// paused leaves out gaps so short that the offset would hardly fade.
func (l *OLLA) paused(tuning *OLLATuning, t tti.Index) bool { return t-l.share.at >= tuning.UEMemory/8 }

// Update takes the outcome of a block whose SINR estimate had a shared offset.
func (l *OLLA) Update(tuning *OLLATuning, o *Outcome, shared *SharedOffset) {
	l.db = l.OffsetDB(tuning, o.At)
	share := l.move(tuning, o, tuning.UEStepDB*o.stepsUp())
	if o.Reach == Within {
		shared.update(tuning, o, share)
	}
}

// Search takes the outcome of a block that was sized without any report. The offset is then all that is known of the
// channel, so it climbs fast until the first failure, and again after each pause in which it has faded.
func (l *OLLA) Search(tuning *OLLATuning, o *Outcome) {
	if l.paused(tuning, o.At) {
		l.db = l.OffsetDB(tuning, o.At)
		l.found = false
	}
	l.found = l.found || o.Failed && o.Reach != Below
	if l.found || o.Failed {
		l.move(tuning, o, tuning.UEStepDB*o.stepsUp())
	} else {
		l.move(tuning, o, tuning.SearchStepDB)
	}
}

// move takes the outcome's share of a step, unless the MCS cannot follow, and returns that share.
func (l *OLLA) move(tuning *OLLATuning, o *Outcome, stepDB float32) float32 {
	share := l.share.add(o.At, 1, tuning.RoundTrip)
	stuck := o.Failed && o.Reach == Below || !o.Failed && o.Reach == Above
	if !stuck {
		l.db += share * stepDB
	}
	return share
}
