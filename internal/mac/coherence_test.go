package mac

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// Each subband is a first-order autoregression, whose correlation is exp(-gap / time) exactly.
func TestCoherenceFindsTheTimeConstant(t *testing.T) {
	const gap, pairs = 10, 2000
	for _, time := range []float64{8, 30, 100} {
		random := rand.New(rand.NewPCG(3, 3))
		correlation := math.Exp(-gap / time)
		now := make([]float32, 13)
		var c Coherence
		for range pairs {
			before := slices.Clone(now)
			for b := range now {
				now[b] = float32(correlation*float64(now[b]) + math.Sqrt(1-correlation*correlation)*random.NormFloat64())
			}
			c.Add(Compare(before, now), gap, pairs)
		}
		if got := c.Time(0); math.Abs(float64(got)/time-1) > 0.15 {
			t.Errorf("time constant %g, want %g", got, time)
		}
	}
}

func TestAFlatChannelShowsNothingOfItsSpeed(t *testing.T) {
	var c Coherence
	for range 100 {
		c.Add(Compare([]uint8{7, 7, 7}, []uint8{9, 9, 9}), 10, 32)
	}
	if got := c.Time(50); got != 50 {
		t.Errorf("time constant %g, want the fallback", got)
	}
}

func TestTrustFollowsTheCorrelation(t *testing.T) {
	const time = 100
	for age := range int64(90) {
		if got, want := TrustAt(age, time).Weight(), math.Exp(-float64(age)/time); math.Abs(float64(got)-want) > 0.11 {
			t.Errorf("at age %d the weight is %g, and the correlation %g", age, got, want)
		}
	}
	if TrustAt(time, time).Weight() != 0 {
		t.Error("a stale measurement has weight")
	}
}
