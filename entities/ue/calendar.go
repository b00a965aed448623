package ue

import "math/bits"

// calendar is a set of subframes, all less than 64 ahead.
type calendar uint64

func (c *calendar) add(t int64) { *c |= 1 << (t & 63) }

// take removes subframe t, and reports whether it was in the set.
func (c *calendar) take(t int64) bool {
	had := *c>>(t&63)&1 == 1
	*c &^= 1 << (t & 63)
	return had
}

// next is the first subframe of the set, which has none before t.
func (c calendar) next(t int64) int64 {
	if c == 0 {
		return never
	}
	return t + int64(bits.TrailingZeros64(bits.RotateLeft64(uint64(c), -int(t))))
}
