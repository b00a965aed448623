package tdd

import (
	"fmt"
	"slices"
	"testing"

	"netsim/internal/simtest"
)

// The exact shares are those of netsim analyze channel-selection. A block that the UE already
// has cannot fail again, so the cell loses a little less. Beside an SR or CSI no table is
// used, but format 1b or 2b with the count of ACKs.
func TestASaturatedCellLosesTheACKsThatTheTablesDo(t *testing.T) {
	for _, c := range []struct {
		windows      string
		pcell, scell int
		subframes    []int64
		exact        [3]float64
		seconds      [3]int // enough to keep three standard errors from the bound
	}{
		{"0, 4", 0, 4, []int64{3}, [3]float64{0.1792, 0, 0}, [3]int{200, 20, 20}},
		{"1, 4", 0, 2, []int64{2, 7}, [3]float64{0.1434, 0.1434, 0.0848}, [3]int{70, 70, 20}},
		{"2, 4", 1, 2, []int64{2, 7}, [3]float64{0.1541, 0.1541, 0.1050}, [3]int{60, 60, 20}},
	} {
		var mbps [3]float64
		for i, method := range methods {
			r := simtest.Run(t, "saturated", cell(c.pcell, c.scell, "harq_ack.format=channel-selection", "harq_ack.unequal_windows="+method,
				"errors.dci_miss=0.01", "errors.pdsch=0.1", "pcell.bandwidth_mhz=5", fmt.Sprintf("duration=%ds", c.seconds[i]), "trace=[harq_ack]")...)
			var acks, lost int64
			for _, row := range r.Table("trace_harq_ack") {
				if format := row.Text("expected_format"); slices.Contains(c.subframes, row.Int("subframe")%10) && format != "1b" && format != "2b" {
					acks, lost = acks+row.Int("acks"), lost+row.Int("acks_lost")
				}
			}
			share, what := float64(lost)/float64(acks), fmt.Sprintf("windows %s, %s", c.windows, method)
			t.Logf("%s: %.4f of %d ACKs lost, exact %.4f; %.2f Mbit/s", what, share, acks, c.exact[i], r.DL.ThroughputMbps)
			simtest.Near(t, what, share, c.exact[i], max(0.2*c.exact[i], 0.001)) // a missed UL grant can cost the odd ACK
			mbps[i] = r.DL.ThroughputMbps
		}
		for i := range 2 {
			if c.exact[i+1] < c.exact[i] && mbps[i+1] <= mbps[i] {
				t.Errorf("windows %s: %v Mbit/s do not rank as the losses do", c.windows, mbps)
			}
		}
	}
}

// Sets of one resource and of two come from one pool, which is too small for all.
func TestNoTwoUEsAreSentToOneResource(t *testing.T) {
	for _, frame := range []string{"fdd", "tdd0", "tdd1"} {
		s := simtest.Summary(t, "saturated", simtest.Perfect(
			"pcell.frame="+frame, "scells.count=1", "harq_ack.format=channel-selection", "pucch.channel_selection_resources=4",
			"ues.busy.count=12", "ues.busy.ul.model=none", "ues.dual.count=12", "ues.dual.dl.model=full-buffer",
			"errors.pdsch=0.4", "duration=1s")...)
		if s.PUCCHCollisions > 0 || s.FalseACKs > 0 && frame == "fdd" || s.HARQACKHeldBack == 0 {
			t.Errorf("%s: %d collisions, %d false ACKs, %d held back", frame, s.PUCCHCollisions, s.FalseACKs, s.HARQACKHeldBack)
		}
	}
}

// With one transmission a block, the four blocks of a window fail independently.
func TestBundlingLosesAWindowToAnyOneFault(t *testing.T) {
	for _, fault := range []string{"errors.dci_miss=0.1", "errors.pdsch=0.1"} {
		r := simtest.Run(t, "saturated", cell(2, -1, "harq_ack.format=bundling", fault, "dl_harq.max_transmissions=1",
			"rlc.mode=um", "csi.period=off", "csi.aperiodic=false", "trace=[harq_ack]")...)
		var windows, whole int64
		for _, row := range r.Table("trace_harq_ack") {
			// After a block that it missed altogether, the UE takes the next for a repeat, and says ACK.
			acks, mistaken, lost, cause := row.Int("acks"), row.Int("false_acks"), row.Int("acks_lost"), row.Text("cause")
			if windows++; acks+mistaken == 4 && lost == 0 && (mistaken == 0 || cause == "missed-grant") {
				whole++
			} else if mistaken > 0 || lost != acks || lost > 0 && cause != "bundling" {
				t.Fatalf("%s: %v", fault, row)
			}
		}
		simtest.Binomial(t, "windows acknowledged", whole, windows, 0.9*0.9*0.9*0.9)
	}
}
