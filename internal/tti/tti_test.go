package tti

import (
	"math/rand/v2"
	"testing"
)

func panics(f func()) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	f()
	return false
}

func TestRingKeepsItsWindowAndPanicsOutside(t *testing.T) {
	const length = 8
	ring := NewRing[Index](length - 2) // rounded up
	for first := range Index(3 * length) {
		ring.SlideTo(first)
		*ring.At(first + length - 1) = first + length - 1
		for i := max(first, length-1); i < first+length; i++ {
			if *ring.At(i) != i {
				t.Fatalf("interval %d has the value of %d", i, *ring.At(i))
			}
		}
		for _, outside := range []Index{first - 1, first + length} {
			if !panics(func() { ring.At(outside) }) {
				t.Fatalf("the window from %d has interval %d", first, outside)
			}
		}
	}
}

func TestCalendarAgainstAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var calendar Calendar
	due := map[Index]bool{}
	for now := range Index(5000) {
		if random.IntN(20) == 0 {
			at := now + random.Int64N(64)
			calendar.Add(now, at)
			due[at] = true
		}
		next := Never
		for at := range due {
			next = min(next, at)
		}
		gotNext := calendar.Next(now)
		taken := calendar.Take(now)
		if gotNext != next || taken != due[now] {
			t.Fatalf("at %d: next %d, taken %v; want those of %v", now, gotNext, taken, due)
		}
		delete(due, now)
	}
}

func TestCalendarPanicsOutOfReach(t *testing.T) {
	for at, want := range map[Index]bool{99: true, 100: false, 163: false, 164: true} {
		got := panics(func() { new(Calendar).Add(100, at) })
		if got != want {
			t.Errorf("adding %d at 100: panic %v, want %v", at, got, want)
		}
	}
}
