package laws

import (
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"

	"netsim/configs"
	"netsim/internal/simtest"
	"netsim/metrics"
)

var cases = flag.Int("cases", 8, "how many generated scenarios each law is tried on")

// ordinary is a scenario that an engineer might run: stationary, and not overloaded by errors. Its one group, busy,
// has no traffic until a law gives it some. A new feature joins all laws by being drawn here.
type ordinary struct {
	*rand.Rand
	number   int
	sets     []string
	carriers int
}

// eachOrdinary runs a law on the generated scenarios.
func eachOrdinary(t *testing.T, law func(*testing.T, *ordinary)) {
	for number := range *cases {
		t.Run(fmt.Sprint(number), func(t *testing.T) {
			t.Parallel()
			o := &ordinary{Rand: rand.New(rand.NewPCG(uint64(number), 16)), number: number}
			o.draw()
			for !valid(o.sets) {
				o.draw()
			}
			law(t, o)
		})
	}
}

func valid(sets []string) bool {
	_, err := configs.Load("saturated", sets...)
	return err == nil
}

func (o *ordinary) set(key string, values ...any) any {
	value := values[o.IntN(len(values))]
	o.sets = append(o.sets, fmt.Sprint(key, "=", value))
	return value
}

func (o *ordinary) draw() {
	o.sets = []string{"duration=1s", "ues.busy.dl.model=none", "ues.busy.ul.model=none"}
	o.set("pcell.bandwidth_mhz", 5, 10)
	o.set("pcell.frame", "fdd", "fdd", "fdd", "tdd1", "tdd2", "tdd6")
	o.carriers = 1 + o.set("scells.count", 0, 0, 1, 3).(int)
	o.set("scells.deactivation_timer", "off", "off", "80ms")
	o.set("ues.busy.count", 2, 5, 12)
	o.set("ues.busy.layers", 1, 2, 2)
	o.set("scheduler", "pf", "pf", "rr")
	o.set("ul_split", "ranked", "ranked", "equal")
	o.set("radio.channel", "epa", "eva", "etu")
	o.set("radio.speed_kmh", 3, 10, 30, 120)
	o.set("layout.site_distance_m", 300, 500)
	o.set("harq_ack.codebook", "rel13", "rel13", "fixed", "direction")
	o.set("harq_ack.format", "auto", "auto", "channel-selection", "bundling")
	o.set("csi.aperiodic", true, true, false)
	o.set("ul_harq.mode", "adaptive", "adaptive", "non-adaptive", "always-grant")
	o.set("errors.dci_miss", "auto", "auto", "auto", 0.08)
}

func fullBuffer(direction string) string { return "ues.busy." + direction + ".model=full-buffer" }

// figure is one of a run's results.
type figure func(*metrics.Summary) float64

func directionOf(s *metrics.Summary, direction string) *metrics.Direction {
	if direction == "ul" {
		return &s.UL
	}
	return &s.DL
}

func throughput(direction string) figure {
	return func(s *metrics.Summary) float64 { return directionOf(s, direction).ThroughputMbps }
}

func fileRate(direction string) figure {
	return func(s *metrics.Summary) float64 { return directionOf(s, direction).FlowThroughputMeanMbps }
}

// ratioWithin checks the ratio of a figure with some changes to that without them, over paired seeds. Most scenarios
// pass at once. One that does not gets more seeds, and fails if its mean lies three standard errors outside the bounds.
func ratioWithin(t *testing.T, low, high float64, of figure, base, changes []string) {
	t.Helper()
	const fewest, most = 2, 16
	var logs []float64
	for seed := 1; seed <= most; seed++ {
		sets := append(slices.Clone(base), fmt.Sprint("seed=", seed))
		before := of(simtest.Summary(t, "saturated", sets...))
		after := of(simtest.Summary(t, "saturated", append(sets, changes...)...))
		logs = append(logs, math.Log(after/before))
		if ratio := math.Exp(stat.Mean(logs, nil)); seed >= fewest && ratio >= low && ratio <= high {
			return
		}
	}
	mean, deviation := stat.MeanStdDev(logs, nil)
	noise := 3 * deviation / math.Sqrt(most)
	if within := mean+noise >= math.Log(low) && mean-noise <= math.Log(high); !within {
		t.Errorf("%v gives %.3f ± %.3f times as much, want %g to %g, in\nnetsim run saturated --set %s",
			changes, math.Exp(mean), noise, low, high, strings.Join(base, " --set "))
	}
}
