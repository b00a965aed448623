package laws

import (
	"fmt"
	"slices"
	"testing"

	"netsim/internal/simtest"
	"netsim/metrics"
)

var errorKeys = []string{"dci_miss", "false_grant", "pdsch", "pusch", "pucch", "phich_nack_to_ack", "phich_ack_to_nack"}

// The four byte counts come from different places. A queue panics unless what it is given is the next
// whole SDUs, so a run that ends has delivered each at most once, and in order.
func TestBytesBalanceAtEveryErrorRate(t *testing.T) {
	const files = "{model: ftp3, file_size: 4kB, files_per_s: 30}"
	for _, mode := range []string{"am", "um"} {
		for _, keys := range append(slices.Collect(slices.Chunk(errorKeys, 1)), errorKeys) {
			for _, rate := range []float64{0, 0.01, 0.3, 0.9, 1} {
				sets := simtest.Perfect("duration=700ms", "warmup=0ms", "scells.count=2", "pdcch.candidates=8", "rlc.mode="+mode,
					"rlc.max_retransmissions=2", "ues={users: {count: 3, sinr_db: 15, dl: "+files+", ul: "+files+"}}")
				for _, key := range keys {
					sets = append(sets, fmt.Sprintf("errors.%s=%v", key, rate))
				}
				if rate > 0 || len(keys) > 1 {
					t.Run(fmt.Sprint(mode, keys, rate), func(t *testing.T) { checkBalance(t, simtest.Run(t, "saturated", sets...), mode) })
				}
			}
		}
	}
}

func checkBalance(t *testing.T, r *simtest.Result, mode string) {
	byFlow, latest := map[string]metrics.Bytes{}, map[string]float64{}
	for _, f := range r.Table("flows") {
		size, delivered, dropped := f.Int("size_bytes"), f.Int("delivered_bytes"), f.Int("dropped_bytes")
		b := byFlow[f.Text("direction")]
		byFlow[f.Text("direction")] = metrics.Bytes{
			Offered: b.Offered + size, Delivered: b.Delivered + delivered, Dropped: b.Dropped + dropped, Pending: b.Pending + size - delivered - dropped,
		}
		if f.Text("status") != "completed" {
			continue
		}
		bearer := fmt.Sprint(f.Int("ue"), f.Text("direction"))
		if arrival := f.Float("arrival_s"); delivered != size || arrival < latest[bearer] {
			t.Errorf("a flow ended out of order or incomplete: %v", f)
		}
		latest[bearer] = f.Float("arrival_s")
	}
	for direction, b := range map[string]metrics.Bytes{"dl": r.DL.Bytes, "ul": r.UL.Bytes} {
		if b.Offered == 0 || b != byFlow[direction] || mode == "am" && b.Dropped > 0 {
			t.Errorf("%s: the summary has %+v, the flows %+v", direction, b, byFlow[direction])
		}
	}
	checkCausesSum(t, r)
}

// A stream has no flows to show that it waited.
func TestAStarvedStreamIsTheCellEdge(t *testing.T) {
	s := simtest.Summary(t, "saturated", simtest.Perfect("duration=500ms", "scheduler=max-rate",
		"ues={near: {sinr_db: 30, dl: {model: full-buffer}}, far: {count: 2, sinr_db: 0, dl: {model: cbr}}}")...)
	if s.DL.EdgeMbps != 0 || s.DL.ThroughputMbps == 0 {
		t.Errorf("the edge has %v Mbit/s and the cell %v, though two UEs of three get nothing", s.DL.EdgeMbps, s.DL.ThroughputMbps)
	}
}
