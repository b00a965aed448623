package sim

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// journal records what happened when.
type journal struct {
	*Simulation
	lines []string
}

func newJournal(t *testing.T) *journal {
	j := &journal{Simulation: New()}
	t.Cleanup(j.Close)
	return j
}

func (j *journal) note(what string) { j.lines = append(j.lines, fmt.Sprintf("%s@%d", what, j.Now())) }

func (j *journal) timer(what string, phase Phase) *Timer {
	return j.NewTimer(phase, func() { j.note(what) })
}

func (j *journal) watch(what string, e *Event) {
	e.AddHandler(func(*Event) { j.note(what) })
	e.AddAbortHandler(func(*Event) { j.note(what + "-aborted") })
}

func (j *journal) expect(t *testing.T, want string) {
	t.Helper()
	if got := strings.Join(j.lines, " "); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func panicOf(f func()) (value any) {
	defer func() { value = recover() }()
	f()
	return nil
}

func TestOrderIsTimeThenPhaseThenInsertion(t *testing.T) {
	j := newJournal(t)
	moved := j.timer("moved", 0)
	moved.Set(5)
	j.timer("last", 127).Set(5)
	j.watch("timeout", j.Timeout(5))
	j.timer("first", -128).Set(5)
	j.timer("early", 127).Set(4)
	moved.Set(5)
	j.Process(func(p *Process) {
		p.Sleep(5, 1)
		j.note("sleeper")
		j.timer("added", -1).Set(5)
	})
	j.Run()
	j.expect(t, "early@4 first@5 timeout@5 moved@5 sleeper@5 added@5 last@5")
}

func TestAgendaAgainstSorting(t *testing.T) {
	type setting struct {
		id    int
		at    Time
		phase Phase
	}
	random := rand.New(rand.NewPCG(1, 2))
	s := New()
	var fired, armed []setting
	timers := make([]*Timer, 200)
	for id := range timers {
		phase := Phase(random.IntN(5) - 2)
		timers[id] = s.NewTimer(phase, func() { fired = append(fired, setting{id, s.Now(), phase}) })
	}
	for range 300 {
		for range 100 {
			id := random.IntN(len(timers))
			others := slices.DeleteFunc(armed, func(a setting) bool { return a.id == id })
			if timers[id].Armed() != (len(others) < len(armed)) {
				t.Fatalf("timer %d: Armed is wrong", id)
			}
			if armed = others; random.IntN(4) == 0 {
				timers[id].Stop()
				continue
			}
			at := s.Now() + Time(random.IntN(20))
			timers[id].Set(at)
			armed = append(armed, setting{id, at, timers[id].phase})
		}
		slices.SortStableFunc(armed, func(a, b setting) int {
			return cmp.Or(cmp.Compare(a.at, b.at), cmp.Compare(a.phase, b.phase))
		})
		fired = nil
		s.RunUntil(s.Now() + Time(random.IntN(10)))
		due, _ := slices.BinarySearchFunc(armed, s.Now(), func(a setting, now Time) int { return cmp.Compare(a.at, now) })
		if !slices.Equal(fired, armed[:due]) {
			t.Fatalf("fired %v, want %v", fired, armed[:due])
		}
		armed = armed[due:]
	}
}

func TestRunUntilStopsShortOfItsEnd(t *testing.T) {
	j := newJournal(t)
	j.timer("a", 0).Set(3)
	j.timer("b", -1).Set(10)
	j.RunUntil(10)
	j.note("pause")
	j.RunUntil(50)
	j.note("end")
	j.expect(t, "a@3 pause@10 b@10 end@50")
}

func TestEndlessDelayDoesNotOverflow(t *testing.T) {
	j := newJournal(t)
	j.RunUntil(10)
	j.watch("never", j.Timeout(never))
	j.RunUntil(never)
	j.expect(t, "")
}

func TestMisuseIsRefused(t *testing.T) {
	for want, misuse := range map[string]func(*Simulation){
		"5ns is in the past":  func(s *Simulation) { s.NewTimer(0, func() {}).Set(5) },
		"9ns is in the past":  func(s *Simulation) { s.RunUntil(9) },
		"negative delay":      func(s *Simulation) { s.Timeout(-1) },
		"outside the process": func(s *Simulation) { s.Process(func(*Process) {}).Sleep(1, 0) },
		"from a process":      func(s *Simulation) { s.Process(func(p *Process) { p.Run() }); s.Run() },
	} {
		j := newJournal(t)
		j.RunUntil(10)
		if got := fmt.Sprint(panicOf(func() { misuse(j.Simulation) })); !strings.Contains(got, want) {
			t.Errorf("panic %q, want %q", got, want)
		}
	}
}
