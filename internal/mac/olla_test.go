package mac

import (
	"math"
	"math/rand/v2"
	"testing"
)

// The offset is bounded, so over a long run the steps must cancel, which they do only at the target rate.
func TestOLLASettlesAtItsTarget(t *testing.T) {
	const blocks, target = 50_000, 0.1
	steps := NewOLLASteps(0.5, target, -15, 3)
	for _, busy := range []int{1, 8} {
		random := rand.New(rand.NewPCG(1, 1))
		var olla OLLA
		var failures, sumDB float64
		for range blocks {
			failed := random.Float64() < float64(olla.OffsetDB+6)/20 // the target is met at -4 dB
			olla.Update(&steps, !failed, busy)
			sumDB += float64(olla.OffsetDB)
			if failed {
				failures++
			}
		}
		if math.Abs(failures/blocks-target) > 0.003 || math.Abs(sumDB/blocks+4) > 0.15 {
			t.Errorf("%d busy processes: %g of the blocks fail, at %g dB", busy, failures/blocks, sumDB/blocks)
		}
	}
}

func TestOLLAStopsAtItsLimits(t *testing.T) {
	steps := NewOLLASteps(0.5, 0.1, -15, 3)
	for ack, want := range map[bool]float32{false: -15, true: 3} {
		var olla OLLA
		for range 100 {
			olla.Update(&steps, ack, 1)
		}
		if olla.OffsetDB != want {
			t.Errorf("got %g dB, want %g", olla.OffsetDB, want)
		}
	}
}
