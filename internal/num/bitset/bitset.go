// Package bitset has small sets of integers, such as carriers, HARQ processes and resource blocks.
package bitset

import (
	"iter"
	"math/bits"
)

// Set holds integers from 0 to 31. The zero value is empty.
type Set uint32

// Below returns the set of 0 to n-1.
func Below(n int) Set { return Set(uint64(1)<<n - 1) }

// Add puts i in the set.
func (s *Set) Add(i int) { *s |= 1 << uint(i) }

// Remove takes i out of the set.
func (s *Set) Remove(i int) { *s &^= 1 << uint(i) }

// Has reports whether i is in the set.
func (s Set) Has(i int) bool { return s>>uint(i)&1 == 1 }

// Empty reports whether the set has no member.
func (s Set) Empty() bool { return s == 0 }

// Len is the number of members.
func (s Set) Len() int { return bits.OnesCount32(uint32(s)) }

// First is the smallest member. The set must not be empty.
func (s Set) First() int { return bits.TrailingZeros32(uint32(s)) }

// FirstMissing is the smallest integer that is not a member.
func (s Set) FirstMissing() int { return (^s).First() }

// Intersect returns the members that both sets have.
func (s Set) Intersect(other Set) Set { return s & other }

// All yields the members in rising order.
func (s Set) All() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := s; rest != 0; rest &= rest - 1 {
			if !yield(rest.First()) {
				return
			}
		}
	}
}

// Wide holds integers from 0 to 127. The zero value is empty.
type Wide [2]uint64

// Add puts i in the set.
func (w *Wide) Add(i int) { w[uint(i)/64] |= 1 << (uint(i) % 64) }

// Remove takes i out of the set.
func (w *Wide) Remove(i int) { w[uint(i)/64] &^= 1 << (uint(i) % 64) }

// Has reports whether i is in the set.
func (w *Wide) Has(i int) bool { return w[uint(i)/64]>>(uint(i)%64)&1 == 1 }

// AddRun puts the integers from first up to end in the set, and reports whether any was in it already.
func (w *Wide) AddRun(first, end int) (overlap bool) {
	for word := range w {
		run := lowBits(end-64*word) &^ lowBits(first-64*word)
		overlap = overlap || w[word]&run != 0
		w[word] |= run
	}
	return overlap
}

func lowBits(n int) uint64 { return 1<<uint(max(n, 0)) - 1 }
