package falsegrants

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"netsim/internal/simtest"
	"netsim/metrics"
)

const (
	pass       = 1.0 / (1 << 16)
	idleUEs    = 400
	idleFrames = 500
)

func idleCell(t *testing.T, carriers int, sets ...string) *metrics.Summary {
	return simtest.Summary(t, "saturated", slices.Concat([]string{
		fmt.Sprint("duration=", 10*idleFrames, "ms"), "csi.period=off", fmt.Sprint("scells.count=", carriers-1),
		fmt.Sprintf("ues={idle: {count: %d, sinr_db: 10}}", idleUEs),
	}, sets)...)
}

// anyOf is the chance that at least one of so many blind decodes passes.
func anyOf(decodes int) float64 { return 1 - math.Pow(1-pass, float64(decodes)) }

func TestIdleUEsFollowTheBinomialLaw(t *testing.T) {
	const trials = idleUEs * idleFrames * 10
	for _, carriers := range []int{5, 16, 32} {
		for reduction, decodes := range map[float64]int{0: 32, 0.75: 8} {
			t.Run(fmt.Sprint(carriers, " carriers less ", reduction), func(t *testing.T) {
				set := fmt.Sprint("pdcch.blind_decode_reduction=", reduction)
				s := idleCell(t, carriers, set)
				simtest.Binomial(t, "false assignments", s.DL.Counts.FalseGrants, int64(trials*carriers*decodes), pass)
				simtest.Binomial(t, "false UL grants", s.UL.Counts.FalseGrants, int64(trials*decodes/4), pass)
				simtest.Binomial(t, "spurious feedback", s.HARQACKSpurious, trials, anyOf(carriers*decodes))

				guarded, q := idleCell(t, carriers, set, "harq_ack.drop_lone_nack=true"), anyOf(decodes)
				lone := float64(carriers-1) * q * math.Pow(1-q, float64(carriers-1))
				simtest.Binomial(t, "withheld", guarded.HARQACKDropped, trials, lone)
				simtest.Binomial(t, "the PCell's and the doubles", guarded.HARQACKSpurious, trials, anyOf(carriers*decodes)-lone)
				if guarded.HARQACKDropped+guarded.HARQACKSpurious != s.HARQACKSpurious {
					t.Errorf("%d withheld and %d sent, of %d", guarded.HARQACKDropped, guarded.HARQACKSpurious, s.HARQACKSpurious)
				}
				t.Logf("spurious %d for %.0f; with the rule %d for %.0f",
					s.HARQACKSpurious, trials*anyOf(carriers*decodes), guarded.HARQACKSpurious, trials*(anyOf(carriers*decodes)-lone))
			})
		}
	}
}

// Configuration 2 has eight subframes with a PDCCH in a frame, in two windows, and two that carry UL grants.
func TestATDDWindowGathersFalseGrants(t *testing.T) {
	s := idleCell(t, 5, "pcell.frame=tdd2")
	simtest.Binomial(t, "false assignments", s.DL.Counts.FalseGrants, idleUEs*idleFrames*8*5*32, pass)
	simtest.Binomial(t, "false UL grants", s.UL.Counts.FalseGrants, idleUEs*idleFrames*2*8, pass)
	simtest.Binomial(t, "spurious feedback", s.HARQACKSpurious, idleUEs*idleFrames*2, anyOf(4*5*32))
}

func TestTheUplinkHasItsShareOfTheDecodes(t *testing.T) {
	s := idleCell(t, 1, "pdcch.ul_decode_share=1")
	simtest.Binomial(t, "false assignments", s.DL.Counts.FalseGrants, idleUEs*idleFrames*10*32, pass)
	simtest.Binomial(t, "false UL grants", s.UL.Counts.FalseGrants, idleUEs*idleFrames*10*32, pass)
}

func TestOnlyActiveCarriersAreDecoded(t *testing.T) {
	for set, active := range map[string]int64{"ues.idle.activated=3": 3, "scells.deactivation_timer=40ms": 1} {
		s := idleCell(t, 32, set)
		simtest.Binomial(t, set, s.DL.Counts.FalseGrants, idleUEs*idleFrames*10*active*32, pass)
	}
}
