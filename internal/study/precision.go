package study

import (
	"math"

	"netsim/internal/study/stats"
)

// Precision asks for replications until a point's interval is narrow enough.
type Precision struct {
	Metric          string  `json:"metric,omitempty"` // empty in a capacity search
	Count           bool    `json:"count,omitempty"`  // the metric counts events
	Relative        float64 `json:"relative"`
	Absolute        float64 `json:"absolute"`
	MaxReplications int     `json:"max_replications"`
}

// excess returns the interval's half-width over the one allowed, which is NaN if it has none.
func (p *Precision) excess(estimator *stats.Estimator, outcomes []outcome) float64 {
	samples := values(outcomes)
	e := estimate(estimator, samples, p.Count)
	if e.HalfWidth() == 0 {
		return 0
	}
	return e.HalfWidth() / max(p.Relative*math.Abs(e.Mean), p.Absolute)
}

// wanted returns how many replications a point should have, given those so far. It depends on
// their results alone, so a sweep that is resumed or shared takes the same course.
func (p *Precision) wanted(estimator *stats.Estimator, outcomes []outcome) int {
	n := len(outcomes)
	if p == nil || n == 0 {
		return n
	}
	for _, o := range outcomes {
		if o.fault != nil || o.limit.outOfRange() {
			return n
		}
	}
	excess := p.excess(estimator, outcomes)
	if excess <= 1 {
		return n
	}
	// The width falls with the root of n. Few samples estimate it badly, so n at most doubles.
	growth := 2.0
	if excess*excess < growth {
		growth = excess * excess
	}
	return min(p.MaxReplications, max(n+1, int(math.Ceil(float64(n)*growth))))
}

func values(outcomes []outcome) []float64 {
	samples := make([]float64, len(outcomes))
	for i, o := range outcomes {
		samples[i] = o.value
	}
	return samples
}
