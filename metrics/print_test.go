package metrics_test

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"netsim/metrics"
)

func TestPrint(t *testing.T) {
	s := metrics.Summary{Name: "a\x1b[2J", Seed: 7, Cells: 1, Carriers: 2, UEs: 3, DurationS: 0.5, HARQACKExpected: 400, PUCCHCollisions: 1}
	s.DL.ThroughputMbps, s.UL.ThroughputMbps, s.DL.FlowDelayMeanMS, s.DL.FlowDelayP95MS = 1234.5, 0.012345, math.NaN(), math.NaN()
	s.UL.Counts.DCIsSent, s.UL.Counts.DCIsMissed, s.UL.Counts.DCIsBlocked = 30, 3, 10
	var out strings.Builder
	s.Print(&out)
	for _, line := range []string{
		`"a\\x1b\[2J", seed 7: 1 cell, 2 carriers, 3 UEs, 0.5 s measured`,
		`Cell throughput, Mbit/s +1234 +0.0123`, `Flow delay, mean / 95%, ms +- / - +0 / 0`,
		`  missed +0 +3 \(10.0%\)`, `  blocked +0 +10 \(25.0%\)`, `  PUCCH collisions +1 \(0.250%\)`,
	} {
		if !regexp.MustCompile("(?m)^" + line + "$").MatchString(out.String()) {
			t.Errorf("no line %s in\n%s", line, &out)
		}
	}
	if fault := regexp.MustCompile(`NaN|Inf| \n`).FindString(out.String()); fault != "" {
		t.Errorf("%q in\n%s", fault, &out)
	}
}
