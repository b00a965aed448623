package simtest

import (
	"math"
	"testing"
)

// Sigmas is the half-width of the statistical checks. A true law fails one in 16,000 of them.
const Sigmas = 4

// Binomial checks that k of n independent trials fit the probability p.
func Binomial(t testing.TB, what string, k, n int64, p float64) {
	t.Helper()
	if n == 0 {
		t.Errorf("%s: no trials", what)
	}
	mean := float64(n) * p
	Near(t, what, float64(k), mean, Sigmas*math.Sqrt(mean*(1-p)))
}

// Near checks that got lies within tolerance of want.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s: got %.6g, want %.6g ± %.3g", what, got, want, tolerance)
	}
}
