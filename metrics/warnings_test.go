package metrics_test

import (
	"slices"
	"strings"
	"testing"

	"netsim/internal/simtest"
	"netsim/metrics"
)

// cell runs one group of UEs, which are at 20 dB on one carrier unless sets say otherwise.
func cell(t *testing.T, group string, sets ...string) *metrics.Summary {
	t.Helper()
	return simtest.Summary(t, "default", slices.Concat(simtest.Perfect(
		"duration=500ms", "warmup=100ms", "scells.count=0", "ues.heavy.count=0", "ues.light.count=0", "ues.a={"+group+"}", "ues.a.sinr_db=20",
	), sets)...)
}

func subjects(s *metrics.Summary) (list []string) {
	for _, warning := range s.Warnings() {
		subject, _, _ := strings.Cut(warning, ":")
		list = append(list, subject)
	}
	return list
}

const (
	fullDL = "count: 1, dl: {model: full-buffer}"
	fullUL = "count: 1, ul: {model: full-buffer}"
	voice  = "count: 80, dl: {model: voip}, ul: {model: voip}"
)

func TestACleanRunHasNoWarning(t *testing.T) {
	files := "{model: ftp3, file_size: 2kB, files_per_s: 20}"
	s := cell(t, "count: 20, dl: "+files+", ul: "+files, "scells.count=3", "duration=1s", "errors.pdsch=auto", "errors.pusch=auto", "errors.pucch=auto")
	if s.DL.Counts.FlowsCompleted == 0 || s.UL.Counts.FlowsCompleted == 0 || s.Warnings() != nil {
		t.Errorf("%d and %d flows: %q", s.DL.Counts.FlowsCompleted, s.UL.Counts.FlowsCompleted, s.Warnings())
	}
}

// Each limit is run beside its cure. The warning must go with the cure, and the cure must pay.
func TestAWarningComesWithItsCost(t *testing.T) {
	dlRate := func(s *metrics.Summary) float64 { return s.DL.ThroughputMbps }
	ulRate := func(s *metrics.Summary) float64 { return s.UL.ThroughputMbps }
	dlSpeed := func(s *metrics.Summary) float64 { return 1 / s.DL.FlowDelayMeanMS }
	ulSpeed := func(s *metrics.Summary) float64 { return 1 / s.UL.FlowDelayMeanMS }
	const files = "{model: ftp3, file_size: 10kB, files_per_s: 40}"
	for _, c := range []struct {
		subject, group, sets, cure string
		quality                    func(*metrics.Summary) float64
	}{
		{"downlink overload, or too short a run", "count: 50, dl: " + files, "", "ues.a.count=10", dlSpeed},
		{"uplink overload, or too short a run", "count: 50, ul: " + files, "", "ues.a.count=3", ulSpeed},
		{"too few downlink samples", "count: 1, dl: " + files, "", "duration=4s", func(s *metrics.Summary) float64 { return float64(s.DL.Counts.FlowsCompleted) }},
		{"too few uplink samples", "count: 1, ul: " + files, "", "duration=4s", func(s *metrics.Summary) float64 { return float64(s.UL.Counts.FlowsCompleted) }},
		{"downlink losses", "count: 5, dl: " + files, "rlc.mode=um dl_harq.max_transmissions=1 errors.pdsch=0.3", "errors.pdsch=0", dlRate},
		{"uplink losses", "count: 5, ul: " + files, "rlc.mode=um ul_harq.max_transmissions=1 errors.pusch=0.3", "errors.pusch=0", ulRate},
		{"downlink RLC window stalls", fullDL, "scells.count=15 rlc.sn_bits=10", "rlc.sn_bits=16", dlRate},
		{"uplink RLC window stalls", fullUL, "rlc.sn_bits=10 duration=3s rlc.t_status_prohibit=1s", "rlc.sn_bits=16", ulRate},
		{"downlink RLC failures", fullDL, "duration=4s dl_harq.max_transmissions=1 errors.pdsch=0.9", "errors.pdsch=0", dlRate},
		{"uplink RLC failures", fullUL, "duration=4s ul_harq.max_transmissions=1 errors.pusch=0.9", "errors.pusch=0", ulRate},
		{"downlink PDCCH blocking", voice, "pcell.bandwidth_mhz=5 pdcch.symbols=1", "pdcch.symbols=3 pcell.bandwidth_mhz=20", dlSpeed},
		{"uplink PDCCH blocking", voice, "pcell.bandwidth_mhz=5 pdcch.symbols=1", "pdcch.symbols=3 pcell.bandwidth_mhz=20", ulSpeed},
		{"PUCCH shortage", "count: 20, dl: {model: ftp3, file_size: 50kB, files_per_s: 30}", "scells.count=7 pucch.format3_resources=1", "pucch.format3_resources=20", dlSpeed},
		{"PUCCH coverage", fullDL, "scells.count=31 ues.a.sinr_db=-3", "harq_ack.limit_by_coverage=false", dlRate},
	} {
		t.Run(c.subject, func(t *testing.T) {
			ill, cured := cell(t, c.group, strings.Fields(c.sets)...), cell(t, c.group, strings.Fields(c.sets+" "+c.cure)...)
			if !slices.Contains(subjects(ill), c.subject) || slices.Contains(subjects(cured), c.subject) {
				t.Errorf("warnings %q, and after the cure %q", ill.Warnings(), cured.Warnings())
			}
			if before, after := c.quality(ill), c.quality(cured); !(after > 1.1*before) {
				t.Errorf("the cure takes it only from %g to %g", before, after)
			}
		})
	}
}

// Full-buffer UEs fill the carriers whoever is held up.
func TestALimitThatCostsNothingDrawsNoWarning(t *testing.T) {
	sets := []string{"scells.count=7", "ues.a.count=20", "scheduler=rr"}
	free, limited := cell(t, fullDL, sets...), cell(t, fullDL, append(sets, "pucch.format3_resources=2")...)
	if limited.HARQACKHeldBack < limited.HARQACKExpected || limited.DL.ThroughputMbps < 0.97*free.DL.ThroughputMbps {
		t.Errorf("not a frequent, harmless limit: %d times, and %g against %g Mbit/s", limited.HARQACKHeldBack, limited.DL.ThroughputMbps, free.DL.ThroughputMbps)
	}
	if limited.Warnings() != nil {
		t.Errorf("%q", limited.Warnings())
	}
}

// The processes cover the round trip, so a run stalls only as a sequel of another limit. These
// cases are therefore made up.
func TestHoldUpsMatterOnlyWithTrafficAndRoom(t *testing.T) {
	for subject, holdUp := range map[string]func(*metrics.Summary){
		"HARQ stalls":                func(s *metrics.Summary) { s.DLHARQStalls = 100 },
		"PUCCH coverage":             func(s *metrics.Summary) { s.HARQACKCapped = 500 },
		"downlink PDCCH blocking":    func(s *metrics.Summary) { s.DL.Counts.DCIsBlocked = 300 },
		"downlink RLC window stalls": func(s *metrics.Summary) { s.DL.Counts.RLCWindowStalls = 50 },
	} {
		for _, c := range []struct {
			offered int64
			used    float64
			want    []string
		}{{1, 0.5, []string{subject}}, {1, 1, nil}, {0, 0.5, nil}} {
			s := &metrics.Summary{HARQACKExpected: 1000}
			s.DL.Counts.DCIsSent, s.DL.Bytes.Offered, s.DL.PRBUtilisation = 1000, c.offered, c.used
			if holdUp(s); !slices.Equal(subjects(s), c.want) {
				t.Errorf("%s with %+v: %q", subject, c, s.Warnings())
			}
		}
	}
}
