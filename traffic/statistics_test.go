package traffic

import (
	"fmt"
	"math"
	"slices"
	"testing"
	"time"

	"netsim/sim"
)

// voipBytesPerS follows from the definition: a silence of n frames has ceil(n/8) descriptors.
var voipBytesPerS = (100*40 + 15/(1-math.Pow(0.99, 8))) / 4

// Independent sources must offer their long-run rate from the first instant on, and in a window
// shorter than any of their periods. That fails for a wrong rate, a biased start, or lock step.
func TestEverySourceHasItsRateFromTheStart(t *testing.T) {
	heavyTailed := specOf("on-off")
	heavyTailed.Distribution = "pareto"
	flickering := specOf("on-off") // most on periods are too short for a packet
	flickering.OnTime, flickering.OffTime = 5*time.Millisecond, 15*time.Millisecond
	cases := []struct {
		Spec
		bytesPerS float64
	}{
		{specOf("ftp1"), visitorSources * 10 * 1000}, {specOf("ftp2"), 1000 / 0.2}, {specOf("ftp3"), 10 * 1000},
		{specOf("cbr"), 10_000}, {specOf("on-off"), 2500}, {heavyTailed, 2500}, {flickering, 2500}, {specOf("voip"), voipBytesPerS},
	}
	tested := []string{"none", "full-buffer", "trace"} // these have no rate of their own
	for _, c := range cases {
		tested = append(tested, c.Model)
		for length, sources := range map[sim.Time]uint64{13 * time.Millisecond: 10_000, 250 * time.Millisecond: 5000, 10 * time.Second: 400} {
			var rates []float64
			for source := range sources {
				rates = append(rates, float64(sample(c.Spec, source, length, 0).offered)/length.Seconds())
			}
			checkMean(t, fmt.Sprintf("%s (%s, on for %v) over %v", c.Model, c.Distribution, c.OnTime, length), rates, c.bytesPerS)
		}
	}
	for _, m := range Models() {
		if !slices.Contains(tested, m.Name) {
			t.Errorf("no case for %s", m.Name)
		}
	}
}

// The limits on a scenario rest on this estimate.
func TestFlowsTellsHowManyASourceOffers(t *testing.T) {
	for _, model := range []string{"ftp3", "on-off", "cbr", "voip", "trace"} {
		spec := specOf(model)
		for _, spec.PacketFlows = range []bool{false, true} {
			const run = 1000 * time.Second
			want, _ := spec.Flows(run)
			if got := float64(len(sample(spec, 0, run, 0).flows)); math.Abs(got-want) > 0.15*want {
				t.Errorf("%s, packet_flows %t: %g flows, want about %g", model, spec.PacketFlows, got, want)
			}
		}
	}
}

func TestFilesArriveAsAPoissonProcess(t *testing.T) {
	for model, rate := range map[string]float64{"ftp1": visitorSources * 10, "ftp3": 10} {
		// The link is slow, which must not hold arrivals back.
		checkLaw(t, model, sample(specOf(model), 0, 1000*time.Second, time.Second).gaps(), 0, exponential(1/rate))
	}
}

func TestFTP2ReadsAfterEachFile(t *testing.T) {
	for _, limit := range []int64{1e9, 500, 1} { // a file that is cut short or dropped has ended too
		spec := specOf("ftp2")
		spec.QueueLimit = limit
		s := sample(spec, 0, 3000*time.Second, 300*time.Millisecond)
		var pauses []float64
		for i := 1; i < len(s.flows); i++ {
			pauses = append(pauses, (s.flows[i].Arrival - s.ends[i-1]).Seconds())
		}
		checkLaw(t, "reading time", pauses, 0, exponential(0.2))
	}
}

func TestCBRIsEvenlySpaced(t *testing.T) {
	for _, mbps := range []float64{0.08, 1.6, 37.3} {
		spec := specOf("cbr")
		spec.RateMbps, spec.PacketFlows = mbps, true
		gap := 200 * 8 / (mbps * 1e6)
		s := sample(spec, 0, 1*time.Second, 0)
		if gaps := s.gaps(); gap-slices.Min(gaps) > 1.1e-9 || slices.Max(gaps)-gap > 1.1e-9 || math.Abs(float64(len(s.flows))-1/gap) > 1 {
			t.Errorf("%g Mbit/s: %d packets, %g to %g s apart", mbps, len(s.flows), slices.Min(gaps), slices.Max(gaps))
		}
		for i, f := range s.flows {
			if f.Size != 200 || s.ends[i] < f.Arrival || s.ends[i] > f.Arrival.Truncate(time.Millisecond)+time.Millisecond {
				t.Fatalf("%g Mbit/s: %+v was handed over at %v", mbps, f, s.ends[i])
			}
		}
		var phases []float64
		for source := range uint64(1000) {
			phases = append(phases, sample(spec, source, 2*time.Millisecond+span(gap*1e9), 0).flows[0].Arrival.Seconds())
		}
		checkLaw(t, "phase", phases, 0, uniform(gap))
	}
}

func TestAFastSourceCostsAStepAMillisecondAndNoFlows(t *testing.T) {
	spec := specOf("cbr")
	spec.RateMbps = 10_000
	s := sample(spec, 0, time.Second, time.Hour)
	if s.offered != 1.25e9 || s.overflowed != 0.25e9 || s.wakes > 1000 || s.flows != nil || unfinished(s.queue) != nil || len(s.queue.flows) != 1 {
		t.Errorf("saw %+v", s.tally)
	}
}

func TestOnAndOffPeriodsFollowTheirLaw(t *testing.T) {
	for name, law := range map[string]func(float64) func(float64) float64{
		"exponential": exponential, "pareto": func(mean float64) func(float64) float64 { return pareto(mean, 1.5) },
	} {
		spec := specOf("on-off")
		spec.Distribution, spec.RateMbps, spec.OnTime, spec.OffTime = name, 160, 20*time.Millisecond, 60*time.Millisecond
		const gap = 1e-5
		s := sample(spec, 0, 800*time.Second, 0)
		var on, off []float64
		for i, between := range s.gaps() {
			on = append(on, float64(s.flows[i].Size)/200*gap)
			off = append(off, between-on[i])
		}
		checkLaw(t, name+" on", on, gap, law(0.02))
		checkLaw(t, name+" off", off, 2*gap, law(0.06))
	}
}

func TestVoIPAlternatesSpeechAndSilence(t *testing.T) {
	s := sample(specOf("voip"), 0, 8000*time.Second, 0)
	spells := map[int64][]float64{} // in frames, by packet size
	began := -1
	for i, f := range s.flows[1:] {
		last := s.flows[i]
		gap, want := f.Arrival-last.Arrival, map[int64]sim.Time{40: 20 * time.Millisecond, 15: 160 * time.Millisecond}[last.Size]
		if gap > want || gap < want && f.Size == last.Size || gap%(20*time.Millisecond) != 0 {
			t.Fatalf("%+v follows %+v", f, last)
		}
		if f.Size != last.Size {
			if began >= 0 {
				spells[last.Size] = append(spells[last.Size], float64((f.Arrival-s.flows[began].Arrival)/(20*time.Millisecond)))
			}
			began = i + 1
		}
	}
	for _, size := range []int64{40, 15} {
		checkMean(t, "frames in a state", spells[size], 100)
		checkLaw(t, "frames in a state", spells[size], 0.5, func(n float64) float64 { return 1 - math.Pow(0.99, math.Floor(n)) })
	}
}
