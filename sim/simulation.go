// Package sim is a discrete-event kernel with the process model of SimPy and simgo.
//
// A process is a function that waits for events. Only one process or callback runs at a
// time, so they share state without locks, and a run is repeatable: of the events that are
// due at one instant, the next to fire is the one of the lowest phase, and within a phase the
// one scheduled first. A Simulation must be used from one goroutine at a time.
package sim

import (
	"fmt"
	"math"
	"time"
)

// Time is a span of simulated time, or an instant counted from the start of the simulation.
type Time = time.Duration

// Phase orders the events of one instant: lower phases fire first. Whatever is scheduled
// without a phase has phase 0.
type Phase int8

// never is the last instant, at which delays too long to count end.
const never Time = math.MaxInt64

// Simulation is a clock and the events that are still to come.
type Simulation struct {
	now       Time
	agenda    agenda
	processes []*Process // started or about to start, and not yet ended
	running   bool
}

// New returns a simulation at time 0.
func New() *Simulation { return &Simulation{} }

// Now returns the current time.
func (s *Simulation) Now() Time { return s.now }

// Run fires events until none is left. A panic in a process or callback reaches the caller.
func (s *Simulation) Run() { s.runThrough(never) }

// RunUntil fires the events that are due before t, and then sets the clock to t.
// It panics if t is in the past.
func (s *Simulation) RunUntil(t Time) {
	s.refusePast(t)
	s.runThrough(t - 1)
	s.now = t
}

func (s *Simulation) runThrough(last Time) {
	s.enter()
	defer s.leave()
	for len(s.agenda.heap) > 0 && s.agenda.heap[0].at <= last {
		next := s.agenda.heap[0].batch.first
		s.now = next.batch.at
		s.agenda.remove(next)
		next.fire()
	}
}

// Close ends every process where it waits, running its deferred calls, and drops all that is
// scheduled. It leaves no goroutine behind, and may be called again, or after a panic.
func (s *Simulation) Close() {
	s.enter()
	defer s.leave()
	for len(s.processes) > 0 {
		s.processes[len(s.processes)-1].end()
	}
	s.agenda.clear()
}

func (s *Simulation) enter() {
	if s.running {
		panic("sim: Run, RunUntil or Close called from a process or callback")
	}
	s.running = true
}

func (s *Simulation) leave() { s.running = false }

// after returns the instant that lies d ahead.
func (s *Simulation) after(d Time) Time {
	if d < 0 {
		panic(fmt.Sprintf("sim: negative delay %v at %v", d, s.now))
	}
	return s.now + min(d, never-s.now)
}

func (s *Simulation) refusePast(t Time) {
	if t < s.now {
		panic(fmt.Sprintf("sim: %v is in the past at %v", t, s.now))
	}
}
