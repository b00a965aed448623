// Package rng gives every purpose and entity a random stream of its own, so that a change
// in one part of a scenario leaves the draws of all other parts as they were.
package rng

import (
	"math"
	"math/bits"
)

// Stream is a SplitMix64 generator. It implements the Source of math/rand/v2.
type Stream struct{ state uint64 }

// New returns the stream at an address: the run's seed, a purpose and any entity numbers.
func New(seed uint64, purpose string, entity ...uint64) Stream {
	h := mix(seed ^ Key(purpose))
	for _, e := range entity {
		h = mix(h + golden*(e+1))
	}
	return Stream{h}
}

// Key turns a name into an entity number (FNV-1a).
func Key(name string) uint64 {
	h := uint64(14695981039346656037)
	for i := range len(name) {
		h = (h ^ uint64(name[i])) * 1099511628211
	}
	return h
}

const golden = 0x9e3779b97f4a7c15

func mix(z uint64) uint64 {
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Uint64 returns 64 random bits.
func (s *Stream) Uint64() uint64 {
	s.state += golden
	return mix(s.state)
}

// Float64 returns a number in [0, 1).
func (s *Stream) Float64() float64 { return float64(int64(s.Uint64()>>11)) / (1 << 53) }

// IntN returns a number in [0, n).
func (s *Stream) IntN(n int) int {
	hi, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int(hi)
}

// Chance is true with probability p.
func (s *Stream) Chance(p float64) bool { return s.Float64() < p }

// Exponential returns an exponential variate of mean 1.
func (s *Stream) Exponential() float64 { return -math.Log(1 - s.Float64()) }

// Normal returns a standard normal variate.
func (s *Stream) Normal() float64 {
	x, _ := s.NormalPair()
	return x
}

// NormalPair returns two independent standard normal variates (Marsaglia's polar method).
func (s *Stream) NormalPair() (x, y float64) {
	for {
		x, y = 2*s.Float64()-1, 2*s.Float64()-1
		if r := x*x + y*y; r > 0 && r < 1 {
			scale := math.Sqrt(-2 * math.Log(r) / r)
			return x * scale, y * scale
		}
	}
}

// Never is the largest gap that Gap returns; no run has that many trials.
const Never = 1 << 60

// Gap returns the number of failures before the next success in trials of probability p.
func (s *Stream) Gap(p float64) int64 {
	switch {
	case p <= 0:
		return Never
	case p >= 1:
		return 0
	}
	return int64(min(s.Exponential()/-math.Log1p(-p), Never))
}
