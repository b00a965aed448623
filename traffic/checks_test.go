package traffic

import (
	"math"
	"slices"
	"testing"
	"time"

	"netsim/internal/num/rng"
	"netsim/sim"
)

// sampler is an observer whose link delivers whatever waits, after a fixed delay.
type sampler struct {
	tally
	queue *Queue
	ends  []sim.Time // of flows
	sim   *sim.Simulation
}

func (s *sampler) FlowEnded(f Flow) {
	s.flows, s.ends = append(s.flows, f), append(s.ends, s.sim.Now())
}

func drain(q *Queue) {
	for q.Unsent() > 0 {
		bytes, _ := q.Take(q.Unsent())
		q.Deliver(q.taken-bytes, q.taken)
	}
}

// sample runs one source. Under a model with Visitors all files go to one queue.
func sample(spec Spec, source uint64, length, delay sim.Time) *sampler {
	s := &sampler{sim: sim.New()}
	defer s.sim.Close()
	link := s.sim.NewTimer(1, func() { drain(s.queue) })
	random := rng.New(1, "traffic", source)
	s.queue = Start(s.sim, spec, random, s, func() {
		if s.wakes++; !link.Armed() {
			link.Set(s.sim.Now() + delay)
		}
	}, nil, 0)
	if spec.Kind().Visitors {
		Visits(s.sim, spec, visitorSources, random, func() { s.queue.Offer(spec.FileSize) })
	}
	s.sim.RunUntil(length)
	return s
}

const visitorSources = 4

// gaps returns the seconds between the arrivals of flows.
func (s *sampler) gaps() (gaps []float64) {
	for i := 1; i < len(s.flows); i++ {
		gaps = append(gaps, (s.flows[i].Arrival - s.flows[i-1].Arrival).Seconds())
	}
	return gaps
}

// checkMean allows four standard errors of independent samples.
func checkMean(t *testing.T, what string, samples []float64, want float64) {
	t.Helper()
	var sum, squares float64
	for _, x := range samples {
		sum, squares = sum+x-want, squares+(x-want)*(x-want)
	}
	n := float64(len(samples))
	bias := sum / n
	if tolerance := 4 * math.Sqrt((squares/n-bias*bias)/n); !(math.Abs(bias) <= tolerance+1e-9*want) || tolerance > 0.2*want {
		t.Errorf("%s: mean %g of %g samples, want %g within %g", what, want+bias, n, want, tolerance)
	}
}

// checkLaw is the Kolmogorov-Smirnov test at the 0.1% level, for samples that may be off by grain.
func checkLaw(t *testing.T, what string, samples []float64, grain float64, cdf func(float64) float64) {
	t.Helper()
	n := float64(len(samples))
	if n < 1000 {
		t.Errorf("%s: only %g samples", what, n)
	}
	for i, x := range slices.Sorted(slices.Values(samples)) {
		if d := max(cdf(x-grain)-float64(i)/n, float64(i+1)/n-cdf(x+grain)); d > 1.95/math.Sqrt(n) {
			t.Errorf("%s: the distribution is off by %g at %g", what, d, x)
			return
		}
	}
}

func exponential(mean float64) func(float64) float64 {
	return func(x float64) float64 { return 1 - math.Exp(-max(x, 0)/mean) }
}

func pareto(mean, shape float64) func(float64) float64 {
	scale := mean * (shape - 1) / shape
	return func(x float64) float64 { return 1 - math.Pow(scale/max(x, scale), shape) }
}

func uniform(width float64) func(float64) float64 {
	return func(x float64) float64 { return min(1, max(0, x/width)) }
}

// specOf gives every key a value with which it matters.
func specOf(model string) Spec {
	return Spec{
		Model: model, FileSize: 1000, FilesPerS: 10, MaxUEs: 5, ReadingTime: 200 * time.Millisecond,
		RateMbps: 0.08, PacketSize: 200, OnTime: 100 * time.Millisecond, OffTime: 300 * time.Millisecond,
		Distribution: "exponential", ParetoShape: 1.5, SDUSize: 100, QueueLimit: 1e9,
		Arrivals: traceOf("time_ms,size\n0,2550\n700,3000\n700,10\n"), Stagger: time.Second,
	}
}
