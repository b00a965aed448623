package ulharq

import (
	"fmt"
	"testing"

	"netsim/internal/air"
	"netsim/internal/simtest"
)

func delays(t *testing.T, r *simtest.Result) (least, most float64) {
	t.Helper()
	least = 1e9
	for _, row := range r.Table("flows") {
		if row.Text("status") == "completed" {
			least, most = min(least, row.Float("delay_ms")), max(most, row.Float("delay_ms"))
		}
	}
	if counts := &r.UL.Counts; counts.FlowsCompleted < 20 || counts.FlowsUnfinished > 5 {
		t.Errorf("%d flows completed, %d not", counts.FlowsCompleted, counts.FlowsUnfinished)
	}
	return least, most
}

// packets come every 101 ms, and so at every phase of the SR period.
func packets(size int, sets ...string) []string {
	traffic := fmt.Sprintf("ues.busy.ul={model: cbr, packet_flows: true, packet_size: %d, rate_mbps: %v}", size, float64(size)*8/101e3)
	return uploaders(1, append([]string{traffic, "duration=5s", "rlc.mode=um"}, sets...)...)
}

// A packet waits 1 to 2 ms and then up to a period for its SR. The grant comes 4 ms later, and the PUSCH
// ends 5 ms after that. One too large for that grant needs another 8 ms, for its BSR to be answered.
func TestSRAndBSRTiming(t *testing.T) {
	for _, c := range []struct{ size, period, fixed int }{{40, 10, 10}, {40, 20, 10}, {1000, 10, 18}} {
		least, most := delays(t, simtest.Run(t, "saturated", packets(c.size, fmt.Sprintf("pucch.sr_period=%dms", c.period))...))
		simtest.Near(t, fmt.Sprint(c, " least delay"), least, float64(c.fixed)+0.5, 0.5)
		simtest.Near(t, fmt.Sprint(c, " spread of delays"), most-least, float64(c.period-1), 0.01)
	}
}

// Data that arrives after a BSR triggers no SR, so the eNB has to notice that its last grant fell short,
// also when repeats and missed grants bring the blocks out of order.
func TestNoUEIsLeftToTheRetxBSRTimer(t *testing.T) {
	for _, errors := range []string{"errors.dci_miss=0", "errors.dci_miss=0.2", "errors.pusch=0.3"} {
		r := simtest.Run(t, "saturated", uploaders(1, errors, "duration=100s", "rlc.mode=um", "ul_harq.max_transmissions=12",
			"rlc.t_reordering=100ms", "ues.busy.ul={model: ftp3, file_size: 1kB, files_per_s: 40}")...)
		if _, most := delays(t, r); most > 160 {
			t.Errorf("%s: a file took %v ms, over half of the timer", errors, most)
		}
	}
}

// A BSR that goes out on a false grant is lost, and the UE believes that the eNB has it.
func TestLostBSRWaitsForTheRetxBSRTimer(t *testing.T) {
	sets := packets(1000, "pucch.sr_period=80ms", "rlc.mode=am", "trace=[ul]")
	var first int64
	for _, row := range simtest.Run(t, "saturated", sets...).Table("trace_ul") {
		if first = row.Int("subframe"); row.Text("channel") == "grant" {
			break
		}
	}
	script := &air.Script{
		Steps: []air.Step{fault(first-9, ueA, air.FalseGrant), fault(first-1, ueA, air.ReadACK)},
		Grant: func(g *air.Grant) { g.TBS = 256 },
	}
	for _, row := range simtest.Tell(t, script, "saturated", sets...).Table("trace_ul") {
		if at := row.Int("subframe"); row.Text("channel") == "grant" && row.Text("outcome") == "heard" {
			if at != first+320 {
				t.Errorf("the first real grant came in subframe %d, want 320 after %d", at, first)
			}
			return
		}
	}
	t.Error("the UE never asked again")
}

// The UE's HARQ-ACK and reports for up to 32 carriers compete with its data for a power-limited PUSCH.
// HARQ-ACK can take a third of it, and no more.
func TestLinkAdaptationAllowsForControlInformation(t *testing.T) {
	run := func(sets ...string) (mbps float64, failed, blocks int64) {
		s := simtest.Summary(t, "eca-32", simtest.Perfect(append([]string{
			"duration=3s", "ues.light.count=0", "ues.heavy.count=1", "ues.heavy.ul={model: full-buffer}", "pdcch.blocking=false",
			"errors.pusch=auto", "radio.channel=none",
		}, sets...)...)...)
		return s.UL.ThroughputMbps, s.UL.Counts.HARQRetransmissions, s.UL.Counts.TransportBlocks
	}
	alone, _, _ := run("ues.heavy.dl={model: none}")
	for _, scells := range []int{7, 31} {
		mbps, failed, blocks := run(fmt.Sprint("scells.count=", scells))
		t.Logf("%d SCells: %.3f of %.3f Mbit/s, %d repeats of %d blocks", scells, mbps, alone, failed, blocks)
		simtest.Binomial(t, "repeats, at the target of 10%", failed, blocks, 0.1)
		if mbps < alone/2 {
			t.Errorf("%d SCells leave %.3f of %.3f Mbit/s", scells, mbps, alone)
		}
	}
}

func TestNoUEStarves(t *testing.T) {
	for name, sets := range map[string][]string{
		"reports fill the control region": {"pcell.bandwidth_mhz=5", "pdcch.symbols=1", "ues.busy.count=25", "ues.busy.sinr_db=0"},
		"equal parts, too few CCEs":       {"ul_split=equal", "pdcch.symbols=1", "ues.busy.count=15", "ues.busy.sinr_db=0"},
		"equal parts, too few PRBs":       {"ul_split=equal", "pcell.bandwidth_mhz=3", "ues.busy.count=15", "ues.busy.sinr_db=-5"},
	} {
		r := simtest.Run(t, "saturated", simtest.Perfect(append(sets, "duration=3s", "ues.busy.ul.sdu_size=10")...)...)
		rows := r.Table("ues")
		for _, row := range rows {
			if got, fair := row.Float("ul_throughput_mbps"), r.UL.ThroughputMbps/float64(len(rows)); !(got > fair/2) {
				t.Errorf("%s: UE %d has %.4f Mbit/s, and the mean is %.4f", name, row.Int("ue"), got, fair)
			}
		}
	}
}
