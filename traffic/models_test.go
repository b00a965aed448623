package traffic

import (
	"reflect"
	"slices"
	"testing"
	"time"

	"netsim/internal/num/rng"
	"netsim/sim"
)

func run(spec Spec, d sim.Time) (*Queue, *tally) {
	s := sim.New()
	defer s.Close()
	q, seen := start(s, spec)
	s.RunUntil(d)
	return q, seen
}

func TestFullBufferOffersWhatIsTaken(t *testing.T) {
	q, seen := run(Spec{Model: "full-buffer", SDUSize: 1500}, 1)
	q.Take(4000)
	q.Deliver(0, 3000)
	waiting, _ := q.Waiting()
	if waiting < 1<<30 || q.Unsent() != 0 || !reflect.DeepEqual(*seen, tally{offered: 4500, delivered: 3000, wakes: 1}) {
		t.Errorf("%d bytes wait; saw %+v", waiting, seen)
	}
}

func TestSilentSources(t *testing.T) {
	for _, spec := range []Spec{
		{Model: "none"}, specOf("ftp1"), {Model: "ftp3"}, {Model: "ftp3", FilesPerS: 1e-300},
		{Model: "cbr", PacketSize: 1}, {Model: "on-off", PacketSize: 1, RateMbps: 1e-300},
	} {
		if _, seen := run(spec, 1000*time.Hour); !reflect.DeepEqual(*seen, tally{}) {
			t.Errorf("%+v: saw %+v", spec, seen)
		}
	}
}

// At this shape the rest of the first period is mostly too long for any number to hold.
func TestTheHeaviestTailStaysInRange(t *testing.T) {
	spec := specOf("on-off")
	spec.Distribution, spec.ParetoShape, spec.OnTime, spec.OffTime = "pareto", 1.01, 1000*time.Hour, 1000*time.Hour
	var rates []float64
	for source := range uint64(5000) {
		rates = append(rates, float64(sample(spec, source, time.Second, 0).offered))
	}
	checkMean(t, "rate", rates, 5000)
}

// A key changes what a model does if and only if the model lists it.
func TestKeysOfEachModel(t *testing.T) {
	outcome := func(spec Spec) []any {
		s := sample(spec, 0, 10*time.Second, time.Hour)
		bytes, _ := s.queue.Take(1)
		return []any{s.offered, s.overflowed, unfinished(s.queue), bytes}
	}
	elsewhere := []string{"", "model", "max_ues", "file", "file_sha256", "ue_address"} // the network or the loader acts on these
	for _, m := range Models() {
		base := specOf(m.Name)
		base.QueueLimit, base.Distribution = 500, "pareto"
		for i := range reflect.TypeOf(base).NumField() {
			key := reflect.TypeOf(base).Field(i).Tag.Get("key")
			if slices.Contains(elsewhere, key) {
				continue
			}
			changed := base
			switch field := reflect.ValueOf(&changed).Elem().Field(i); field.Kind() {
			case reflect.Bool:
				field.SetBool(true)
			case reflect.String:
				field.SetString("exponential")
			case reflect.Float64:
				field.SetFloat(2 * field.Float())
			default:
				field.SetInt(2 * field.Int())
			}
			if matters := !reflect.DeepEqual(outcome(changed), outcome(base)); matters != slices.Contains(m.Keys, key) {
				t.Errorf("%s: %s has an effect: %t", m.Name, key, matters)
			}
		}
	}
}

// counter is an observer that keeps nothing.
type counter struct{ tally }

func (*counter) FlowEnded(Flow) {}

// steady returns a function that runs a source for 100 ms and delivers what it offered.
func steady(spec Spec) (step func(), seen *counter) {
	s, seen := sim.New(), new(counter)
	q := Start(s, spec, rng.New(1, "traffic"), seen, func() {}, nil, 0)
	return func() {
		s.RunUntil(s.Now() + 100*time.Millisecond)
		drain(q)
	}, seen
}

func TestSourcesAllocateNothing(t *testing.T) {
	for _, model := range []string{"ftp2", "ftp3", "on-off", "cbr", "voip"} {
		for _, packetFlows := range []bool{false, true} {
			spec := specOf(model)
			spec.PacketFlows = packetFlows
			step, seen := steady(spec)
			// AllocsPerRun warms up with a run of its own.
			if n := testing.AllocsPerRun(1, func() {
				for range 5000 {
					step()
				}
			}); n > 0 || seen.delivered == 0 {
				t.Errorf("%s: %g allocations for %d bytes", model, n, seen.delivered)
			}
		}
	}
}

func BenchmarkPacket(b *testing.B) {
	for model, bytes := range map[string]float64{"cbr": 200, "on-off": 200, "voip": 37.1} {
		b.Run(model, func(b *testing.B) {
			step, seen := steady(specOf(model))
			for b.Loop() {
				step()
			}
			b.ReportMetric(float64(b.Elapsed())*bytes/float64(seen.offered), "ns/packet")
		})
	}
}
