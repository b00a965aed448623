package traffic

import (
	"time"

	"netsim/internal/num/rng"
	"netsim/sim"
)

// horizon is a span that no run reaches, and that sim.Time can still add to any instant of one.
const horizon = 1e9 * time.Second

// span turns nanoseconds into a time, which ends at the horizon.
func span(nanoseconds float64) sim.Time { return sim.Time(min(nanoseconds, float64(horizon))) }

// poisson calls arrive at the instants of a Poisson process.
func poisson(s *sim.Simulation, perSecond float64, random *rng.Stream, arrive func()) {
	if perSecond == 0 {
		return
	}
	gap := func() sim.Time { return span(random.Exponential() / perSecond * float64(time.Second)) }
	repeat(s, gap(), func() sim.Time {
		arrive()
		return gap()
	})
}

// repeat calls step after a first delay, and again after each delay that it returns, until one
// reaches the horizon. It is a timer and not a process, because a source of packets steps often.
func repeat(s *sim.Simulation, first sim.Time, step func() sim.Time) {
	var timer *sim.Timer
	after := func(delay sim.Time) {
		if delay < horizon {
			timer.Set(s.Now() + delay)
		}
	}
	timer = s.NewTimer(0, func() { after(step()) })
	after(first)
}
