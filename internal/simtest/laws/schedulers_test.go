package laws

import (
	"fmt"
	"testing"

	"netsim/internal/simtest"
)

// On steady channels, proportional fairness and round robin both mean equal time.
func TestSchedulersShareSteadyChannelsByTheirRule(t *testing.T) {
	sinrs := []int{5, 12, 25}
	rates := func(scheduler string, sinrs ...int) (mbps []float64) {
		sets := simtest.Perfect("duration=1500ms", "scells.count=1", "ues.busy.count=0", "scheduler="+scheduler)
		for _, sinr := range sinrs {
			sets = append(sets, fmt.Sprintf("ues.at%d={sinr_db: %[1]d, layers: 1, dl: {model: full-buffer}}", sinr))
		}
		for _, u := range simtest.Run(t, "saturated", sets...).Table("ues") {
			mbps = append(mbps, u.Float("dl_throughput_mbps"))
		}
		return mbps
	}
	var alone []float64
	for _, sinr := range sinrs {
		alone = append(alone, rates("rr", sinr)[0])
	}
	for scheduler, shares := range map[string][]float64{"pf": {1. / 3, 1. / 3, 1. / 3}, "rr": {1. / 3, 1. / 3, 1. / 3}, "max-rate": {0, 0, 1}} {
		for i, mbps := range rates(scheduler, sinrs...) {
			// The average moves by 1% a subframe, which is as finely as it can rank.
			simtest.Near(t, fmt.Sprintf("%s at %d dB", scheduler, sinrs[i]), mbps/alone[i], shares[i], 0.01)
		}
	}
}

// Each NACK is made up for by ACKs, so the count of failures is off only by the loop's range of 18 dB in steps of 0.5.
func TestTheOuterLoopMeetsItsTarget(t *testing.T) {
	for _, target := range []float64{0.02, 0.1} {
		r := simtest.Run(t, "saturated", simtest.Perfect("errors.pdsch=auto", fmt.Sprint("radio.bler_target=", target), "dl_harq.max_transmissions=1",
			"rlc.mode=um", "ues={one: {sinr_db: 8, layers: 1, dl: {model: full-buffer}}}")...)
		simtest.Near(t, "first transmissions that failed", float64(r.DL.Counts.BlocksLost), target*float64(r.DL.Counts.TransportBlocks), 18/0.5)
	}
}
