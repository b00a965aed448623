package main

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"netsim/internal/lte/dai"
)

func TestAnalyzeDAILeadsWithTheWorstCase(t *testing.T) {
	out, _ := analyzeText(t, "dai --false-grant 0", 0)
	words := strings.Join(strings.Fields(out), " ")
	for _, want := range []string{
		"over 4 to 32 DCIs",
		"rel13 4 2.87e-07 0 36.00 2.87e-07 0",
		"total-last4 2 2.97e-07 2.96e-02 36.00 2.97e-07 2.96e-02",
		"direction-g2 2 3.97e-06 0 36.97", // 14 of the 29 counts are odd and take one more place
	} {
		if !strings.Contains(words, want) {
			t.Errorf("no %q in:\n%s", want, out)
		}
	}
}

func TestAnalyzeDAIRows(t *testing.T) {
	if rows := analyzeFields(t, "dai --carriers 3"); len(rows) != 3*len(dai.All) {
		t.Errorf("%d rows, want 3 for each scheme", len(rows))
	}
	if out, _ := analyzeText(t, "dai --scheme increment --dcis 3", 0); !strings.Contains(out, "  5 2 7\n") {
		t.Errorf("no sequence in:\n%s", out)
	}
	if row := analyzeFields(t, "dai --scheme counter --dcis 2 --dci-miss 1")[0]; row["mean_payload_bits"] != nil {
		t.Errorf("a payload though nothing is heard: %v", row)
	}

	// With two DCIs, a counter fails when only the first arrives, and then sends one place.
	row := analyzeFields(t, "dai --scheme counter --dcis 2 --dci-miss 0.1")[0]
	if got := fmt.Sprint(row["scheme"], row["dcis"], row["sequence"], row["codebook_size"], row["p_mapping_error"]); got != "counter2 [0 1] 2 0" {
		t.Errorf("row %v", row)
	}
	for name, want := range map[string]float64{"p_size_error": 0.09, "mean_payload_bits": (0.09*2 + 0.9*4) / 0.99} {
		if got := row[name].(float64); math.Abs(got-want) > 1e-12 {
			t.Errorf("%s is %g, want %g", name, got, want)
		}
	}
}

// One DCI on two carriers, never missed: a counter's size is right unless there is a false grant on
// the second, or one on the first that the UE keeps (1/2) and whose value is wrong (3/4).
func TestAnalyzeDAIWithFalseGrants(t *testing.T) {
	row := analyzeFields(t, "dai --scheme counter --dcis 1 --dci-miss 0 --carriers 2 --candidates 16 --reduction 0.5 --false-grant 0.01")[0]
	q := 1 - math.Pow(0.99, 8)
	if got, want := row["p_size_error_with_false_grants"].(float64), 1-(1-q)*(1-q*3/8); math.Abs(got-want) > 1e-12 {
		t.Errorf("size error %g, want %g", got, want)
	}
}

func TestAnalyzeDAIRefusesBadFlags(t *testing.T) {
	checkFlagsRefused(t, "dai", "--scheme fixed", "--dcis 0", "--dcis 33", "--dcis 6 --carriers 5", "--carriers 0",
		"--dci-miss 1.5", "--dci-miss NaN", "--candidates 129", "--reduction -0.1", "--false-grant 2")
}
