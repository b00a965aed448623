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

// count makes the mean the share of events that are true.
func (m *mean) count(event bool) {
	if m.n++; event {
		m.sum++
	}
}

// distribution keeps its samples exactly while they are few, and then to a relative 0.05%, so that
// its memory does not grow with their number.
type distribution struct {
	mean
	bins   map[float64]int64
	coarse bool
}

func (d *distribution) add(x float64) {
	const few = 1 << 14
	if d.bins == nil {
		d.bins = map[float64]int64{}
	}
	if !d.coarse && len(d.bins) == few {
		exact := d.bins
		d.bins, d.coarse = map[float64]int64{}, true
		for value, count := range exact {
			d.bins[d.bin(value)] += count
		}
	}
	d.mean.add(x)
	d.bins[d.bin(x)]++
}

func (d *distribution) bin(x float64) float64 {
	const dropped = 42 // of 52 mantissa bits
	if !d.coarse {
		return x
	}
	return math.Float64frombits((math.Float64bits(x) + 1<<(dropped-1)) >> dropped << dropped)
}

// quantile is the linear estimator that NumPy and pandas use by default.
func (d *distribution) quantile(q float64) float64 {
	if d.n == 0 {
		return math.NaN()
	}
	values := slices.Sorted(maps.Keys(d.bins))
	ranked := func(rank int64) float64 {
		i := 0
		for seen := d.bins[values[0]]; seen <= rank; seen += d.bins[values[i]] {
			i++
		}
		return values[i]
	}
	rank, fraction := math.Modf(q * float64(d.n-1))
	low := ranked(int64(rank))
	return low + fraction*(ranked(min(int64(rank)+1, d.n-1))-low)
}
