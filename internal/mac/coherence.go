package mac

import (
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// Trust is how much of what a measurement showed of the fading still holds. It has a few levels, so that estimates
// need to be worked out only now and then.
type Trust uint8

// From a measurement that says nothing any more, to one that is as good as new.
const (
	Stale Trust = iota
	Faint
	Fair
	Good
	Fresh
)

// Weight is the correlation between the measurement and the channel.
func (t Trust) Weight() float32 { return [...]float32{0, 0.5, 0.7, 0.85, 1}[t] }

// Coherence learns how fast a channel changes, from how alike successive measurements of its subbands are. It takes
// the correlation to fall as exp(-age / time). The zero value knows nothing.
type Coherence struct {
	covariance, variance, gap float32 // fading sums over pairs of measurements
	pairs                     float32
	time                      float32 // in intervals
}

// Similarity compares two measurements of the same subbands, each against its own mean.
type Similarity struct{ covariance, variance float32 }

// Compare takes measurements in dB, or in any scale that is linear in it.
func Compare[T uint8 | float32](before, after []T) Similarity {
	var sumX, sumY, sumXY, sumSquares float32
	for i := range before {
		x, y := float32(before[i]), float32(after[i])
		sumX += x
		sumY += y
		sumXY += x * y
		sumSquares += x*x + y*y
	}
	n := float32(len(before))
	return Similarity{sumXY - sumX*sumY/n, (sumSquares - (sumX*sumX+sumY*sumY)/n) / 2}
}

// CompareOne takes two measurements of a whole channel, each less the channel's mean.
func CompareOne(before, after float32) Similarity {
	return Similarity{before * after, (before*before + after*after) / 2}
}

// Add takes two measurements that lay a gap apart. Older pairs fade after so many more.
func (c *Coherence) Add(s Similarity, gap tti.Index, memory float32) {
	const flat = 0.01 // a variance below this is rounding, and shows nothing of the fading
	if s.variance < flat {
		return
	}
	retention := 1 - 1/memory
	c.covariance = c.covariance*retention + s.covariance
	c.variance = c.variance*retention + s.variance
	c.gap = c.gap*retention + float32(gap)
	c.pairs = c.pairs*retention + 1

	const least, most = 0.001, 0.99
	const nepersPerDB = 0.2302585
	correlation := min(max(c.covariance/c.variance, least), most)
	c.time = c.gap / c.pairs / (-nepersPerDB * fmath.FastDB(correlation))
}

// Time is the channel's time constant in intervals, or fallback while there are too few pairs.
func (c *Coherence) Time(fallback float32) float32 {
	const enough = 4
	if c.pairs < enough {
		return fallback
	}
	return c.time
}

// Unrelated reports whether many pairs have shown one measurement to say little about the next.
func (c *Coherence) Unrelated() bool {
	const many, little = 32, 0.25
	return c.pairs >= many && c.covariance < little*c.variance
}

// TrustAt is that in a measurement of some age, on a channel with a time constant. Below a correlation of 0.4 it is
// Stale: following so faint a pattern splits the band for less than the lost diversity costs.
func TrustAt(age tti.Index, time float32) Trust {
	switch x := float32(age) / time; {
	case x < 0.1:
		return Fresh
	case x < 0.25:
		return Good
	case x < 0.5:
		return Fair
	case x < 0.9:
		return Faint
	}
	return Stale
}

// Mean is the mean of the values so far, in which old ones fade once there are many. The zero value is empty.
type Mean struct {
	Value float32
	count float32
}

// Add takes one more value.
func (m *Mean) Add(value, memory float32) {
	m.count = min(m.count+1, memory)
	m.Value += (value - m.Value) / m.count
}

// Towards predicts a channel: it lies between its mean and a measurement, as far as that is trusted.
func (m *Mean) Towards(measured float32, trust Trust) float32 {
	return m.Value + trust.Weight()*(measured-m.Value)
}
