package fieldcases

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"netsim/configs"
	"netsim/internal/lte/tbs"
	"netsim/internal/simtest"
)

// checkEqualShares holds a scheduler to being at least as even as a lottery for each block.
func checkEqualShares(t *testing.T, r *simtest.Result, direction string) {
	t.Helper()
	ues, cell := r.Table("ues"), r.Table("summary")[0]
	n := float64(len(ues))
	var shares []float64
	for _, u := range ues {
		shares = append(shares, n*u.Float(direction+"_throughput_mbps")/cell.Float(direction+"_throughput_mbps"))
	}
	tolerance := simtest.Sigmas / math.Sqrt(float64(cell.Int(direction+"_transport_blocks"))/n)
	if !(slices.Min(shares) >= 1-tolerance && slices.Max(shares) <= 1+tolerance) {
		t.Errorf("%s shares by UE: %.2f, want 1 ± %.2f", direction, shares, tolerance)
	}
}

// The 25 CCEs hold three DCIs of level 8, and each UE has one candidate.
func TestNoUEAlwaysLosesThePDCCH(t *testing.T) {
	for _, set := range []string{"scheduler=pf", "scheduler=rr", "scheduler=max-rate", "ul_split=equal"} {
		t.Run(set, func(t *testing.T) {
			r := simtest.Run(t, "saturated", simtest.Perfect("pcell.bandwidth_mhz=10", "pdcch={symbols: 2, candidates: 1}",
				"ues.busy.count=20", "ues.busy.sinr_db=25", "errors.pdsch=0.1", "errors.pusch=0.1", set)...)
			if r.DL.Counts.DCIsBlocked == 0 || r.UL.Counts.DCIsBlocked == 0 {
				t.Errorf("%d assignments and %d grants were blocked", r.DL.Counts.DCIsBlocked, r.UL.Counts.DCIsBlocked)
			}
			checkEqualShares(t, r, "dl")
			checkEqualShares(t, r, "ul")
		})
	}
}

// With an even number of UEs, plain turns would give the same ones the smaller resource each time.
func TestEqualUEsShareUnequalResourcesEqually(t *testing.T) {
	for _, scheduler := range []string{"pf", "rr", "max-rate"} {
		for _, c := range [][2]string{{"dl", "scells={count: 1, bandwidth_mhz: 5}"}, {"dl", "pcell.frame=tdd2"}, {"ul", "pcell.bandwidth_mhz=5"}} {
			t.Run(fmt.Sprint(scheduler, c), func(t *testing.T) {
				checkEqualShares(t, simtest.Run(t, "saturated", simtest.Perfect("duration=4s", "pdcch.symbols=1", "ues.busy.count=4", "ues.busy.sinr_db=25",
					"scheduler="+scheduler, c[1])...), c[0])
			})
		}
	}
}

func TestAnOddCarrierChangesOnlyItsOwnFigures(t *testing.T) {
	carriers := func(sets ...string) []simtest.Row {
		return simtest.Run(t, "saturated", slices.Concat(simtest.Perfect("duration=200ms", "warmup=200ms", "scells={count: 3, bandwidth_mhz: 20}",
			"csi.aperiodic=false", "ues={one: {sinr_db: 18, dl: {model: full-buffer}}}"), sets)...).Table("carriers")
	}
	usual := carriers()
	for odd, key := range map[int]string{0: "pcell.", 1: "scells.overrides.1.", 3: "scells.overrides.3."} {
		for _, change := range []string{"bandwidth_mhz=10", "sinr_offset_db=-9"} {
			for i, row := range carriers(key + change) {
				what, share := fmt.Sprintf("%s%s: carrier %d", key, change, i), row.Float("dl_throughput_mbps")/usual[i].Float("dl_throughput_mbps")
				switch {
				case i != odd:
					simtest.Near(t, what, share, 1, 1e-3) // a block's last byte or two may be padding
				case change == "bandwidth_mhz=10":
					simtest.Near(t, what, share, 0.5, 0.05) // a step of the block table
				case share > 0.7:
					t.Errorf("%s keeps %.2f of its rate", what, share)
				}
				simtest.Near(t, what+", PRB use", row.Float("dl_prb_utilisation"), 1, 0)
			}
		}
	}
}

func TestTDDRatesFollowTheFrame(t *testing.T) {
	const bestULIndex = 26
	for config, subframes := range []int{6, 4, 2, 3, 2, 1, 5} {
		frame := fmt.Sprint("tdd", config)
		s := simtest.Summary(t, "saturated", simtest.Perfect("duration=1s", "pcell.frame="+frame, "ues={one: {sinr_db: 40, ul: {model: full-buffer}}}")...)
		block := float64(tbs.Size(bestULIndex, tbs.PUSCHWidth(100-int(s.PUCCHPRBs))))
		simtest.Near(t, frame+" blocks", float64(s.UL.Counts.TransportBlocks), float64(100*subframes), 0)
		t.Logf("%s: %.2f Mbit/s of %.2f", frame, s.UL.ThroughputMbps, float64(subframes)*block/1e4)
		const headers = 20 * 8 // at most, with the BSR
		simtest.Near(t, frame+" bits a block", s.UL.ThroughputMbps*1e4/float64(subframes), block-headers/2, headers/2+1500*8/float64(100*subframes))
	}
}

func TestAFormatThatCannotCarryTheWindowIsRefused(t *testing.T) {
	for _, sets := range [][]string{
		{"pcell.frame=tdd5", "harq_ack.format=channel-selection"},
		{"pcell.frame=tdd2", "harq_ack.format=bundling", "scells.count=1"},
		{"pcell.frame=tdd5", "harq_ack.codebook=fixed", "scells.count=31", "pucch.large_format=5"},
	} {
		if _, err := configs.Load("saturated", sets...); err == nil {
			t.Errorf("%v is accepted", sets)
		}
	}
}

func TestWarmUpBreaksNoStatistic(t *testing.T) {
	const files = "{model: ftp3, file_size: 500kB, files_per_s: 2}"
	run := func(warmup, duration string) *simtest.Result {
		return simtest.Run(t, "saturated", "warmup="+warmup, "duration="+duration, "pcell.bandwidth_mhz=5",
			"ues={users: {count: 6, sinr_db: 20, layers: 1, dl: "+files+", ul: "+files+"}}")
	}
	// The same three seconds, measured in three ways.
	whole, early, late := run("0s", "3s"), run("0s", "1s"), run("1s", "2s")
	checkBalance(t, late.Summary)
	if late.DL.Bytes != whole.DL.Bytes || late.UL.Bytes != whole.UL.Bytes {
		t.Errorf("bytes cover the whole run, but are %+v with a warm-up and %+v without", late.DL.Bytes, whole.DL.Bytes)
	}
	all, before, after := whole.Table("summary")[0], early.Table("summary")[0], late.Table("summary")[0]
	for _, d := range []string{"dl_", "ul_"} {
		simtest.Near(t, d+"megabits", before.Float(d+"throughput_mbps")+2*after.Float(d+"throughput_mbps"), 3*all.Float(d+"throughput_mbps"), 1e-9)
		for _, count := range []string{"flows_completed", "dcis_sent", "transport_blocks", "harq_retransmissions"} {
			simtest.Near(t, d+count, float64(before.Int(d+count)+after.Int(d+count)), float64(all.Int(d+count)), 0)
		}
		var straddling, unfinished, waiting int64
		for _, f := range late.Table("flows") {
			if f.Text("direction")+"_" == d && f.Text("status") == "unfinished" {
				unfinished, waiting = unfinished+1, waiting+f.Int("size_bytes")-f.Int("delivered_bytes")
			} else if f.Text("direction")+"_" == d && f.Float("arrival_s") < 1 {
				straddling++
			}
		}
		if straddling == 0 || unfinished == 0 || unfinished != after.Int(d+"flows_unfinished") || waiting != after.Int(d+"bytes_pending") {
			t.Errorf("%s: %d files straddle the warm-up and %d the end, with %d bytes; the summary is %v", d, straddling, unfinished, waiting, after)
		}
	}
	if !slices.ContainsFunc(late.Warnings(), func(w string) bool { return strings.Contains(w, "overload") }) {
		t.Errorf("no warning of the overload: %q", late.Warnings())
	}
}
