package tti

import "math/bits"

const calendarLength = 64

// Calendar is a set of intervals, none of them past and all fewer than 64 ahead. The zero value is empty.
type Calendar uint64

// Add enters interval t, at the time now. It panics if t is out of reach.
func (c *Calendar) Add(now, t Index) {
	if uint64(t-now) >= calendarLength {
		panic(outsideError{t, now, calendarLength})
	}
	*c |= dayOf(t)
}

// Take removes interval t, and reports whether it was in the set.
func (c *Calendar) Take(t Index) bool {
	had := *c&dayOf(t) != 0
	*c &^= dayOf(t)
	return had
}

// Next is the first interval of the set, or Never.
func (c Calendar) Next(now Index) Index {
	if c == 0 {
		return Never
	}
	fromNow := bits.RotateLeft64(uint64(c), -int(now))
	return now + Index(bits.TrailingZeros64(fromNow))
}

func dayOf(t Index) Calendar { return 1 << (uint64(t) % calendarLength) }
