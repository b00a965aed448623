package detect

import (
	"math"

	"netsim/internal/num/fmath"
)

// The Gaussian tail is tabulated for |z| <= maxZ. Beyond that, under 1e-9, it counts as 0.
const (
	maxZ      = 6
	stepsPerZ = 64
	tailNodes = 2*maxZ*stepsPerZ + 1
)

// tails integrates the density inwards by Simpson's rule, since math.Erfc depends on the CPU.
var tails = func() (t [tailNodes]float64) {
	const h = 1.0 / stepsPerZ
	density := func(z float64) float64 { return fmath.Exp(-z*z/2) / (math.Sqrt2 * math.SqrtPi) }
	sum := 0.0
	for i := (maxZ + 2) * stepsPerZ; i >= 0; i-- {
		z := float64(i) * h
		sum += float64(h / 6 * (density(z) + float64(4*density(z+h/2)) + density(z+h)))
		if i < maxZ*stepsPerZ {
			t[tailNodes/2+i] = sum
			t[tailNodes/2-i] = 1 - sum
		}
	}
	t[0] = 1
	t[tailNodes/2] = 0.5
	return t
}()

// tail is Q(z), the chance that a standard normal variate exceeds z.
func tail(z float32) float64 {
	i, w := gridInterval((z+maxZ)*stepsPerZ, tailNodes)
	return tails[i] + float64(float64(w)*(tails[i+1]-tails[i]))
}

// Probit is the z at which the Gaussian tail Q(z) is p, within ±6.
func Probit(p float64) float32 {
	p = min(max(p, 0), 1)
	low, high := 0, tailNodes-1
	for high-low > 1 {
		if mid := (low + high) / 2; tails[mid] > p {
			low = mid
		} else {
			high = mid
		}
	}
	return float32((float64(low)+(tails[low]-p)/(tails[low]-tails[high]))/stepsPerZ - maxZ)
}
