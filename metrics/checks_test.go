package metrics_test

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"netsim/internal/simtest"
	"netsim/metrics"
)

var driftSeeds = flag.Int("drift-seeds", 20, "seeds for each kind of stationary run")

// warning returns the one with a subject, or "".
func warning(s *metrics.Summary, subject string) string {
	if i := slices.Index(subjects(s), subject); i >= 0 {
		return s.Warnings()[i]
	}
	return ""
}

// small runs a 5 MHz cell. Its data channels fail at a fixed rate, so that no outer loop has to settle.
func small(t *testing.T, ues string, sets ...string) *metrics.Summary {
	t.Helper()
	return simtest.Summary(t, "saturated", slices.Concat([]string{
		"pcell.bandwidth_mhz=5", "warmup=1s", "duration=2s", "errors.pdsch=0.1", "errors.pusch=0.1", "ues={" + ues + "}",
	}, sets)...)
}

func bothWays(traffic string) string { return "dl: {" + traffic + "}, ul: {" + traffic + "}" }

func TestStationaryRunsRarelyDrawTheDriftWarning(t *testing.T) {
	const files = "model: ftp3, file_size: 5kB, files_per_s: 15"
	var runs, warned int
	for name, ues := range map[string]string{
		"full buffers":                    "a: {count: 4, sinr_db: 15, " + bothWays("model: full-buffer") + "}",
		"one fading full buffer":          "a: {count: 1, " + bothWays("model: full-buffer") + "}",
		"files":                           "a: {count: 4, sinr_db: 15, " + bothWays(files) + "}",
		"files at high load":              "a: {count: 10, sinr_db: 15, " + bothWays(files) + "}",
		"files beside full buffers":       "a: {count: 4, sinr_db: 15, " + bothWays(files) + "}, b: {sinr_db: 15, " + bothWays("model: full-buffer") + "}",
		"long files beside a full buffer": "a: {count: 5, sinr_db: 15, dl: {model: ftp3}}, b: {sinr_db: 15, dl: {model: full-buffer}}",
		"bursts":                          "a: {count: 4, sinr_db: 15, " + bothWays("model: on-off, rate_mbps: 2, on_time: 100ms, off_time: 200ms, packet_flows: true") + "}",
		"voice":                           "a: {count: 10, sinr_db: 15, " + bothWays("model: voip") + "}",
	} {
		var drawn []string
		for seed := range *driftSeeds {
			s := small(t, ues, fmt.Sprint("seed=", seed))
			if w := warning(s, "downlink figures drift") + warning(s, "uplink figures drift"); w != "" {
				drawn = append(drawn, w)
			}
		}
		t.Logf("%s: %d of %d runs", name, len(drawn), *driftSeeds)
		if most := float64(*driftSeeds) / 20; float64(len(drawn)) > most+2*math.Sqrt(most) {
			t.Errorf("%s, two standard deviations over one in twenty:\n%s", name, strings.Join(drawn, "\n"))
		}
		runs += *driftSeeds
		warned += len(drawn)
	}
	if 20*warned > runs {
		t.Errorf("%d of all %d runs", warned, runs)
	}
}

func TestATransientDrawsTheDriftWarning(t *testing.T) {
	for _, c := range []struct{ subject, finding, ues, sets string }{
		{"downlink", "the queues grew", "a: {sinr_db: 5, dl: {model: cbr, rate_mbps: 10}}", "warmup=0s"},
		{"uplink", "the queues grew", "a: {count: 20, sinr_db: 15, ul: {model: ftp3, file_size: 5kB, files_per_s: 30}}", "warmup=0s"},
		// The queue is full after a quarter of the run, and from then on each packet waits for all of it.
		{"downlink", "typical flow delay", "a: {sinr_db: 5, dl: {model: cbr, rate_mbps: 10, packet_flows: true, queue_limit: 300kB}}", "warmup=0s"},
		// RLC's window fills, and no status report opens it again.
		{
			"downlink", "throughput fell", "a: {sinr_db: 15, dl: {model: full-buffer}}",
			"warmup=0s duration=800ms scells.count=3 rlc.sn_bits=10 rlc.t_status_prohibit=1s rlc.t_poll_retransmit=1100ms",
		},
	} {
		for seed := range 3 {
			s := small(t, c.ues, append(strings.Fields(c.sets), fmt.Sprint("seed=", seed))...)
			if !strings.Contains(warning(s, c.subject+" figures drift"), c.finding) {
				t.Errorf("%s, seed %d: %q", c.ues, seed, s.Warnings())
			}
		}
	}
}

func TestChecksOfErrorRatesAndSDUs(t *testing.T) {
	const (
		radio     = "errors.pdsch=auto errors.pusch=auto "
		full      = "dl: {model: full-buffer}, ul: {model: full-buffer}"
		offTarget = "%s error rate far from the target"
		fixed     = "%s throughput not comparable"
		fewSDUs   = "few whole %s SDUs"
	)
	for _, c := range []struct {
		name, subject, ues, sets string
		want                     bool
	}{
		{"on target", offTarget, "a: {count: 2, sinr_db: 10, " + full + "}", radio + "warmup=3s", false},
		{"below the lowest MCS", offTarget, "a: {sinr_db: -12, " + full + "}", radio + "errors.dci_miss=0 errors.pucch=0", true},
		{"too few blocks to tell", offTarget, "a: {sinr_db: -12, " + full + "}", radio + "errors.dci_miss=0 errors.pucch=0 duration=100ms", false},
		{"no errors at the highest MCS", offTarget, "a: {sinr_db: 40, " + full + "}", radio, false},
		{"missed DCIs", offTarget, "a: {sinr_db: 40, " + full + "}", radio + "errors.dci_miss=0.3", false},
		{"a fixed rate", offTarget, "a: {sinr_db: 10, " + full + "}", "errors.pdsch=0.5 errors.pusch=0.5", false},

		{"placed UEs", fixed, "a: {" + full + "}", "", true},
		{"placed UEs without a number", fixed, "a: {" + full + "}", radio, false},
		{"a fixed SINR", fixed, "a: {sinr_db: 10, " + full + "}, idle: {}", "", false},

		{"200 UEs on 1.4 MHz", fewSDUs, "a: {count: 200, sinr_db: 10, " + full + "}", "pcell.bandwidth_mhz=1.4", true},
		{"overloaded streams", fewSDUs, "a: {count: 100, sinr_db: 10, " + bothWays("model: cbr") + "}", "pcell.bandwidth_mhz=1.4", true},
		{"2 UEs on 1.4 MHz", fewSDUs, "a: {count: 2, sinr_db: 10, " + full + "}", "pcell.bandwidth_mhz=1.4", false},
		{"thin streams", fewSDUs, "a: {count: 2, sinr_db: 10, " + bothWays("model: cbr, rate_mbps: 0.02") + "}", "", false},
	} {
		s := small(t, c.ues, strings.Fields(c.sets)...)
		for _, direction := range []string{"downlink", "uplink"} {
			if got := warning(s, fmt.Sprintf(c.subject, direction)); (got != "") != c.want {
				t.Errorf("%s, %s: %q", c.name, direction, s.Warnings())
			}
		}
	}
}

func TestChecksDependOnNoReportingKey(t *testing.T) {
	const ues = "a: {count: 100, dl: {model: cbr}, ul: {model: full-buffer}}"
	want := small(t, ues).Warnings()
	if len(want) < 3 {
		t.Fatalf("too few warnings to compare: %q", want)
	}
	if got := small(t, ues, "results.interval=7ms", "trace=[all]").Warnings(); !slices.Equal(got, want) {
		t.Errorf("%q, and with other reporting %q", want, got)
	}
}
