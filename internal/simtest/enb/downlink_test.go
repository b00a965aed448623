package enb

import (
	"fmt"
	"testing"

	"netsim/internal/simtest"
	"netsim/metrics"
)

// cell runs UEs on one 10 MHz carrier.
func cell(t *testing.T, group string, sets ...string) *metrics.Summary {
	t.Helper()
	return simtest.Summary(t, "saturated", cellSets(group, sets...)...)
}

func cellSets(group string, sets ...string) []string {
	return append([]string{"duration=2s", "pcell.bandwidth_mhz=10", "ues={a: " + group + "}"}, sets...)
}

const (
	oneDown  = "{count: 1, dl: {model: full-buffer}}"
	tenDown  = "{count: 10, dl: {model: full-buffer}}"
	tenBoth  = "{count: 10, dl: {model: full-buffer}, ul: {model: full-buffer}}"
	noFalses = "errors.false_grant=0"
)

func TestFirstBlocksOfBurstyUEsAreNearTheTarget(t *testing.T) {
	var blocks, failed float64
	for _, row := range simtest.Run(t, "eca-32", "ues.heavy.count=0", simtest.DefaultWarmup(t), "duration=8s", "trace=[dl]").Table("trace_dl") {
		if row.Text("dci") == "heard" && !row.Bool("retransmission") {
			blocks++
			if row.Text("outcome") != "decoded" {
				failed++
			}
		}
	}
	if share := failed / blocks; share > 0.15 || share < 0.05 {
		t.Errorf("%.3f of %.0f first transmissions fail", share, blocks)
	}
}

// A tenth of the assignments is lost, and so is a retransmission that cannot be decoded without the first transmission.
func TestMissedDCIsDoNotSinkTheMCS(t *testing.T) {
	for _, warmup := range []string{simtest.DefaultWarmup(t), "warmup=6s"} {
		usual := simtest.Summary(t, "default", warmup, "duration=2s").DL.ThroughputMbps
		missing := simtest.Summary(t, "default", warmup, "duration=2s", "errors.dci_miss=0.1").DL.ThroughputMbps
		if loss := 1 - missing/usual; loss < 0.08 || loss > 0.2 {
			t.Errorf("%s: missing 10%% of the DCIs costs %.3f", warmup, loss)
		}
	}
}

func TestTheMCSClimbsWithoutCSI(t *testing.T) {
	for _, db := range []int{10, 30} {
		sinr := fmt.Sprint("ues.a.sinr_db=", db)
		blind := cell(t, oneDown, sinr, "csi.period=off", "csi.aperiodic=false").DL.ThroughputMbps
		oneLayer := cell(t, oneDown, sinr, "ues.a.layers=1").DL.ThroughputMbps
		simtest.Near(t, "throughput without CSI", blind, oneLayer, 0.05*oneLayer)
	}
}

func TestTheRankIsTheOneThatGivesMore(t *testing.T) {
	last := 0.0
	for db := -6.0; db < 3; db += 0.6 {
		rate := func(layers string) float64 {
			return cell(t, oneDown, fmt.Sprint("ues.a.sinr_db=", db), "ues.a.layers="+layers, noFalses).DL.ThroughputMbps
		}
		one, two := rate("1"), rate("2")
		if two < 0.97*max(one, last) {
			t.Errorf("%.2f Mbit/s at %.1f dB, against %.2f on one layer and %.2f at 0.6 dB less", two, db, one, last)
		}
		last = two
	}
}

func TestProportionalFairGainsOnSlowChannelsAndLosesNothingOnFastOnes(t *testing.T) {
	for speed, least := range map[int]float64{3: 1.1, 10: 0.97, 120: 0.97, 350: 0.97} {
		var pf, rr float64
		for seed := 1; seed <= 3; seed++ {
			sets := []string{fmt.Sprint("radio.speed_kmh=", speed), fmt.Sprint("seed=", seed)}
			pf += cell(t, tenDown, append(sets, "scheduler=pf")...).DL.ThroughputMbps
			rr += cell(t, tenDown, append(sets, "scheduler=rr")...).DL.ThroughputMbps
		}
		if pf < least*rr {
			t.Errorf("at %d km/h PF gives %.3f of round robin's throughput, want at least %g", speed, pf/rr, least)
		}
	}
}

// The UE of this seed has an uplink that cannot carry the 128 bits of 16 TDD carriers.
func TestMoreCarriersNeverStarveAWeakUplink(t *testing.T) {
	last := 0.0
	for _, carriers := range []int{2, 4, 8, 16} {
		run := simtest.Run(t, "saturated", "seed=8", "duration=2s", "pcell.frame=tdd2", "scells.count=15", "harq_ack.codebook=fixed",
			"ues={u: "+oneDown+"}", fmt.Sprint("ues.u.carriers=", carriers))
		if run.DL.ThroughputMbps < last {
			t.Errorf("%.1f Mbit/s on %d carriers, and %.1f on half of them", run.DL.ThroughputMbps, carriers, last)
		}
		last = run.DL.ThroughputMbps
		ue := run.Table("ues")[0]
		if reduced := ue.Bool("spatial_bundling") || ue.Int("configured_carriers") < int64(carriers); carriers == 16 && !reduced || carriers == 2 && reduced {
			t.Errorf("of %d carriers it has %d, with bundling %v", carriers, ue.Int("configured_carriers"), ue.Bool("spatial_bundling"))
		}
	}
}

// One antenna and a flat, fast channel make deep fades that the CQI cannot follow, on a weak downlink.
func TestThePDCCHLoopHelpsAndSettles(t *testing.T) {
	measure := func(sets ...string) (missRate, uplink float64) {
		var missed, sent int64
		for seed := 1; seed <= 3; seed++ {
			s := cell(t, tenBoth, append(sets, "radio.speed_kmh=120", "radio.channel=epa", "radio.crs_ports=1", "pcell.sinr_offset_db=-3", "layout.neighbour_load=1",
				fmt.Sprint("seed=", seed))...)
			missed += s.DL.Counts.DCIsMissed + s.UL.Counts.DCIsMissed
			sent += s.DL.Counts.DCIsSent + s.UL.Counts.DCIsSent
			uplink += s.UL.ThroughputMbps
		}
		return float64(missed) / float64(sent), uplink
	}
	missedWithout, uplinkWithout := measure("pdcch.adapt_to_dtx=false")
	for _, warmup := range []string{simtest.DefaultWarmup(t), "warmup=8s"} {
		if missed, uplink := measure(warmup); missed > 0.8*missedWithout || uplink < 0.96*uplinkWithout {
			t.Errorf("%s: %.4f of the DCIs are missed and the uplink has %.2f, against %.4f and %.2f without the loop",
				warmup, missed, uplink, missedWithout, uplinkWithout)
		}
	}
}

// An ordinary block's failure in the same bundle must not pass for a probe's, or the loop would aim ever higher.
func TestBundledFeedbackRaisesNoErrorFloor(t *testing.T) {
	for _, sets := range [][]string{{"harq_ack.format=bundling", "seed=2"}, {"harq_ack.format=channel-selection", "scells.count=1", "seed=4"}} {
		s := cell(t, oneDown, append(sets, "pcell.frame=tdd2", "layout.neighbour_load=1", "warmup=20s", "duration=5s")...)
		if share := float64(s.DL.Counts.FirstTransmissionsFailed) / float64(s.DL.Counts.TransportBlocks); share > 0.12 {
			t.Errorf("%v: %.3f of the first transmissions fail", sets, share)
		}
	}
}

func TestAWeakSCellTakesNothingFromThePCell(t *testing.T) {
	for _, csi := range [][]string{{}, {"csi.period=off", "csi.aperiodic=false"}} {
		alone := cell(t, oneDown, append(csi, "ues.a.sinr_db=15")...).DL.ThroughputMbps
		for offset := -10; offset >= -15 || offset >= -30 && len(csi) == 0; offset -= 5 { // without CSI, the eNB cannot see that an SCell is out of range
			scell := fmt.Sprintf("scells={count: 1, overrides: {1: {sinr_offset_db: %d}}}", offset)
			if both := cell(t, oneDown, append(csi, "ues.a.sinr_db=15", scell)...).DL.ThroughputMbps; both < 0.97*alone {
				t.Errorf("%v: %.1f Mbit/s with an SCell at %d dB, and %.1f without", csi, both, offset, alone)
			}
		}
	}
}

// Here the loop goes back and forth between an MCS that always decodes and the highest, which fails.
func TestALoopThatIsOnTargetDrawsNoWarning(t *testing.T) {
	if warnings := cell(t, oneDown, "ues.a.sinr_db=20").Warnings(); len(warnings) > 0 {
		t.Error(warnings)
	}
}

// On a flat, fast channel, the rank of a report says nothing about the subframe in which it is used.
func TestTwoLayersCostNothingWhenReportsAreStale(t *testing.T) {
	for _, csi := range []string{"csi.aperiodic=true", "csi.aperiodic=false"} {
		var rates [2]float64
		for seed := 1; seed <= 4; seed++ {
			for i := range rates {
				rates[i] += cell(t, tenDown, csi, "radio.channel=epa", "radio.speed_kmh=120", fmt.Sprint("ues.a.layers=", i+1), fmt.Sprint("seed=", seed)).DL.ThroughputMbps
			}
		}
		if rates[1] < 0.98*rates[0] {
			t.Errorf("%s: two layers give %.3f of one layer's throughput", csi, rates[1]/rates[0])
		}
	}
}
