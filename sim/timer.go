package sim

// Timer calls a function at a set time. It can be set any number of times without allocating.
type Timer struct {
	sim   *Simulation
	fire  func()
	phase Phase

	batch          *batch // nil when not armed
	previous, next *Timer
}

// NewTimer returns a timer that is not armed. Each time it expires, it calls fire in the given phase.
func (s *Simulation) NewTimer(phase Phase, fire func()) *Timer {
	return &Timer{sim: s, fire: fire, phase: phase}
}

// Set arms the timer for the instant at, in place of any earlier setting, behind all that is
// already scheduled for that instant and phase. It panics if at is in the past.
func (t *Timer) Set(at Time) {
	t.sim.refusePast(at)
	t.Stop()
	t.sim.agenda.add(t, at)
}

// Stop disarms the timer, if it is armed.
func (t *Timer) Stop() {
	if t.Armed() {
		t.sim.agenda.remove(t)
	}
}

// Armed reports whether the timer is still to fire. It is false during the timer's own call.
func (t *Timer) Armed() bool { return t.batch != nil }
