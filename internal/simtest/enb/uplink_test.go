package enb

import (
	"fmt"
	"testing"

	"netsim/internal/simtest"
	"netsim/metrics"
)

func TestTheEqualSplitIsEqualAndFillsTheBand(t *testing.T) {
	for _, sets := range [][]string{
		{"ues.a.count=10", "ues.a.sinr_db=20"},                           // 10 does not divide the PRBs
		{"ues.a.count=12", "ues.a.sinr_db=1.3", "pcell.bandwidth_mhz=5"}, // the PDCCH has room for a few grants only
	} {
		run := simtest.Run(t, "saturated", cellSets("{ul: {model: full-buffer}}", append(sets, "ul_split=equal", "duration=6s")...)...)
		if run.UL.PRBUtilisation < 0.99 {
			t.Errorf("%v: %.3f of the PRBs are used", sets, run.UL.PRBUtilisation)
		}
		ues := run.Table("ues")
		mean := run.UL.ThroughputMbps / float64(len(ues))
		for _, ue := range ues {
			simtest.Near(t, fmt.Sprint(sets, ": a UE's throughput"), ue.Float("ul_throughput_mbps"), mean, 0.04*mean)
		}
	}
}

// starts counts the first transmissions that begin in each subband of 6 PRBs.
func starts(run *simtest.Result) map[int64]int {
	counts := map[int64]int{}
	for _, row := range run.Table("trace_ul") {
		if row.Text("channel") == "pusch" && row.Text("what") == "new" {
			counts[row.Int("first_prb")/6]++
		}
	}
	return counts
}

// A UE that stands still keeps its fades. With narrow grants on its best subband it does better than on a channel
// without fading, whichever subband that is.
func TestGrantsGoToTheUEsBestSubband(t *testing.T) {
	favourites := map[int64]bool{}
	var faded, flat float64
	for seed := 1; seed <= 8; seed++ {
		sets := cellSets("{ul: {model: cbr, rate_mbps: 0.1, packet_size: 100}}", fmt.Sprint("seed=", seed), "trace=[ul]", noFalses,
			"layout.site_distance_m=250", "layout.neighbour_load=1")
		run := simtest.Run(t, "saturated", append(sets, "radio.speed_kmh=0", "radio.channel=etu")...)
		faded += run.UL.PRBUtilisation
		flat += simtest.Summary(t, "saturated", append(sets, "radio.channel=none")...).UL.PRBUtilisation
		for subband, count := range starts(run) {
			if 2*int64(count) > run.UL.Counts.TransportBlocks {
				favourites[subband] = true
			}
		}
	}
	if faded > flat || len(favourites) < 3 {
		t.Errorf("the data takes %.4f of the PRBs, against %.4f without fading; the UEs' favourite subbands are %v", faded, flat, favourites)
	}
}

// Where only the highest MCS fails, the offset that the UEs share must learn of those failures too.
func TestTheLoopsMeetTheirTargetAtTheTopOfTheMCSTable(t *testing.T) {
	for db := 15.0; db < 22; db += 0.7 {
		s := cell(t, tenBoth, fmt.Sprint("ues.a.sinr_db=", db), "ues.a.layers=1", noFalses)
		for _, c := range []metrics.Counts{s.DL.Counts, s.UL.Counts} {
			if share := float64(c.FirstTransmissionsFailed) / float64(c.TransportBlocks); share > 0.115 {
				t.Errorf("at %.1f dB, %.3f of %d first transmissions fail", db, share, c.TransportBlocks)
			}
		}
	}
}
