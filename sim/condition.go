package sim

// AnyOf returns an event that is triggered when the first of events is processed, and aborted
// when all of them are aborted. With no events it is triggered at once.
func (s *Simulation) AnyOf(events ...Awaitable) *Event {
	return s.quorum(min(1, len(events)), events)
}

// AllOf returns an event that is triggered when all of events are processed, and aborted when
// one of them is aborted. With no events it is triggered at once.
func (s *Simulation) AllOf(events ...Awaitable) *Event {
	return s.quorum(len(events), events)
}

// quorum returns an event that is triggered once needed of events are processed, and aborted
// once that can no longer happen.
func (s *Simulation) quorum(needed int, events []Awaitable) *Event {
	result := s.Event()
	if needed == 0 {
		result.Trigger()
	}
	spare := len(events) - needed
	count := func(e *Event) {
		switch {
		case e.Processed():
			needed--
			if needed == 0 {
				result.Trigger()
			}
		case e.Aborted():
			spare--
			if spare < 0 {
				result.Abort()
			}
		}
	}
	for _, a := range events {
		e := a.event()
		count(e)
		e.AddHandler(count)
		e.AddAbortHandler(count)
	}
	return result
}
