package falsegrants

import (
	"fmt"
	"math"
	"testing"

	"netsim/internal/simtest"
)

// The busy UE holds one format 3 resource in every subframe, and the idle UEs' choices cover the pool evenly.
func TestALargerPoolTradesCollisionsForPRBs(t *testing.T) {
	prbs := map[int]int64{}
	for _, pool := range []int{5, 40} {
		s := simtest.Summary(t, "saturated", simtest.Perfect("duration=6s", "scells={count: 4, bandwidth_mhz: 1.4}", "errors.false_grant=auto", "rlc.mode=um",
			"csi={period: off, aperiodic: false}", "pdcch.blocking=false", fmt.Sprint("pucch.format3_resources=", pool),
			fmt.Sprintf("ues={busy: {sinr_db: 30, dl: {model: full-buffer}}, idle: {count: %d, sinr_db: 10}}", idleUEs))...)
		onSCell := anyOf(4 * 32)
		simtest.Binomial(t, fmt.Sprint("collisions among ", pool), s.PUCCHCollisions, s.HARQACKExpected, 1-math.Pow(1-onSCell/float64(pool), idleUEs))
		prbs[pool] = s.PUCCHPRBs
	}
	simtest.Near(t, "PRBs for 35 more resources, at five to each", float64(prbs[40]-prbs[5]), 7, 1)
}

// The first half of the blind decodes is the second DCI size, and costs no candidate.
func TestReductionCostsBlockingOnlyBelowSixteenDecodes(t *testing.T) {
	blocked := func(reduction float64) int64 {
		return simtest.Summary(t, "saturated", simtest.Perfect("duration=1s", "pdcch.symbols=2", fmt.Sprint("pdcch.blind_decode_reduction=", reduction),
			"ues={users: {count: 60, sinr_db: 8, dl: {model: cbr, rate_mbps: 0.1, packet_size: 100}}}")...).DL.Counts.DCIsBlocked
	}
	if all, half, eighth := blocked(0), blocked(0.5), blocked(0.875); half != all || eighth <= all {
		t.Errorf("%d DCIs are blocked with 32 decodes, %d with 16 and %d with 4", all, half, eighth)
	}
}
