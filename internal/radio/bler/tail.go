package bler

import (
	"math"

	"netsim/internal/num/fmath"
)

const (
	tailReach = 8  // standard deviations each way
	tailSteps = 32 // in a standard deviation
)

// normalTail is the Q function and the few values of its inverse that thresholds need.
type normalTail struct {
	q [2*tailReach*tailSteps + 2]float32
	// share[n] is the z at which one or more of n code blocks fail 10% of the time.
	share [65]float32
}

func (t *normalTail) fill() {
	sum := 0.0
	for i := len(t.q) - 3; i >= 0; i-- {
		z := (float64(i)+0.5)/tailSteps - tailReach
		sum += fmath.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi * tailSteps)
		t.q[i] = float32(sum)
	}
	for n := 1; n < len(t.share); n++ {
		t.share[n] = float32(math.Sqrt2 * math.Erfinv(2*fmath.Pow(0.9, 1/float64(n))-1))
	}
}

func (t *normalTail) at(z float32) float32 {
	switch {
	case z >= tailReach:
		return 0
	case z > -tailReach:
		x := (z + tailReach) * tailSteps
		i := int(x)
		return mix(t.q[i], t.q[i+1], x-float32(i))
	}
	return 1
}

func (t *normalTail) tenPercent(blocks int) float32 { return t.share[min(blocks, len(t.share)-1)] }
