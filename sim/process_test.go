package sim

import (
	"runtime"
	"strings"
	"testing"
)

func TestProcessWaitsForAnother(t *testing.T) {
	j := newJournal(t)
	j.Process(func(p *Process) {
		child := p.Process(func(p *Process) {
			j.note("child")
			p.Wait(p.Timeout(4))
		})
		j.note("parent")
		p.Wait(child)
		j.note("joined")
		p.Wait(child)
		j.note("again")
	})
	j.Run()
	j.expect(t, "parent@0 child@0 joined@4 again@4")
	if len(j.processes) != 0 {
		t.Errorf("%d ended processes are still held", len(j.processes))
	}
}

func TestAbortEndsTheProcessesThatWait(t *testing.T) {
	j := newJournal(t)
	e := j.Event()
	waiter := func(name string, delay Time, event Awaitable) *Process {
		return j.Process(func(p *Process) {
			defer j.note(name)
			p.Sleep(delay, 0)
			p.Wait(event)
			j.note("unreachable")
		})
	}
	j.watch("second", waiter("second", 0, waiter("first", 0, e)).Done())
	waiter("latecomer", 5, e)
	j.Process(func(p *Process) {
		p.Sleep(2, 0)
		e.Abort()
		j.note("aborter")
	})
	j.Run()
	j.expect(t, "first@2 second@2 second-aborted@2 aborter@2 latecomer@5")
}

func TestCloseLeavesNoGoroutine(t *testing.T) {
	before := runtime.NumGoroutine()
	s := New()
	unwound := 0
	for i := range 100 {
		s.Process(func(p *Process) {
			defer func() { unwound++ }()
			p.Sleep(Time(i%10), 0)
			if i%2 == 0 {
				p.Wait(p.Event())
			}
		})
	}
	s.RunUntil(5)
	s.Process(func(*Process) { t.Error("started by Close") })
	timer := s.NewTimer(0, func() { t.Error("fired after Close") })
	timer.Set(9)
	s.Close()
	s.Close()
	s.Run()
	if after := runtime.NumGoroutine(); after > before || unwound != 100 || timer.Armed() {
		t.Errorf("%d goroutines became %d; %d processes unwound", before, after, unwound)
	}
}

func faultyProcess(*Process) { panic("broken") }

func TestPanicReachesTheCallerWithItsStack(t *testing.T) {
	j := newJournal(t)
	j.Process(func(p *Process) {
		defer j.note("bystander")
		p.Sleep(100, 0)
	})
	j.Process(faultyProcess)
	p, ok := panicOf(j.Run).(*Panic)
	if !ok || p.Value != "broken" || !strings.Contains(p.Error(), "faultyProcess") {
		t.Fatalf("panic is %v", p)
	}
	j.Close()
	j.expect(t, "bystander@0")
}
