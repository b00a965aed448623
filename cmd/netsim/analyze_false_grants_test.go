package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"strings"
	"testing"
)

// analyzeText runs "netsim analyze" with the words of line, and expects that exit status.
func analyzeText(t *testing.T, line string, status int) (stdout, stderr string) {
	t.Helper()
	var out, errs bytes.Buffer
	if got := execute(t.Context(), strings.Fields("analyze "+line), &out, &errs); got != status {
		t.Fatalf("%s: exit status %d, want %d: %s", line, got, status, &errs)
	}
	return out.String(), errs.String()
}

// analyzeFields decodes the rows by name, since scripts rely on the names.
func analyzeFields(t *testing.T, line string) (rows []map[string]any) {
	t.Helper()
	out, _ := analyzeText(t, line+" --json", 0)
	if err := json.Unmarshal([]byte(out), &rows); err != nil {
		t.Fatal(err)
	}
	return rows
}

func checkFlagsRefused(t *testing.T, command string, flags ...string) {
	t.Helper()
	for _, flag := range flags {
		if out, errs := analyzeText(t, command+" "+flag, 2); out != "" || !strings.Contains(errs, strings.Fields(flag)[0]) {
			t.Errorf("%s: output %q, error %q", flag, out, errs)
		}
	}
}

// Tables 1 and 2 of the RAN1 contribution on false grants, which rounds down by up to a factor of 1.55.
func TestFalseGrantTables(t *testing.T) {
	for _, tc := range []struct {
		carriers, window   int
		reduction          float64
		decodes, published float64
	}{
		{5, 1, 0, 160, 2e-3}, {5, 1, 0.75, 40, 6e-4},
		{16, 1, 0, 512, 7e-3}, {16, 1, 0.75, 128, 2e-3},
		{32, 1, 0, 1024, 1e-2}, {32, 1, 0.75, 256, 4e-3},
		{5, 2, 0.75, 80, 1e-3}, {5, 8, 0.75, 320, 4e-3},
		{16, 2, 0.75, 256, 4e-3}, {16, 8, 0.75, 1024, 1e-2},
		{32, 2, 0.75, 512, 7e-3}, {32, 8, 0.75, 2048, 2e-2},
	} {
		row := analyzeFields(t, fmt.Sprintf("false-grants --carriers %d --window %d --reduction %g", tc.carriers, tc.window, tc.reduction))[0]
		p, formula := row["p_false_grant"].(float64), 1-math.Pow(1-1.0/65536, tc.decodes)
		if row["blind_decodes"] != tc.decodes || math.Abs(p/formula-1) > 1e-9 || p < 0.95*tc.published || p > 1.56*tc.published {
			t.Errorf("%+v: %v", tc, row)
		}
	}
}

func TestFalseGrantsLeftByDropLoneNACK(t *testing.T) {
	rows := analyzeFields(t, "false-grants --window 2 --candidates 4 --false-grant 0.01")
	if len(rows) != 32 {
		t.Fatalf("%d rows, want 32", len(rows))
	}
	q := 1 - math.Pow(0.99, 4)
	for i, row := range rows {
		pairs := 2 * float64(i+1)
		want := 1 - math.Pow(1-q, pairs) - (pairs-2)*q*math.Pow(1-q, pairs-1)
		if got := row["p_spurious_with_drop_lone_nack"].(float64); math.Abs(got-want) > 1e-12 {
			t.Errorf("%d carriers: %g, want %g", i+1, got, want)
		}
	}
}

func TestFalseGrantsTableAtTheEndsOfTheRange(t *testing.T) {
	for flag, want := range map[string]string{"0": "5 1 160 0 0", "1e-30": "5 1 160 1.60e-28 3.20e-29", "1": "5 1 160 1.00e+00 1.00e+00"} {
		out, _ := analyzeText(t, "false-grants --carriers 5 --false-grant "+flag, 0)
		if !strings.HasSuffix(strings.Join(strings.Fields(out), " "), want) {
			t.Errorf("--false-grant %s:\n%s", flag, out)
		}
	}
}

func TestFalseGrantsRefusesBadFlags(t *testing.T) {
	checkFlagsRefused(t, "false-grants", "--carriers 0", "--carriers 33", "--window 0", "--window 10",
		"--candidates 0", "--reduction 1", "--reduction NaN", "--false-grant -1", "--carriers many")
}
