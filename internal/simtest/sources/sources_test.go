package sources

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"netsim/internal/simtest"
	"netsim/metrics"
)

// inBothDirections runs count UEs on perfect links, once with the traffic in each direction.
func inBothDirections(t *testing.T, count int, traffic string, sets []string, check func(*testing.T, *simtest.Result, *metrics.Direction)) {
	t.Helper()
	for _, direction := range []string{"dl", "ul"} {
		t.Run(direction, func(t *testing.T) {
			group := fmt.Sprintf("ues={a: {count: %d, layers: 1, sinr_db: 30, %s: %s}}", count, direction, traffic)
			r := simtest.Run(t, "saturated", simtest.Perfect(append(sets, group)...)...)
			check(t, r, map[string]*metrics.Direction{"dl": &r.DL, "ul": &r.UL}[direction])
		})
	}
}

func TestCBRDeliversItsRate(t *testing.T) {
	inBothDirections(t, 4, "{model: cbr, rate_mbps: 2}", []string{"duration=5s"}, func(t *testing.T, _ *simtest.Result, d *metrics.Direction) {
		const inTransit = 0.03 // seconds: a packet's gap, an SR period and the grants
		simtest.Near(t, "throughput", d.ThroughputMbps, 8, 8*inTransit/5)
	})
}

func TestOnOffDeliversItsRateForItsShareOfTheTime(t *testing.T) {
	const ues, seconds, on, off, mbps = 10, 20.0, 0.02, 0.06, 2.0
	traffic := fmt.Sprintf("{model: on-off, rate_mbps: %g, on_time: %gs, off_time: %gs}", mbps, on, off)
	inBothDirections(t, ues, traffic, []string{"duration=20s"}, func(t *testing.T, _ *simtest.Result, d *metrics.Direction) {
		// The variance of the share of time that a two-state Markov chain is on.
		const cycle = on + off
		variance := 2 * on * on * off * off / (cycle * cycle * cycle) / seconds
		simtest.Near(t, "throughput", d.ThroughputMbps, ues*mbps*on/cycle, simtest.Sigmas*mbps*math.Sqrt(ues*variance))
	})
}

// The response time law of a closed system: a UE's cycle is a file's delay and a reading time.
func TestFTP2CyclesBetweenAFileAndAPause(t *testing.T) {
	const ues, seconds, reading = 5, 20.0, 0.1
	inBothDirections(t, ues, "{model: ftp2, file_size: 200kB, reading_time: 100ms}", []string{"duration=20s"}, func(t *testing.T, _ *simtest.Result, d *metrics.Direction) {
		files := float64(d.Counts.FlowsCompleted)
		cycle := ues * seconds / files
		simtest.Near(t, "reading time", cycle-d.FlowDelayMeanMS/1000, reading, simtest.Sigmas*reading/math.Sqrt(files)+ues*cycle/files)
	})
}

// With one attempt and no RLC repeats, a packet is late as often as its block is lost. A loss also
// holds the packets behind it for t_reordering, which is 0 here.
func TestVoIPOutageBeginsAtTwoPercentOfPackets(t *testing.T) {
	const ues = 20
	for loss, outage := range map[float64]float64{0.004: 0, 0.06: 1} {
		r := simtest.Run(t, "saturated", simtest.Perfect("duration=40s", "rlc={mode: um, t_reordering: 0}", "dl_harq.max_transmissions=1",
			fmt.Sprint("errors.pdsch=", loss), fmt.Sprintf("ues={a: {count: %d, layers: 1, sinr_db: 30, dl: {model: voip}}}", ues))...)
		simtest.Binomial(t, "packets lost", r.DL.Counts.FlowsDropped, r.DL.Counts.FlowsDropped+r.DL.Counts.FlowsCompleted, loss)
		if r.DL.VoIPOutage != outage {
			t.Errorf("at a loss of %g the outage is %g", loss, r.DL.VoIPOutage)
		}
	}
}

func TestVoIPIsInOutageWhenPacketsAreLate(t *testing.T) {
	for period, outage := range map[string]float64{"10ms": 0, "80ms": 1} {
		s := simtest.Summary(t, "saturated", simtest.Perfect("pucch.sr_period="+period, "ues={a: {count: 5, sinr_db: 30, ul: {model: voip}}}")...)
		if s.UL.VoIPOutage != outage || s.UL.Counts.FlowsDropped > 0 {
			t.Errorf("with an SR every %s the outage is %g, and %d packets are lost", period, s.UL.VoIPOutage, s.UL.Counts.FlowsDropped)
		}
	}
}

func TestATracesRowsAreTheFlows(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.csv")
	if err := os.WriteFile(path, []byte("time_ms,size,ue\n600,1500,0\n700.5,40000,2\n900,1,0\n5000,9,1"), 0o600); err != nil {
		t.Fatal(err)
	}
	inBothDirections(t, 3, fmt.Sprintf("{model: trace, file: '%s'}", path), []string{"duration=1s"}, func(t *testing.T, r *simtest.Result, _ *metrics.Direction) {
		var got []string
		for _, f := range r.Table("flows") {
			got = append(got, fmt.Sprint(f.Int("ue"), f.Float("arrival_s"), f.Int("delivered_bytes")))
		}
		if want := []string{"0 0.6 1500", "2 0.7005 40000", "0 0.9 1"}; !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}
