package sim

// Event is something that happens at most once. It is pending until it is triggered or
// aborted. A triggered event is processed in its turn at that instant: its handlers are
// called, and the processes that wait for it resume, in the order in which they were added.
type Event struct {
	timer    Timer
	state    state
	handlers []handler
}

type state uint8

const (
	pending state = iota
	triggered
	processed
	aborted
)

// handler is called when its event reaches a state.
type handler struct {
	on   state
	call func(*Event)
}

// Event returns a pending event.
func (s *Simulation) Event() *Event {
	e := &Event{}
	e.timer = Timer{sim: s, fire: func() { e.finish(processed) }}
	return e
}

// Timeout returns an event that is processed after a delay. It panics if the delay is negative.
func (s *Simulation) Timeout(delay Time) *Event {
	e := s.Event()
	e.TriggerDelayed(delay)
	return e
}

// Trigger has a pending event processed at the current instant, and reports whether it was pending.
func (e *Event) Trigger() bool {
	if !e.Pending() {
		return false
	}
	e.state = triggered
	e.timer.Set(e.timer.sim.now)
	return true
}

// TriggerDelayed has a pending event processed after a delay, and reports whether it was pending.
// The event stays pending until then. Of several delays, the one that ends first counts.
func (e *Event) TriggerDelayed(delay Time) bool {
	at := e.timer.sim.after(delay)
	if e.Pending() && (!e.timer.Armed() || at < e.timer.batch.at) {
		e.timer.Set(at)
	}
	return e.Pending()
}

// Abort makes sure that a pending event never happens, and reports whether it was pending.
// Its abort handlers are called at once, and the processes that wait for it end.
func (e *Event) Abort() bool {
	if !e.Pending() {
		return false
	}
	e.timer.Stop()
	e.finish(aborted)
	return true
}

func (e *Event) finish(outcome state) {
	handlers := e.handlers
	e.handlers = nil
	e.state = outcome
	for _, h := range handlers {
		if h.on == outcome {
			h.call(e)
		}
	}
}

// AddHandler has call called when the event is processed. It does nothing if that is past.
func (e *Event) AddHandler(call func(*Event)) { e.add(processed, call) }

// AddAbortHandler has call called when the event is aborted. It does nothing if that is past.
func (e *Event) AddAbortHandler(call func(*Event)) { e.add(aborted, call) }

func (e *Event) add(on state, call func(*Event)) {
	if !e.Processed() && !e.Aborted() {
		e.handlers = append(e.handlers, handler{on, call})
	}
}

// Pending reports whether the event is neither triggered nor aborted.
func (e *Event) Pending() bool { return e.state == pending }

// Triggered reports whether the event has been triggered, processed or not.
func (e *Event) Triggered() bool { return e.state == triggered || e.state == processed }

// Processed reports whether the event has happened.
func (e *Event) Processed() bool { return e.state == processed }

// Aborted reports whether the event has been aborted.
func (e *Event) Aborted() bool { return e.state == aborted }

// Awaitable is what a process can wait for: an event, or the end of a process.
type Awaitable interface{ event() *Event }

func (e *Event) event() *Event { return e }
