package dtx

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"netsim/internal/air"
	"netsim/internal/radio/detect"
	"netsim/internal/simtest"
	"netsim/metrics"
)

func TestRedundancyVersionsAfterAFault(t *testing.T) {
	const miss, fail = air.MissAssignment, air.FailPDSCH
	for _, c := range []struct {
		scheme detect.Scheme
		set    string
		faults []air.Fault // of one block's transmissions
		rvs    []int64
	}{
		{detect.SIMOB, "dl_harq.repeat_rv_on_dtx=true", []air.Fault{miss}, []int64{0, 0}},
		{detect.SIMOB, "dl_harq.repeat_rv_on_dtx=false", []air.Fault{miss}, []int64{0, 2}},
		{detect.SIMOB, "dl_harq.repeat_rv_on_dtx=true", []air.Fault{fail, miss, fail}, []int64{0, 2, 2, 3}},
		{detect.SIMOA, "csi.period=1ms", []air.Fault{miss, miss}, []int64{0, 0, 0}},
		{detect.MIMOB, "csi.period=1ms", []air.Fault{miss}, []int64{0, 0}},
		{detect.MIMOA, "csi.period=1ms", []air.Fault{miss}, []int64{0, 2}},
		{detect.SIMONone, "csi.period=1ms", []air.Fault{miss}, []int64{0, 2}},
		{detect.SIMONone, "csi.period=10ms", []air.Fault{miss}, []int64{0, 0}},
	} {
		const first, roundTrip = 41, 8
		var script air.Script
		for i, fault := range c.faults {
			script.Steps = append(script.Steps, air.Step{Subframe: first + roundTrip*int64(i), Fault: fault})
		}
		var rvs []int64
		for _, row := range simtest.Tell(t, &script, "saturated", lone(c.scheme, c.set, "warmup=0ms", "duration=100ms", "trace=[dl]")...).Table("trace_dl") {
			if row.Int("codeword") == 0 && (row.Int("subframe") == first || row.Bool("retransmission")) {
				rvs = append(rvs, row.Int("rv"))
			}
		}
		if !slices.Equal(rvs, c.rvs) {
			t.Errorf("%+v: got %v", c, rvs)
		}
	}
}

// At the highest code rate RV2 alone cannot be decoded, so a block has a second chance only if RV0 is repeated.
func TestRepeatingRV0SavesABlockAtAHighCodeRate(t *testing.T) {
	const miss = 0.2
	// A block that is missed twice leaves the NDIs out of step, which costs the next block too.
	const confused = miss * miss / (1 + miss*miss)
	for repeat, lost := range map[bool]float64{true: miss * miss, false: miss} {
		s := simtest.Summary(t, "saturated", lone(detect.SIMOB, fmt.Sprint("dl_harq.repeat_rv_on_dtx=", repeat),
			"dl_harq.max_transmissions=2", "errors.pdsch=auto", fmt.Sprint("errors.dci_miss=", miss))...)
		blocks := float64(s.DL.Counts.TransportBlocks)
		want := blocks * (confused + (1-confused)*lost)
		simtest.Near(t, fmt.Sprint("blocks lost, repeating ", repeat), float64(s.DL.Counts.BlocksLost), want, simtest.Sigmas*math.Sqrt(2*want))
	}
}

func TestDetectedDTXIsNotCountedAgainstTheOuterLoop(t *testing.T) {
	firstTransmissions := func(scheme detect.Scheme, miss float64) (bler, bits float64) {
		var heard float64
		for _, row := range simtest.Run(t, "saturated", lone(scheme, "ues.busy.sinr_db=12", "errors.pdsch=auto",
			fmt.Sprint("errors.dci_miss=", miss), "dl_harq.max_transmissions=12", "duration=5s", "trace=[dl]")...).Table("trace_dl") {
			if !row.Bool("retransmission") && row.Text("dci") == "heard" {
				if heard, bits = heard+1, bits+float64(row.Int("bits")); row.Text("outcome") != "decoded" {
					bler++
				}
			}
		}
		return bler / heard, bits / heard
	}
	_, usual := firstTransmissions(detect.SIMOB, 0)
	bler, bits := firstTransmissions(detect.SIMOB, 0.2)
	// The loop's offset is bounded, so it holds the count of failures far closer than chance would.
	simtest.Near(t, "BLER with DTX detected", bler, 0.1, 0.01)
	simtest.Near(t, "block size with DTX detected", bits, usual, 0.05*usual)
	// Twice the target in false NACKs would drive the loop to the lowest MCS, were it not for the probes.
	_, bits = firstTransmissions(detect.SIMONone, 0.2)
	simtest.Near(t, "block size with DTX taken for NACK", bits, usual, 0.1*usual)
}

// A weak UE's loop reaches the lowest MCS within a few round trips, and must find its way back from there.
func TestAWeakUEKeepsItsBlockSizeUnderFalseNACKs(t *testing.T) {
	blockBits := func(miss float64, seed int) float64 {
		var blocks, bits float64
		for _, row := range simtest.Run(t, "saturated", lone(detect.SIMONone, "ues.busy.sinr_db=3", "errors.pdsch=auto",
			fmt.Sprint("errors.dci_miss=", miss), fmt.Sprint("seed=", seed), "warmup=2s", "duration=3s", "trace=[dl]")...).Table("trace_dl") {
			if !row.Bool("retransmission") {
				blocks++
				bits += float64(row.Int("bits"))
			}
		}
		return bits / blocks
	}
	for seed := 1; seed <= 4; seed++ {
		usual := blockBits(0, seed)
		simtest.Near(t, fmt.Sprint("block size with seed ", seed), blockBits(0.3, seed), usual, 0.15*usual) // about one MCS
	}
}

func TestThePDCCHLoopFollowsDTX(t *testing.T) {
	run := func(scheme detect.Scheme, downlinkDB int, adapt bool) *metrics.Summary {
		return simtest.Summary(t, "saturated", lone(scheme, "errors.dci_miss=auto", fmt.Sprint("pdcch.adapt_to_dtx=", adapt),
			fmt.Sprint("pcell.sinr_offset_db=", downlinkDB-40), "warmup=2s")...)
	}
	missRate := func(s *metrics.Summary) float64 {
		return float64(s.DL.Counts.DCIsMissed) / float64(s.DL.Counts.DCIsSent)
	}

	// At -6 dB eight CCEs are too few, and only power helps.
	fixed, adapted := run(detect.SIMOB, -6, false), run(detect.SIMOB, -6, true)
	simtest.Binomial(t, "misses under the loop", adapted.DL.Counts.DCIsMissed, adapted.DL.Counts.DCIsSent, 0.01)
	if missRate(fixed) < 0.1 || adapted.CCEsUsed != fixed.CCEsUsed || adapted.PDCCHPowerShare < 1.2*fixed.PDCCHPowerShare {
		t.Errorf("without the loop %.3f are missed; power %.3f against %.3f", missRate(fixed), fixed.PDCCHPowerShare, adapted.PDCCHPowerShare)
	}
	if blind := run(detect.SIMONone, -6, true); blind.DL.Counts.DCIsMissed != fixed.DL.Counts.DCIsMissed {
		t.Errorf("a loop that never sees DTX changes the miss rate from %v to %v", missRate(fixed), missRate(blind))
	}

	// At 4 dB no DCI is missed, and the loop costs nothing.
	fixed, adapted = run(detect.SIMOB, 4, false), run(detect.SIMOB, 4, true)
	if adapted.CCEsUsed != fixed.CCEsUsed || missRate(adapted) > missRate(fixed) {
		t.Errorf("%d CCEs against %d, with %.3f missed", adapted.CCEsUsed, fixed.CCEsUsed, missRate(adapted))
	}
}
