package stats

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func expect(t *testing.T, got Estimate, n int, mean, low, high float64) {
	t.Helper()
	near := func(a, b float64) bool { return math.Abs(a-b) < 6e-4 || math.IsNaN(a) && math.IsNaN(b) }
	if got.N != n || !near(got.Mean, mean) || !near(got.Low, low) || !near(got.High, high) {
		t.Errorf("got %v, want %v", got, Estimate{n, mean, low, high})
	}
}

// The quantiles are those of the printed tables: 12.706 for one degree of freedom, 2.776 for four.
func TestStudentInterval(t *testing.T) {
	var s Estimator
	nan := math.NaN()
	expect(t, s.Mean([]float64{0, 2}), 2, 1, 1-12.706, 1+12.706)
	expect(t, s.Mean([]float64{1, 2, nan, 3, 4, 5}), 5, 3, 3-2.776*math.Sqrt(0.5), 3+2.776*math.Sqrt(0.5))
	expect(t, s.Mean([]float64{7}), 1, 7, nan, nan)
	expect(t, s.Mean([]float64{nan}), 0, nan, nan, nan)
	if e := s.Mean([]float64{0.1, 0.1, 0.1}); e != (Estimate{3, 0.1, 0.1, 0.1}) {
		t.Errorf("equal samples: %v", e)
	}
}

func TestPairsNeedBothSides(t *testing.T) {
	var s Estimator
	expect(t, s.Paired([]float64{100, 5, 902, 7}, []float64{100, math.NaN(), 900}), 2, 1, 1-12.706, 1+12.706)
}

// The exact Poisson limits are 0 to 3.689 for no event, and 5.572 above for one.
func TestRareCounts(t *testing.T) {
	var s Estimator
	samples := make([]float64, 10)
	expect(t, s.Count(samples), 10, 0, 0, 0.3689)
	expect(t, s.Count(samples[:1]), 1, 0, 0, 3.689)
	samples[3] = 1
	expect(t, s.Count(samples), 10, 0.1, 0, 0.5572)
	expect(t, s.Count([]float64{4, 4, 4}), 3, 4, 4, 4)
}

func TestCoverage(t *testing.T) {
	const trials = 4000
	tolerance := 3.5 * math.Sqrt(0.95*0.05/trials)
	var s Estimator
	coverage := func(truth float64, draw func() float64, estimate func([]float64) Estimate) (share float64) {
		for range trials {
			if e := estimate([]float64{draw(), draw(), draw(), draw(), draw()}); e.Low <= truth && truth <= e.High {
				share += 1.0 / trials
			}
		}
		return share
	}
	random := rand.New(rand.NewPCG(1, 2))
	if share := coverage(0, random.NormFloat64, s.Mean); math.Abs(share-0.95) > tolerance {
		t.Errorf("normal samples: %.3f", share)
	}
	for _, rate := range []float64{0.02, 0.3, 1, 20} {
		if share := coverage(rate, distuv.Poisson{Lambda: rate, Src: random}.Rand, s.Count); share < 0.95-tolerance {
			t.Errorf("Poisson counts of mean %g: %.3f", rate, share)
		}
	}
}
