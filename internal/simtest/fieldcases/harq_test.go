package fieldcases

import (
	"fmt"
	"slices"
	"testing"

	"netsim/internal/air"
	"netsim/internal/simtest"
	"netsim/metrics"
)

func checkBalance(t *testing.T, s *metrics.Summary) {
	t.Helper()
	for _, b := range []metrics.Bytes{s.DL.Bytes, s.UL.Bytes} {
		if b.Offered != b.Delivered+b.Dropped+b.Pending {
			t.Errorf("bytes do not balance: %+v", b)
		}
	}
}

func TestRareStatesDoNotEndARun(t *testing.T) {
	for _, frame := range []string{"fdd", "tdd1"} {
		for _, rate := range []float64{0.05, 0.5, 1} {
			t.Run(fmt.Sprint(frame, " at ", rate), func(t *testing.T) {
				sets := []string{"duration=400ms", "warmup=0ms", "scells.count=4", "pcell.frame=" + frame}
				for _, key := range []string{"dci_miss", "false_grant", "pdsch", "pusch", "pucch", "phich_nack_to_ack", "phich_ack_to_nack"} {
					sets = append(sets, fmt.Sprintf("errors.%s=%v", key, rate))
				}
				s := simtest.Summary(t, "saturated", sets...)
				checkBalance(t, s)
				if started := s.DL.Counts.TransportBlocks; started == 0 || started != s.DLBlocksAcknowledged+s.DLBlocksGivenUp+s.DLBlocksInFlight {
					t.Errorf("%d blocks started, %d acknowledged, %d given up, %d in flight", started, s.DLBlocksAcknowledged, s.DLBlocksGivenUp, s.DLBlocksInFlight)
				}
				if s.HARQACKSpurious == 0 {
					t.Error("no stray feedback was counted")
				}
				if rate == 1 && s.DLBlocksAcknowledged > 0 {
					t.Errorf("%d blocks were acknowledged, though no feedback is heard", s.DLBlocksAcknowledged)
				}
			})
		}
	}
}

func TestBusyProcessesAreNotReused(t *testing.T) {
	const seconds = 4
	for frame, processes := range map[string]int{"fdd": 8, "tdd5": 15} { // 36.213 Table 7-1
		t.Run(frame, func(t *testing.T) {
			r := simtest.Run(t, "saturated", simtest.Perfect(fmt.Sprint("duration=", seconds, "s"), "warmup=0ms", "trace=[dl]", "results.interval=1s",
				"pcell.frame="+frame, "errors.pdsch=0.9", "errors.pucch=0.5", "rlc.mode=um",
				"ues={one: {sinr_db: 20, layers: 1, dl: {model: full-buffer, sdu_size: 500}}}")...)
			type block struct {
				known int64 // when the eNB has its feedback
				sent  int
				had   bool
			}
			held, lastNew := map[int64]block{}, int64(-1)
			for _, row := range r.Table("trace_dl") {
				at, b := row.Int("subframe"), held[row.Int("process")]
				switch repeat := row.Bool("retransmission"); {
				case at < b.known:
					t.Fatalf("subframe %d uses a process whose feedback is not known until %d", at, b.known)
				case repeat && lastNew >= b.known:
					t.Fatalf("new data in subframe %d overtook a repeat that was due from %d", lastNew, b.known)
				case !repeat && b.sent > 0 && b.sent < 4 && !b.had:
					t.Fatalf("subframe %d overwrites a block after %d failures", at, b.sent)
				case !repeat:
					b, lastNew = block{}, at
				}
				held[row.Int("process")] = block{row.Int("feedback_subframe") + air.DecodingDelay, b.sent + 1, b.had || row.Text("outcome") == "decoded"}
			}
			if len(held) != processes {
				t.Errorf("%d processes were used, want %d", len(held), processes)
			}
			if rows := r.Table("timeseries"); len(rows) != seconds || slices.ContainsFunc(rows, func(row simtest.Row) bool { return row.Float("dl_throughput_mbps") == 0 }) {
				t.Errorf("service stopped: %v", rows)
			}
		})
	}
}

func TestRedundancyVersionsFollowWhatTheENBHeard(t *testing.T) {
	for _, c := range []struct {
		fault air.Fault
		set   string
		want  []int64
	}{
		{air.FailPDSCH, "dl_harq.repeat_rv_on_dtx=true", []int64{0, 2, 3, 1}},
		{air.MissAssignment, "dl_harq.repeat_rv_on_dtx=true", []int64{0, 0, 0, 0}},
		{air.MissAssignment, "dl_harq.repeat_rv_on_dtx=false", []int64{0, 2, 3, 1}},
	} {
		const first = 21
		r := simtest.Tell(t, &air.Script{Steps: every(8, first, 3, c.fault)}, "saturated", simtest.Perfect("duration=60ms", "warmup=0ms", "trace=[dl]",
			"csi.period=off", "csi.aperiodic=false", c.set, "ues={one: {sinr_db: 20, layers: 1, dl: {model: full-buffer}}}")...)
		var got []int64
		for _, row := range r.Table("trace_dl") {
			if row.Int("subframe") == first || row.Bool("retransmission") {
				got = append(got, row.Int("rv"))
			}
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("fault %d with %s: redundancy versions %v, want %v", c.fault, c.set, got, c.want)
		}
	}
}

// every is a fault that hits the first UE's PCell so many times.
func every(period, first, times int64, fault air.Fault) (steps []air.Step) {
	for i := range times {
		steps = append(steps, air.Step{Subframe: first + i*period, Fault: fault})
	}
	return steps
}
