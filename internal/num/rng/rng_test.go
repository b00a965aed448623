package rng

import (
	"math"
	"testing"
)

func TestMoments(t *testing.T) {
	const n = 200000
	s := New(1, "test")
	for name, c := range map[string]struct {
		draw           func() float64
		mean, variance float64
	}{
		"uniform":     {s.Float64, 0.5, 1.0 / 12},
		"exponential": {s.Exponential, 1, 1},
		"normal":      {s.Normal, 0, 1},
		"normal²":     {func() float64 { return math.Pow(s.Normal(), 2) }, 1, 2},
		"die":         {func() float64 { return float64(s.IntN(6)) }, 2.5, 35.0 / 12},
		"gap":         {func() float64 { return float64(s.Gap(0.2)) }, 4, 20},
	} {
		s = New(1, name)
		sum := 0.0
		for range n {
			sum += c.draw()
		}
		if got := sum / n; math.Abs(got-c.mean) > 4*math.Sqrt(c.variance/n) {
			t.Errorf("%s: mean %v, want %v", name, got, c.mean)
		}
	}
}

func TestEveryAddressHasItsOwnStream(t *testing.T) {
	seen := map[uint64]bool{}
	for seed := range uint64(10) {
		for _, purpose := range []string{"a", "b"} {
			for e := range uint64(100) {
				s := New(seed, purpose, e/10, e%10)
				for range 10 {
					seen[s.Uint64()] = true
				}
			}
		}
	}
	if len(seen) != 10*2*100*10 {
		t.Errorf("streams overlap: %d distinct values", len(seen))
	}
}
