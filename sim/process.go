package sim

import (
	"fmt"
	"iter"
	"runtime/debug"
)

// Process is a function that runs in simulated time, as a coroutine. It has all the methods
// of its Simulation. Waiting for a process waits until its function returns.
type Process struct {
	*Simulation
	done   *Event
	alarm  Timer // starts the process, and ends a Sleep
	resume func() (struct{}, bool)
	yield  func(struct{}) bool
	stop   func()
	index  int  // in Simulation.processes; -1 once the process has ended
	active bool // its function is running, not waiting
}

// unwind is the panic that ends a process from within Wait or Sleep.
type unwind struct{}

// Panic is the value with which Run panics when a process has panicked. It keeps the
// stack of the process, which the stack of Run's caller does not show.
type Panic struct {
	Value any
	Stack []byte
}

func (p *Panic) Error() string { return fmt.Sprintf("%v\n\nin process %s", p.Value, p.Stack) }

// Process starts run as a process, at the current instant in phase 0.
func (s *Simulation) Process(run func(*Process)) *Process {
	p := &Process{Simulation: s, done: s.Event(), index: len(s.processes)}
	s.processes = append(s.processes, p)
	p.resume, p.stop = iter.Pull(func(yield func(struct{}) bool) {
		defer p.exit()
		p.yield = yield
		p.active = true
		run(p)
		p.done.Trigger()
	})
	p.alarm = Timer{sim: s, fire: func() { p.resume() }}
	p.alarm.Set(s.now)
	return p
}

// Wait suspends the process until the event is processed; it returns at once if it has been.
// If the event is aborted, the process ends here, and is aborted in its turn.
func (p *Process) Wait(event Awaitable) {
	p.mustBeActive()
	e := event.event()
	if !e.Processed() && !e.Aborted() {
		wake := func(*Event) { p.resume() }
		e.AddHandler(wake)
		e.AddAbortHandler(wake)
		p.suspend()
	}
	if e.Aborted() {
		panic(unwind{})
	}
}

// Sleep suspends the process for d and resumes it in the given phase, without allocating.
// It panics if d is negative.
func (p *Process) Sleep(d Time, phase Phase) {
	p.mustBeActive()
	p.alarm.phase = phase
	p.alarm.Set(p.after(d))
	p.suspend()
}

// Done returns the event of the process's end. It is triggered when the function returns, and
// aborted if the process ends by waiting for an aborted event.
func (p *Process) Done() *Event { return p.done }

func (p *Process) event() *Event { return p.done }

func (p *Process) mustBeActive() {
	if !p.active {
		panic("sim: Wait or Sleep called from outside the process")
	}
}

func (p *Process) suspend() {
	p.active = false
	resumed := p.yield(struct{}{})
	p.active = true
	if !resumed {
		panic(unwind{})
	}
}

// exit is the last deferred call of the coroutine.
func (p *Process) exit() {
	p.active = false
	closed := p.index < 0
	p.unlist()
	switch value := recover().(type) {
	case nil:
	case unwind:
		if !closed {
			p.done.Abort()
		}
	case *Panic: // of a process that this one woke by an abort
		panic(value)
	default:
		panic(&Panic{value, debug.Stack()})
	}
}

// end stops the coroutine from outside.
func (p *Process) end() {
	p.unlist()
	p.stop()
}

// unlist takes the process out of Simulation.processes, and moves the last one into the gap.
func (p *Process) unlist() {
	if p.index < 0 {
		return
	}
	n := len(p.processes) - 1
	last := p.processes[n]
	p.processes[p.index] = last
	last.index = p.index
	p.processes[n] = nil
	p.processes = p.processes[:n]
	p.index = -1
}
