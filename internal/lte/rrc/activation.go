package rrc

import (
	"slices"

	"netsim/internal/lte/frame"
)

// ActivationDelay is from an activation element to the SCell's first subframe (36.213 4.3).
const ActivationDelay = 8

// Activation is one side's view of a UE's SCell deactivation timers (36.321 5.13).
type Activation struct {
	timer int64
	spans []span // by carrier; nil if SCells stay active for good
}

type span struct{ from, until int64 }

// NewActivation starts with all carriers active in subframe t. A timer of 0 never runs out.
func NewActivation(carriers int, timer, t int64) Activation {
	a := Activation{timer: timer}
	if timer > 0 && carriers > 1 {
		a.spans = make([]span, carriers)
		for c := range a.spans {
			a.spans[c] = span{t, t + timer}
		}
	}
	return a
}

// Active reports whether a carrier is in use in subframe t.
func (a *Activation) Active(carrier int, t int64) bool {
	return a.spans == nil || carrier == 0 || t >= a.spans[carrier].from && t < a.spans[carrier].until
}

// InWindow returns a mask of the carriers that were active in any subframe that uplink subframe n reports.
func (a *Activation) InWindow(carriers int, timing *frame.Timing, n int64) uint32 {
	mask := uint32(1<<carriers - 1)
	for c := 1; c < len(a.spans); c++ {
		if !slices.ContainsFunc(timing.Offsets(c, n), func(k int) bool { return a.Active(c, n-int64(k)) }) {
			mask &^= 1 << c
		}
	}
	return mask
}

// Lapsed reports whether any SCell's timer has run out by subframe t.
func (a *Activation) Lapsed(t int64) bool {
	for c := 1; c < len(a.spans); c++ {
		if a.spans[c].until <= t {
			return true
		}
	}
	return false
}

// Restart follows an assignment in subframe t.
func (a *Activation) Restart(carrier int, t int64) {
	if a.spans != nil {
		a.spans[carrier].until = max(a.spans[carrier].until, t+a.timer)
	}
}

// Activate follows an activation element that arrived in some subframe from first to last. The eNB cannot tell
// which, so it takes the SCells to start as late, and to lapse as early, as they might.
func (a *Activation) Activate(first, last int64) {
	for c := range a.spans {
		if a.spans[c].until <= last {
			a.spans[c].from = last + ActivationDelay
		}
		a.Restart(c, first+ActivationDelay)
	}
}
