package tti

import (
	"fmt"
	"math/bits"
)

// Ring holds a value for each interval of a window that slides forward. It panics at an interval outside the window,
// where a plain modulo would hand out another interval's value.
type Ring[T any] struct {
	first Index
	slots []T // a power of two of them
}

// NewRing returns a ring whose window starts at interval 0 and is at least so long.
func NewRing[T any](length int) Ring[T] {
	return Ring[T]{slots: make([]T, 1<<bits.Len(uint(length-1)))}
}

// At returns the value of interval t. Values are reused, so it is as its last user left it.
func (r *Ring[T]) At(t Index) *T {
	if uint64(t-r.first) >= uint64(len(r.slots)) {
		panic(outsideError{t, r.first, len(r.slots)})
	}
	return &r.slots[int(t)&(len(r.slots)-1)]
}

// SlideTo makes interval t the window's first.
func (r *Ring[T]) SlideTo(t Index) { r.first = t }

// Slots returns all values, in no order, for setting them up.
func (r *Ring[T]) Slots() []T { return r.slots }

type outsideError struct {
	t, first Index
	length   int
}

func (e outsideError) Error() string {
	return fmt.Sprintf("tti: interval %d is outside the %d from %d", e.t, e.length, e.first)
}
