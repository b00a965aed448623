package network

import (
	"testing"
	"time"

	"netsim/configs"
)

var benchmarkCells = []struct {
	name, preset string
	sets         []string
}{
	{"10-ues", "saturated", []string{"ues.busy.count=10"}},
	{"50-ues", "saturated", nil},
	{"200-ues", "saturated", []string{"ues.busy.count=200"}},
	{"50-ues-5-carriers", "saturated", []string{"scells.count=4"}},
	{"32-carriers", "saturated", []string{"scells.count=31", "ues.busy.count=10", "ues.idle={count: 100}"}},
	{"eca-32", "eca-32", nil},
	{"21-cells", "calibration-case1-3d", []string{"layout.sites=7"}},
	{"57-cells", "calibration-case1-3d", nil},
}

// steady returns a network whose buffers have had time to grow.
func steady(tb testing.TB, preset string, sets []string, settle time.Duration) *Network {
	sc, err := configs.Load(preset, append(sets, "duration=1000h", "results.interval=1000h")...)
	if err != nil {
		tb.Fatal(err)
	}
	n, err := New(sc, nil, nil)
	if err != nil {
		tb.Fatal(err)
	}
	tb.Cleanup(n.Close)
	n.sim.RunUntil(settle / time.Duration(len(n.cells)))
	return n
}

// One operation is one subframe.
func BenchmarkSubframe(b *testing.B) {
	for _, c := range benchmarkCells {
		b.Run(c.name, func(b *testing.B) {
			n := steady(b, c.preset, c.sets, 3*time.Second)
			b.ReportAllocs()
			for b.Loop() {
				n.sim.RunUntil(n.sim.Now() + time.Millisecond)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*len(n.cells)), "ns/cell")
		})
	}
}

// Buffers grow to the largest size that they have needed, ever more rarely, so the mean falls
// towards zero. An allocation on any regular path would make it one or more.
func TestSteadySubframesDoNotAllocate(t *testing.T) {
	const subframes = 2000
	for _, preset := range []string{"saturated", "tdd-ca"} {
		n := steady(t, preset, nil, 10*time.Second)
		run := func() { n.sim.RunUntil(n.sim.Now() + subframes*time.Millisecond) }
		if allocations := testing.AllocsPerRun(1, run); allocations > subframes/8 {
			t.Errorf("%s: %v allocations in %d subframes", preset, allocations, subframes)
		}
	}
}
