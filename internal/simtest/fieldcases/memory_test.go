package fieldcases

import (
	"runtime"
	"testing"
	"time"

	"netsim/internal/network"
	"netsim/internal/simtest"
	"netsim/metrics"
)

// liveHeap returns the heap that is in use halfway through a run, and at its end.
func liveHeap(t *testing.T, sets ...string) (halfway, end float64) {
	n, err := network.New(simtest.Load(t, "saturated", sets...), nil, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	_, err = n.Run(t.Context(), func(done, total time.Duration) {
		if done == total/2 || done == total {
			var m runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&m)
			halfway, end = end, float64(m.HeapAlloc)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
	return halfway, end
}

// Buffers are made on first use and grow to their largest need, which for a small cell is soon. The files
// are small, so that the distributions have their bounded form by then. Keeping one word for each block or file would show.
func TestMemoryStaysLevel(t *testing.T) {
	for name, traffic := range map[string]string{
		"saturated":  "{model: full-buffer}",
		"overloaded": "{model: ftp3, file_size: 400, files_per_s: 5000, queue_limit: 100kB}",
	} {
		t.Run(name, func(t *testing.T) {
			halfway, end := liveHeap(t, "duration=40s", "warmup=0s", "scells.count=3", "ues={users: {count: 10, dl: "+traffic+", ul: "+traffic+"}}")
			const blocks = 10000 * 4 // at least, in the second half
			t.Logf("%.0f kB halfway, %.0f kB at the end", halfway/1000, end/1000)
			if halfway == 0 || end-halfway > 8*blocks {
				t.Error("the heap grows")
			}
		})
	}
}

// The link carries half of what is offered, so that tens of thousands of packets wait.
func TestPacketFlowsChangeNoByte(t *testing.T) {
	run := func(packetFlows string) *metrics.Summary {
		return simtest.Summary(t, "saturated", "duration=2s", "pcell.bandwidth_mhz=10",
			"ues={a: {sinr_db: 0, dl: {model: cbr, rate_mbps: 12, packet_size: 100, packet_flows: "+packetFlows+"}}}")
	}
	with, without := run("true").DL, run("false").DL
	if with.Bytes != without.Bytes || with.Bytes.Dropped > 0 || with.Counts.FlowsUnfinished < 10_000 {
		t.Errorf("%+v in %d unfinished flows, against %+v", with.Bytes, with.Counts.FlowsUnfinished, without.Bytes)
	}
}
