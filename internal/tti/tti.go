// Package tti counts time in transmission time intervals, whatever their length. In LTE they are subframes.
package tti

import (
	"math"
	"time"

	"netsim/sim"
)

// Index numbers the intervals of a run from 0.
type Index = int64

// Never is later than any interval.
const Never Index = math.MaxInt64

// Length is the duration of one interval.
type Length time.Duration

// Start is the instant at which interval t begins.
func (l Length) Start(t Index) sim.Time { return sim.Time(t) * sim.Time(l) }

// Count is a span of time in whole intervals, rounded up. For an instant, that is the first interval that does not
// begin before it.
func (l Length) Count(d sim.Time) Index { return Index((d + sim.Time(l) - 1) / sim.Time(l)) }

// The order of events at the start of an interval. Traffic arrives in phase 0, before all of them.
const (
	PhaseTimers      sim.Phase = iota + 1 // RLC timers expire
	PhaseFalseGrants                      // the air notes this interval's falsely detected DCIs
	PhaseUplink                           // UEs send
	PhaseDownlink                         // base stations decode an earlier uplink and send, and UEs receive
)

// Clock is the simulation's time in intervals.
type Clock struct {
	sim    *sim.Simulation
	length Length
}

// NewClock returns the clock of intervals of one length.
func NewClock(s *sim.Simulation, length Length) Clock { return Clock{s, length} }

// Now is the current interval, or between the starts of two the next.
func (c Clock) Now() Index { return c.length.Count(c.sim.Now()) }

// Timer calls a function at the start of an interval.
type Timer struct {
	timer  *sim.Timer
	length Length
}

// NewTimer returns a timer that is not set.
func (c Clock) NewTimer(phase sim.Phase, fire func()) Timer {
	return Timer{c.sim.NewTimer(phase, fire), c.length}
}

// Set replaces any earlier setting. It panics if the interval began in the past.
func (t Timer) Set(at Index) { t.timer.Set(t.length.Start(at)) }
