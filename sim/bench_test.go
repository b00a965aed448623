package sim

import (
	"fmt"
	"testing"
)

// ticking returns a simulation in which one of n timers fires in each nanosecond.
func ticking(n int) *Simulation {
	s := New()
	for i := range n {
		var timer *Timer
		timer = s.NewTimer(0, func() { timer.Set(s.Now() + Time(n)) })
		timer.Set(Time(i))
	}
	return s
}

// looping returns a simulation with one process that calls wait for ever.
func looping(wait func(*Process)) *Simulation {
	s := New()
	s.Process(func(p *Process) {
		for {
			wait(p)
		}
	})
	return s
}

func sleep(p *Process) { p.Sleep(1, 0) }

func TestTimersAndSleepAllocateNothing(t *testing.T) {
	for name, s := range map[string]*Simulation{"timers": ticking(100), "sleep": looping(sleep)} {
		if n := testing.AllocsPerRun(5, func() { s.RunUntil(s.Now() + 1000) }); n > 0 {
			t.Errorf("%s: %v allocations", name, n)
		}
		s.Close()
	}
}

func measure(b *testing.B, s *Simulation) {
	defer s.Close()
	b.ReportAllocs()
	b.ResetTimer()
	s.RunUntil(Time(b.N))
}

func BenchmarkTimer(b *testing.B) {
	for _, n := range []int{1, 1000} {
		b.Run(fmt.Sprint(n, "-armed"), func(b *testing.B) { measure(b, ticking(n)) })
	}
}

func BenchmarkSleep(b *testing.B) { measure(b, looping(sleep)) }

func BenchmarkWaitTimeout(b *testing.B) {
	measure(b, looping(func(p *Process) { p.Wait(p.Timeout(1)) }))
}
