package main

import (
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// Every table must have the entries of the plan, and a few must come out again digit for digit.
func TestCommittedTablesAreThoseOfThePlan(t *testing.T) {
	again := map[string]int{"contest": 8, "pusch-block": 2, "pusch-convolutional": 0, "format5": 0, "with-cqi": 4}
	for _, table := range tables() {
		data, err := os.ReadFile("../../../radio/detect/tables/" + table.name + ".json")
		if err != nil {
			t.Fatal(err)
		}
		lines := strings.Split(strings.Trim(string(data), "[]\n"), ",\n")
		if len(lines) != len(table.entries) {
			t.Fatalf("%s has %d entries, want %d; run go generate", table.name, len(lines), len(table.entries))
		}
		i, ok := again[table.name]
		if !ok {
			continue
		}
		entry, err := table.measure(i)
		if err != nil {
			t.Fatal(err)
		}
		if got, _ := json.Marshal(entry); string(got) != lines[i] {
			t.Errorf("%s, entry %d is now\n%s\nbut the table has\n%s", table.name, i, got, lines[i])
		}
	}
}

// BPSK has the error rate Q(amplitude), so its knots are their own levels.
func TestSweepRecoversAKnownCurve(t *testing.T) {
	r := rng.New(1, "sweep")
	bpsk := func(sinr float64) int {
		if r.Normal() > math.Sqrt(sinr) {
			return wrong
		}
		return 0
	}
	c, err := effort{trials: 200_000, errors: 10_000, stepDB: 1}.sweep(bpsk)
	if err != nil {
		t.Fatal(err)
	}
	knots := c.knots()
	for k, got := range knots {
		// The standard error of a probit is at most 0.025 where there are trials, and the ends extrapolate.
		if want := detect.Level(k); want >= 0 && math.Abs(float64(got-want)) > 0.1*max(1, float64(want)-2) {
			t.Errorf("knot %d is %g, want %g", k, got, want)
		}
	}
	if share := c.share(wrong, knots); share[0] != 1 || share[len(share)-1] != 1 {
		t.Errorf("shares %v", share)
	}
	if got, want := tenPercentDB(bpsk, -5, 20_000), 20*math.Log10(1.2816); math.Abs(got-want) > 0.35 {
		t.Errorf("10%% at %.2f dB, want %.2f", got, want)
	}
}

func TestErrorFloorIsRefused(t *testing.T) {
	if _, err := (effort{trials: 100, errors: 100, stepDB: 1}).sweep(func(float64) int { return lost }); err == nil {
		t.Error("a link that always fails has no curve")
	}
}
