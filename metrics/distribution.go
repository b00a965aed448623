package metrics

import (
	"maps"
	"math"
	"slices"
)

// mean is a running mean, NaN until it has a sample.
type mean struct {
	sum float64
	n   int64
}

func (m *mean) add(x float64)  { m.sum, m.n = m.sum+x, m.n+1 }
func (m *mean) value() float64 { return m.sum / float64(m.n) }

// distribution keeps samples to a relative 0.05%, so that its memory does not grow with their number.
type distribution struct {
	mean
	bins map[float32]int64
}

func (d *distribution) add(x float64) {
	const dropped = 13 // of 23 mantissa bits
	if d.bins == nil {
		d.bins = map[float32]int64{}
	}
	d.mean.add(x)
	d.bins[math.Float32frombits((math.Float32bits(float32(x))+1<<(dropped-1))>>dropped<<dropped)]++
}

func (d *distribution) quantile(q float64) float64 {
	values := slices.Sorted(maps.Keys(d.bins))
	return interpolated(int(d.n), q, func(rank int) float64 {
		i := 0
		for seen := d.bins[values[0]]; seen <= int64(rank); seen += d.bins[values[i]] {
			i++
		}
		return float64(values[i])
	})
}

func quantile(samples []float64, q float64) float64 {
	slices.Sort(samples)
	return interpolated(len(samples), q, func(rank int) float64 { return samples[rank] })
}

// interpolated is the linear estimator that NumPy and pandas use by default.
func interpolated(n int, q float64, sorted func(rank int) float64) float64 {
	if n == 0 {
		return math.NaN()
	}
	rank, fraction := math.Modf(q * float64(n-1))
	low := sorted(int(rank))
	return low + fraction*(sorted(min(int(rank)+1, n-1))-low)
}
