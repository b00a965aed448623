package vector

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// Few distinct values make ties common.
func few(random *rand.Rand) float32 { return float32(random.IntN(8)-2) / 3 }

func TestRankAgreesWithItsTwinAndItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 1000 {
		bids := make([]Bid, trial%20)
		for i := range bids {
			bids[i] = Bid{new(Row), few(random), uint16(random.Uint32())}
			for b := range bids[i].Rates {
				bids[i].Rates[b] = few(random)
			}
		}
		twin := slices.Clone(bids)
		Rank(bids)
		if rank(twin); !slices.Equal(bids, twin) {
			t.Fatalf("%v, but in plain Go %v", bids, twin)
		}
		for _, bid := range bids {
			for b, rate := range bid.Rates {
				m := rate * bid.Weight
				wins := m >= 0 && !slices.ContainsFunc(bids, func(other Bid) bool { return other.Rates[b]*other.Weight > m })
				if wins != (bid.Wins>>b&1 == 1) {
					t.Fatalf("trial %d, place %d: Wins is %016b", trial, b, bid.Wins)
				}
			}
		}
	}
}

func TestTopAgreesWithItsTwinAndItsDefinition(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for trial := range 5000 {
		values := make([]float32, trial%41)
		for i := range values {
			values[i] = [...]float32{few(random), random.Float32(), -1}[trial%3]
		}
		best := slices.Max(append([]float32{0}, values...))
		want := [2]int{max(0, slices.Index(values, best)), len(slices.DeleteFunc(slices.Clone(values), func(v float32) bool { return v != best }))}
		for _, f := range []func([]float32) (int, int){Top, top} {
			if index, count := f(values); [2]int{index, count} != want {
				t.Fatalf("%v: index %d and count %d, want %v", values, index, count, want)
			}
		}
	}
}

func TestReachedAgreesWithItsTwinAndASearch(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for trial := range 2000 {
		thresholds := make([]float32, trial%33)
		for i := range thresholds {
			thresholds[i] = few(random)
		}
		slices.Sort(thresholds)
		s, x := NewSteps(thresholds), few(random)
		want := slices.IndexFunc(append(thresholds, x+1), func(step float32) bool { return step > x })
		if s.Reached(x) != want || reached(&s, x) != want {
			t.Fatalf("%v reaches %d of %v, and in plain Go %d", x, s.Reached(x), thresholds, reached(&s, x))
		}
	}
}
