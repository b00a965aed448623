// Package stats gives 95% intervals for the mean of independent replications.
package stats

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

const tail = 0.025

// Estimate is a mean and its 95% interval. What the samples cannot tell is NaN.
type Estimate struct {
	N               int // samples other than NaN
	Mean, Low, High float64
}

// HalfWidth returns half the interval's length.
func (e Estimate) HalfWidth() float64 { return (e.High - e.Low) / 2 }

// Estimator makes estimates. It keeps the quantiles that it has computed, so one goroutine
// uses it at a time. The zero value is ready.
type Estimator struct{ student map[int]float64 }

// Mean returns the mean of the samples other than NaN, with Student's t interval.
func (s *Estimator) Mean(samples []float64) Estimate {
	e := Estimate{Mean: math.NaN(), Low: math.NaN(), High: math.NaN()}
	var mean, squares float64 // Welford's update: exact for equal samples
	for _, x := range samples {
		if !math.IsNaN(x) {
			e.N++
			step := x - mean
			mean += step / float64(e.N)
			squares += float64(step * (x - mean)) // the conversion forbids a fused multiply-add
		}
	}
	if e.N > 0 {
		e.Mean = mean
	}
	if e.N > 1 {
		half := float64(s.quantile(e.N-1) * math.Sqrt(squares/float64(e.N-1)/float64(e.N)))
		e.Low, e.High = mean-half, mean+half
	}
	return e
}

// Count is Mean for counts of events. If some replication saw none, the samples are too skewed
// for t alone, so the interval also spans Garwood's exact one for a Poisson total. An event
// that n replications never saw thus has the bound 3.69/n.
func (s *Estimator) Count(samples []float64) Estimate {
	e := s.Mean(samples)
	if !slices.Contains(samples, 0) {
		return e
	}
	n := float64(e.N)
	total := math.Round(e.Mean * n)
	low, high := 0.0, gammaQuantile(total+1, 1-tail)/n
	if total > 0 {
		low = gammaQuantile(total, tail) / n
	}
	if e.N > 1 {
		low, high = max(0, min(low, e.Low)), max(high, e.High)
	}
	e.Low, e.High = low, high
	return e
}

// Paired returns the mean of a[i] - b[i], over the i that both have.
func (s *Estimator) Paired(a, b []float64) Estimate {
	differences := make([]float64, min(len(a), len(b)))
	for i := range differences {
		differences[i] = a[i] - b[i]
	}
	return s.Mean(differences)
}

func (s *Estimator) quantile(degrees int) float64 {
	t, known := s.student[degrees]
	if !known {
		if s.student == nil {
			s.student = map[int]float64{}
		}
		t = portable(distuv.StudentsT{Sigma: 1, Nu: float64(degrees)}.Quantile(1 - tail))
		s.student[degrees] = t
	}
	return t
}

func gammaQuantile(shape, p float64) float64 {
	return portable(distuv.Gamma{Alpha: shape, Beta: 1}.Quantile(p))
}

// portable drops the last bits of a quantile, which depend on the processor.
func portable(x float64) float64 { return float64(float32(x)) }
