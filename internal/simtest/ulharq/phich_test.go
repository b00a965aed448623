package ulharq

import (
	"fmt"
	"math"
	"testing"

	"netsim/internal/simtest"
)

func radioPHICH(sets ...string) []string {
	return crowd(append([]string{"errors.phich_nack_to_ack=auto", "errors.phich_ack_to_nack=auto", "radio.control_margin_db=0"}, sets...)...)
}

// BPSK on 12 REs lies d = sqrt(24 SINR) standard deviations from silence. Two-state detection has its
// threshold at 0, and three-state detection at ±d/2.
func TestPHICHErrorsFollowPowerAndDetection(t *testing.T) {
	tail := func(x float64) float64 { return math.Erfc(x/math.Sqrt2) / 2 }
	const sinrDB = 8
	for _, powerDB := range []float64{-20, -17} {
		d := math.Sqrt(24 * math.Pow(10, (sinrDB+powerDB)/10))
		for detection, want := range map[string]map[string]float64{
			"two-state":   {"ack": tail(d), "nack": 1 - tail(d), "nothing": 0.5},
			"three-state": {"ack": tail(1.5 * d), "nack": 1 - tail(d/2), "nothing": tail(d / 2)},
		} {
			r := simtest.Run(t, "saturated", radioPHICH("duration=3s", "trace=[ul]", "ul_harq.phich_with_grant=dtx",
				"ul_harq.phich_detection="+detection, fmt.Sprint("ul_harq.phich_power_db=", powerDB))...)
			sent, readNACK := counts{}, counts{}
			for _, row := range r.Table("trace_ul") {
				if what := row.Text("what"); row.Text("channel") == "phich" {
					if sent[what]++; row.Text("outcome") == "nack" {
						readNACK[what]++
					}
				}
			}
			for what, p := range want {
				simtest.Binomial(t, fmt.Sprintf("%s at %v dB, %s read as NACK", detection, powerDB, what), readNACK[what], sent[what], p)
			}
		}
	}
}

// The PHICH is read without error here, so only the power that it takes differs.
func TestPHICHPowerComesOutOfTheGrants(t *testing.T) {
	var missed []int64
	var share []float64
	for _, db := range []int{-10, 7, 10} {
		s := simtest.Summary(t, "saturated", crowd("duration=30s", "ues.busy.count=2", "ues.busy.sinr_db=-4", "ul_split=equal",
			"errors.dci_miss=auto", "pdcch.blocking=true", "pdcch.adapt_to_dtx=false", fmt.Sprint("ul_harq.phich_power_db=", db))...)
		missed, share = append(missed, s.UL.Counts.DCIsMissed), append(share, s.PHICHPowerShare)
		t.Logf("%d dB: %.2f%% of the power, %d of %d grants missed", db, 100*s.PHICHPowerShare, s.UL.Counts.DCIsMissed, s.UL.Counts.DCIsSent)
	}
	simtest.Near(t, "ratio of the power shares over 20 dB", share[2]/share[0], 100, 5)
	fewer(t, "grants missed at -10 against 7 dB", missed[0], missed[1])
	fewer(t, "grants missed at 7 against 10 dB", missed[1], missed[2])
}

// A UE that repeats unbidden shares its first PRB, and so its PHICH, with the UE that it hits. Tied to the
// CCE, its PHICH is often another's or no one's.
func TestMappingDecidesWhosePHICHAStrayUEReads(t *testing.T) {
	foreign := func(mapping string) (others, silent int64) {
		r := simtest.Run(t, "saturated", crowd("pcell.bandwidth_mhz=10", "errors.phich_ack_to_nack=0.2", "pdcch.blocking=true",
			"trace=[ul]", "ul_harq.phich_mapping="+mapping)...)
		for _, row := range r.Table("trace_ul") {
			switch owner := row.Int("phich_owner"); {
			case row.Text("channel") != "phich" || owner == row.Int("ue"):
			case owner < 0:
				silent++
			default:
				others++
			}
		}
		return others, silent
	}
	prbOthers, prbSilent := foreign("prb")
	cceOthers, cceSilent := foreign("cce")
	fewer(t, "another UE's PHICH read, by CCE against by PRB", cceOthers, prbOthers)
	fewer(t, "silence read, by PRB against by CCE", prbSilent, cceSilent)
	fewer(t, "another UE's PHICH read by CCE", 0, cceOthers)
}
