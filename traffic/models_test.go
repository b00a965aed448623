package traffic

import (
	"math"
	"reflect"
	"slices"
	"testing"
	"time"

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
	for _, spec := range []Spec{{Model: "none"}, {Model: "ftp3"}, {Model: "ftp3", FilesPerS: 1e-300}} {
		if _, seen := run(spec, 1000*time.Hour); !reflect.DeepEqual(*seen, tally{}) {
			t.Errorf("%+v: saw %+v", spec, seen)
		}
	}
}

func TestFTP3IsPoisson(t *testing.T) {
	const rate, seconds = 40.0, 1000
	// No file fits the queue, so each is reported as it arrives.
	_, seen := run(Spec{Model: "ftp3", FileSize: 500, FilesPerS: rate, SDUSize: 100, QueueLimit: 1}, seconds*time.Second)
	n := float64(len(seen.flows))
	if math.Abs(n-rate*seconds) > 4*math.Sqrt(rate*seconds) || seen.offered != 500*int64(n) {
		t.Errorf("%g files, %d bytes", n, seen.offered)
	}
	var gaps []float64
	var last sim.Time
	for _, f := range seen.flows {
		gaps, last = append(gaps, (f.Arrival-last).Seconds()), f.Arrival
	}
	slices.Sort(gaps)
	for i, gap := range gaps { // Kolmogorov-Smirnov at the 0.1% level
		if d := math.Abs(1 - math.Exp(-rate*gap) - float64(i)/n); d > 1.95/math.Sqrt(n) {
			t.Fatalf("the distribution of gaps is off by %g at %g s", d, gap)
		}
	}
}

// A key changes what a model does if and only if the model lists it.
func TestKeysOfEachModel(t *testing.T) {
	outcome := func(spec Spec) [4]int64 {
		q, seen := run(spec, 10*time.Second)
		bytes, _ := q.Take(1)
		return [4]int64{seen.offered, seen.overflowed, q.Unsent(), bytes}
	}
	for _, m := range Models() {
		if m.Visitors {
			continue
		}
		base := Spec{Model: m.Name, FileSize: 1000, FilesPerS: 10, SDUSize: 100, QueueLimit: 5000}
		for i := 1; i < reflect.TypeOf(base).NumField(); i++ {
			changed := base
			if field := reflect.ValueOf(&changed).Elem().Field(i); field.CanInt() {
				field.SetInt(2 * field.Int())
			} else {
				field.SetFloat(2 * field.Float())
			}
			key := reflect.TypeOf(base).Field(i).Tag.Get("key")
			if matters := outcome(changed) != outcome(base); matters != slices.Contains(m.Keys, key) {
				t.Errorf("%s: %s has an effect: %t", m.Name, key, matters)
			}
		}
	}
}
