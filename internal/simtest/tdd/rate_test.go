package tdd

import (
	"fmt"
	"strings"
	"testing"

	"netsim/configs"
	"netsim/internal/simtest"
)

// frames is 36.211 Table 4.2-2.
var frames = []string{"DSUUUDSUUU", "DSUUDDSUUD", "DSUDDDSUDD", "DSUUUDDDDD", "DSUUDDDDDD", "DSUDDDDDDD", "DSUUUDSUUD"}

var methods = []string{"max-size", "one-cell", "reorder"}

// cell has one saturated one-layer UE on a strong link, and an SCell unless scell is negative.
func cell(pcell, scell int, sets ...string) []string {
	all := []string{"ues.busy.count=1", "ues.busy.sinr_db=40", "ues.busy.ul.model=none", fmt.Sprint("pcell.frame=tdd", pcell)}
	if scell >= 0 {
		all = append(all, "scells.count=1", fmt.Sprint("scells.frame=tdd", scell))
	}
	return simtest.Perfect(append(all, sets...)...)
}

// needsConfiguration5 is 36.213 Table 10.2-1: only that frame has all the DL subframes of both.
func needsConfiguration5(pcell, scell int) bool {
	return pcell == 5 || scell == 5 || min(pcell, scell) == 2 && (max(pcell, scell) == 3 || max(pcell, scell) == 4)
}

func checkPeakRate(t *testing.T, pcell, scell int, sets ...string) {
	t.Helper()
	const frameCount = 10
	kinds := frames[pcell]
	if scell >= 0 {
		kinds += frames[scell]
	}
	s := simtest.Summary(t, "saturated", cell(pcell, scell, append(sets, "ues.busy.layers=2", "pdcch.symbols=1", "warmup=60ms", "duration=100ms")...)...)
	// Two of the largest blocks for 100 PRBs, or for 75 in a special subframe (36.213 Table 7.1.7.2.1-1).
	full, special := strings.Count(kinds, "D"), strings.Count(kinds, "S")
	mbps := 2 * float64(75376*full+55056*special) / 1e4
	// Headers and status reports take under 0.3%.
	if s.DL.Counts.TransportBlocks != int64(2*frameCount*(full+special)) || s.DL.Counts.HARQRetransmissions > 0 ||
		s.DL.ThroughputMbps > mbps || s.DL.ThroughputMbps < 0.997*mbps {
		t.Errorf("tdd%d + tdd%d, %v: %.2f of %.2f Mbit/s, in %+v", pcell, scell, sets, s.DL.ThroughputMbps, mbps, s.DL.Counts)
	}
}

func TestEveryPairReachesTheRateOfItsFrames(t *testing.T) {
	for pcell := range frames {
		checkPeakRate(t, pcell, -1, "harq_ack.format=bundling")
		if pcell != 5 {
			checkPeakRate(t, pcell, -1, "harq_ack.format=channel-selection")
		}
		for scell := range frames {
			checkPeakRate(t, pcell, scell, "harq_ack.codebook=rel13")
			checkPeakRate(t, pcell, scell, "harq_ack.codebook=fixed")
			for _, method := range methods {
				if !needsConfiguration5(pcell, scell) {
					checkPeakRate(t, pcell, scell, "harq_ack.format=channel-selection", "harq_ack.unequal_windows="+method)
				}
			}
		}
	}
}

func TestWhatTheStandardCannotCarryIsRefused(t *testing.T) {
	refused := func(sets []string, phrases ...string) {
		t.Helper()
		_, err := configs.Load("saturated", sets...)
		for _, phrase := range append(phrases, "harq_ack.format", "use format auto") {
			if err == nil || !strings.Contains(err.Error(), phrase) {
				t.Fatalf("%v: error %v lacks %q", sets, err, phrase)
			}
		}
		simtest.Load(t, "saturated", append(sets, "harq_ack.format=auto")...) // the advice works
	}
	const selection, bundling = "harq_ack.format=channel-selection", "harq_ack.format=bundling"
	for pcell := range frames {
		for scell := range frames {
			if needsConfiguration5(pcell, scell) {
				refused(cell(pcell, scell, selection), "at most 4 subframes")
			}
		}
	}
	refused(cell(5, -1, selection), "one of 9")
	refused(cell(1, 2, selection, "scells.count=2"), "at most two cells, not 3", "carriers: 2")
	refused(cell(1, 1, bundling), "one cell, not 2")
	refused([]string{bundling}, "TDD")
	simtest.Load(t, "saturated", cell(1, 2, selection, "scells.count=2", "ues.busy.carriers=2")...)
}
