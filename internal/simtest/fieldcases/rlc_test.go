package fieldcases

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"netsim/internal/air"
	"netsim/internal/simtest"
)

// 32 carriers take 64 sequence numbers a subframe. That the default does not throttle is a test of package laws.
func TestAShortSequenceNumberThrottlesAndSaysSo(t *testing.T) {
	s := simtest.Summary(t, "saturated", simtest.Perfect("duration=1s", "scells.count=31", "rlc.sn_bits=10", "ues={one: {sinr_db: 40, dl: {model: full-buffer}}}")...)
	const window, statusReports = 512, 1000/50 + 1
	if c := s.DL.Counts; c.TransportBlocks > window*statusReports || c.RLCWindowStalls == 0 {
		t.Errorf("%d blocks and %d stalls", c.TransportBlocks, c.RLCWindowStalls)
	}
	if !slices.ContainsFunc(s.Warnings(), func(w string) bool { return strings.Contains(w, "rlc.sn_bits") }) {
		t.Errorf("no warning names the cause: %q", s.Warnings())
	}
}

// The requests for CSI fall on every SR occasion.
func TestCSIRequestsDoNotMuteStatusReports(t *testing.T) {
	r := simtest.Run(t, "saturated", simtest.Perfect("duration=1s", "csi.aperiodic_period=1ms", "rlc.sn_bits=10",
		"ues={one: {sinr_db: 20, dl: {model: full-buffer}}}")...)
	if r.DL.Counts.RLCWindowStalls > 0 || r.UL.Counts.TransportBlocks < 1000/50-5 {
		t.Errorf("%d stalls, and %d uplink blocks for a status report every 50 ms", r.DL.Counts.RLCWindowStalls, r.UL.Counts.TransportBlocks)
	}
}

// replay is a cell whose one UE gets the files of a trace, each given as "seconds,bytes".
func replay(t *testing.T, files ...string) []string {
	path := filepath.Join(t.TempDir(), "files.csv")
	if err := os.WriteFile(path, []byte("time_s,bytes\n"+strings.Join(files, "\n")), 0o666); err != nil {
		t.Fatal(err)
	}
	return simtest.Perfect("duration=3s", "warmup=0ms", "trace=[all]", "pcell.bandwidth_mhz=5", "csi.aperiodic=false", "rlc.sn_bits=10",
		fmt.Sprintf("ues={one: {sinr_db: 40, layers: 1, dl: {model: trace, file: %q}}}", path))
}

func checkDrained(t *testing.T, r *simtest.Result, files int64) {
	t.Helper()
	if b := r.DL.Bytes; r.DL.Counts.FlowsCompleted != files || b.Delivered != b.Offered || r.DLBlocksInFlight > 0 {
		t.Errorf("%d of %d files arrived, with %+v and %d blocks in flight", r.DL.Counts.FlowsCompleted, files, b, r.DLBlocksInFlight)
	}
	if rows := r.Table("timeseries"); rows[len(rows)-1].Float("dl_prb_utilisation")+rows[len(rows)-1].Float("ul_prb_utilisation") > 0 {
		t.Error("the two ends are still sending")
	}
}

func TestTheEndOfABurstIsRecovered(t *testing.T) {
	const wrapping = "0.1,2300000" // over 1,024 blocks
	for _, file := range []string{"0.1,20000", wrapping} {
		sets := replay(t, file)
		clean := simtest.Run(t, "saturated", sets...)
		data, uplink := clean.Table("trace_dl"), clean.Table("trace_ul")
		if file == wrapping && len(data) <= 1024 {
			t.Fatalf("%d blocks do not wrap the sequence number", len(data))
		}
		uplink = slices.DeleteFunc(uplink, func(row simtest.Row) bool { return row.Text("channel") != "pusch" })
		for name, steps := range map[string][]air.Step{
			"last PDU":           every(8, data[len(data)-1].Int("subframe"), 4, air.FailPDSCH),
			"last status report": every(8, uplink[len(uplink)-1].Int("subframe"), 4, air.FailPUSCH),
		} {
			t.Run(file+" "+name, func(t *testing.T) {
				r := simtest.Tell(t, &air.Script{Steps: steps}, "saturated", sets...)
				if lost := r.DL.Counts.BlocksLost + r.UL.Counts.BlocksLost; lost != 1 || r.DL.Counts.RLCRetransmissions != 1 {
					t.Errorf("%d blocks were lost and %d PDUs repeated, want one of each", lost, r.DL.Counts.RLCRetransmissions)
				}
				checkDrained(t, r, 1)
			})
		}
	}
}

// Each file is SDUs of 1,500 bytes and a shorter one. The queue panics at a delivery that ends inside one.
func TestAResetLeavesNothingBehind(t *testing.T) {
	sets := append(replay(t, "0.1,20000", "0.3,3100", "0.9,1700", "2,40"), "rlc.max_retransmissions=2")
	r := simtest.Tell(t, &air.Script{Steps: every(1, 103, 1000, air.MissAssignment)}, "saturated", sets...)
	if r.DL.Counts.RLCFailures == 0 {
		t.Error("the outage did not fail the link")
	}
	checkDrained(t, r, 4)
}
