package amc

import (
	"math"

	"netsim/internal/num/fmath"
)

// stairs are up to 31 rising thresholds, with an index that nearly finds a value's place among them.
type stairs struct {
	steps [32]float32 // NaN beyond the last, which nothing reaches
	below [bins]uint8 // how many lie in lower bins
}

const bins = 128

// A value's bin never falls as it grows. binOfDB has two to the decibel, and binOfRatio eight to the octave.
func binOfDB(db float32) int { return min(max(int(2*min(db, bins))+bins/2, 0), bins-1) }

func binOfRatio(x float32) int {
	const fineBits, one = 20, 0x3f800000 // of the mantissa, below an eighth of an octave; and 1.0
	eighths := (int(int32(math.Float32bits(x))) - one) >> fineBits
	return min(max(eighths+bins/2, 0), bins-1)
}

func newStairs(thresholds []float32, bin func(float32) int) (s stairs) {
	for i := copy(s.steps[:], thresholds); i < len(s.steps); i++ {
		s.steps[i] = float32(math.NaN())
	}
	for _, x := range thresholds {
		for b := bin(x) + 1; b < bins; b++ {
			s.below[b]++
		}
	}
	return s
}

// reached counts the thresholds that are at most x, which lies in the given bin.
func (s *stairs) reached(x float32, bin int) int {
	i := int(s.below[bin&(bins-1)])
	i += fmath.Bit(s.steps[i&31] <= x) // few bins hold two
	for s.steps[i&31] <= x {
		i++
	}
	return i
}
