package traffic

import (
	"slices"
	"testing"
	"time"

	"netsim/internal/input/arrivals"
	"netsim/internal/num/rng"
	"netsim/sim"
)

func traceOf(text string) *arrivals.File {
	file, err := arrivals.Parse("t.csv", []byte(text))
	if err != nil {
		panic(err)
	}
	return file
}

func TestEachUEReplaysItsRows(t *testing.T) {
	const ms = time.Millisecond
	all := []Flow{{Arrival: 0, Size: 30}, {Arrival: 5 * ms, Size: 10}, {Arrival: 5 * ms, Size: 20}}
	for text, want := range map[string][4][]Flow{
		"time_ms,size\n5,10\n5,20\n0,30":          {all, all, all, all},
		"time_ms,size,ue\n5,10,2\n5,20,0\n0,30,2": {all[2:], nil, all[:2], nil},
	} {
		for member := range want {
			s := sim.New()
			spec := Spec{Model: "trace", Arrivals: traceOf(text), SDUSize: 100, QueueLimit: 1000}
			q := Start(s, spec, rng.New(1, "traffic"), new(tally), func() {}, nil, member)
			if s.Run(); !slices.Equal(unfinished(q), want[member]) {
				t.Errorf("%q: UE %d got %v", text, member, unfinished(q))
			}
		}
	}
}

func TestStaggerShiftsAWholeTrace(t *testing.T) {
	var shifts []float64
	for source := range uint64(2000) {
		s := sample(specOf("trace"), source, 2*time.Second, 0)
		if !slices.Equal(s.gaps(), []float64{0.7, 0}) {
			t.Fatalf("%v", s.flows)
		}
		shifts = append(shifts, s.flows[0].Arrival.Seconds())
	}
	checkLaw(t, "shift", shifts, 0, uniform(1))
}
