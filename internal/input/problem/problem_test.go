package problem

import (
	"strings"
	"testing"
)

func TestListHasALineForEachProblem(t *testing.T) {
	var l List
	if l.Err() != nil {
		t.Fatal("an empty list is an error")
	}
	l.Add(Pos{"a.yaml", 3}, "seed", "is %d", -1)
	l.Add(Pos{"a.yaml", 3}, "seed", "is %d", -1)
	l.Add(Pos{Source: "--set seed=x"}, "seed", "bad")
	l.Add(Pos{Source: "--set rlc={a: 1}"}, "rlc.a", "bad")
	l.Add(Pos{}, "a\nb", "\x1b[31m")
	want := "a.yaml:3: seed: is -1\n--set seed=x: bad\n--set rlc={a: 1}: rlc.a: bad\na b:  [31m"
	if got := l.Err().Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestListIsBounded(t *testing.T) {
	var l List
	for i := range 10 * MaxListed {
		l.Add(Pos{"f", i + 1}, "", "bad")
	}
	if text := l.Error(); strings.Count(text, "\n") != MaxListed || !strings.HasSuffix(text, "and more") {
		t.Error(text)
	}
}

func TestNearest(t *testing.T) {
	known := []string{"dl", "all", "count", "bandwidth_mhz", "duration", "seed"}
	for typed, want := range map[string]string{
		"cuont": "count", "cont": "count", "COUNTS": "count", "bandwidth": "bandwidth_mhz",
		"duration_seconds": "duration", "al": "all", "x": "", "remarks": "", "": "",
	} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}

func TestNearestIsTheSameQuantity(t *testing.T) {
	known := strings.Fields("dl_flow_throughput_p5_mbps dl_flow_throughput_mean_mbps dl_flow_delay_p95_ms dl_flow_delay_mean_ms dl_flows_completed " +
		"dl_throughput_mbps dl_bytes_lost rate_mbps enb_power_dbm pusch_alpha max_retransmissions scells pcell fdd tdd1 tdd2 eca-32 max-rate 0.01 3 视频用户")
	for typed, want := range map[string]string{
		"dl_flow_througput_p5_mbps": "dl_flow_throughput_p5_mbps", "dl_flow_throughput_p5": "dl_flow_throughput_p5_mbps",
		"dl_flow_completed": "dl_flows_completed", "dl_throughput_mpbs": "dl_throughput_mbps", "scell": "scells",
		"dl_thruput_mbps": "dl_throughput_mbps", "eca": "eca-32", "eca32": "eca-32", "maxrat": "max-rate", "max_retrans": "max_retransmissions", "视频用戶": "视频用户",

		// Another percentile, statistic, direction, unit, channel or number.
		"dl_flow_throughput_p50_mbps": "", "dl_flow_delay_p99_ms": "", "dl_flow_delay_p9": "", "dl_throughput_mbps_p50": "",
		"dl_flow_delay_max_ms": "", "dl_flow_throughput_median_mbps": "", "dl_flow_throughput_mbps": "", "dl_flow_delay": "",
		"ul_throughput_mbps": "", "dl_bytes_sent": "", "rate_kbps": "", "dl_flow_delay_mean_s": "", "enb_power_db": "",
		"pucch_alpha": "", "max_transmissions": "", "tdd": "", "tdd7": "", "0.02": "", "0.001": "", "-3": "",

		"rate_mbps": "",
	} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}

func TestALongListStartsWithTheNamesMostAlike(t *testing.T) {
	known := append(strings.Fields(strings.Repeat("other ", 40)), "delay_p5")
	if got := Hint("delay_p50", known); !strings.HasPrefix(got, "known are delay_p5, other") {
		t.Error(got)
	}
}
