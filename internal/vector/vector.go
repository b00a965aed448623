// Package vector has the few loops that vector instructions speed up. Each has a portable twin
// that gives the same bits.
package vector

import "math"

// Row has a value for each subband, and fills one cache line.
type Row [16]float32

// Bid is a row of rates, all to be multiplied by one weight.
type Bid struct {
	Rates  *Row
	Weight float32
	Wins   uint16
}

// Rank sets a bit of each bid's Wins for every place at which no other bid is higher. A negative
// product never wins.
func Rank(bids []Bid) {
	if hasAVX {
		rankAVX(bids)
	} else {
		rank(bids)
	}
}

func rank(bids []Bid) {
	var best Row
	for _, bid := range bids {
		for b, rate := range bid.Rates {
			if m := rate * bid.Weight; m > best[b] {
				best[b] = m
			}
		}
	}
	for i := range bids {
		bid := &bids[i]
		bid.Wins = 0
		for b, rate := range bid.Rates {
			if rate*bid.Weight == best[b] {
				bid.Wins |= 1 << b
			}
		}
	}
}

// Top returns the first index of the largest value and how many values equal it, or a count of 0
// if all are negative.
func Top(values []float32) (index, count int) {
	if hasAVX && len(values) >= 8 {
		return topAVX(values)
	}
	return top(values)
}

func top(values []float32) (index, count int) {
	var best float32
	for i, v := range values {
		if v > best || v == best && count == 0 {
			index, count, best = i, 1, v
		} else if v == best {
			count++
		}
	}
	return index, count
}

// Steps are up to 32 thresholds.
type Steps [32]float32

// NewSteps fills the places beyond the thresholds with NaN, which nothing reaches.
func NewSteps(thresholds []float32) (s Steps) {
	for i := copy(s[:], thresholds); i < len(s); i++ {
		s[i] = float32(math.NaN())
	}
	return s
}

// Reached counts the thresholds that are at most x. Unlike a search, it has no branch to mispredict.
func (s *Steps) Reached(x float32) int {
	if hasAVX {
		return reachedAVX(s, x)
	}
	return reached(s, x)
}

func reached(s *Steps, x float32) (count int) {
	for _, step := range s {
		if step <= x {
			count++
		}
	}
	return count
}
