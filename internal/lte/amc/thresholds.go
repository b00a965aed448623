package amc

import (
	"math"

	"netsim/internal/num/fmath"
)

// thresholds are up to 31 rising values, with an index of bins that nearly finds a number's position among them.
type thresholds struct {
	values [32]float32 // NaN beyond the last, which nothing reaches
	below  [bins]uint8 // how many values lie in lower bins
}

const bins = 128

// A number's bin never falls as it grows. binOfDB has two bins to the decibel, and binOfRatio eight to the octave.
func binOfDB(db float32) int { return min(max(int(2*min(db, bins))+bins/2, 0), bins-1) }

func binOfRatio(x float32) int {
	const fineBits = 20    // of the mantissa, below an eighth of an octave
	const one = 0x3f800000 // 1.0
	eighths := (int(int32(math.Float32bits(x))) - one) >> fineBits
	return min(max(eighths+bins/2, 0), bins-1)
}

func newThresholds(values []float32, bin func(float32) int) (t thresholds) {
	for i := range t.values {
		t.values[i] = float32(math.NaN())
	}
	copy(t.values[:], values)
	for _, x := range values {
		for b := bin(x) + 1; b < bins; b++ {
			t.below[b]++
		}
	}
	return t
}

// reached counts the values that are at most x, which lies in the given bin.
func (t *thresholds) reached(x float32, bin int) int {
	i := int(t.below[bin])
	i += fmath.Bit(t.values[i] <= x) // few bins hold two values, so the loop seldom runs
	for t.values[i] <= x {
		i++
	}
	return i
}
