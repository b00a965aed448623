package main

import (
	"math"
	"strings"
	"testing"
)

// The reference is an independent simulation of the same case, of 100,000 trials, printed to two digits.
func TestAnalyzeDTXMatchesTheReference(t *testing.T) {
	const trials, referenceTrials = 25_000, 100_000
	fields := [...]string{"p_cqi_error", "p_ack_missed", "p_nack_to_ack", "p_dtx_to_ack", "p_dtx_detected"}
	reference := map[string][len(fields)]float64{
		"simo-none": {1.1e-2, 8.7e-3, 8.7e-3, 8.2e-3, 0},
		"simo-a":    {1.2e-2, 2.7e-2, 6.6e-3, 2.0e-2, 0.959},
		"simo-b":    {1.3e-2, 9.7e-3, 8.2e-3, 2.3e-3, 0.994},
		"mimo-a":    {1.2e-2, 2.3e-2, 2.3e-2, 2.4e-2, 0},
		"mimo-b":    {1.3e-2, 2.5e-2, 2.3e-2, 3.1e-3, 0.992},
	}
	rows := analyzeFields(t, "dtx --snr -8 --trials 25000")
	if len(rows) != len(reference) {
		t.Fatalf("%d rows", len(rows))
	}
	plain := rows[0]["p_cqi_error_unscheduled"].(float64)
	for _, row := range rows {
		scheme := row["scheme"].(string)
		for i, want := range reference[scheme] {
			variance := want * (1 - want) * (1.0/trials + 1.0/referenceTrials)
			if strings.HasPrefix(scheme, "simo") && (i == 1 || i == 2) {
				variance *= 2 // half the trials send an ACK
			}
			rounding := 5e-5
			if want >= 0.01 {
				rounding = 5e-4
			}
			if got := row[fields[i]].(float64); math.Abs(got-want) > 3*math.Sqrt(variance)+rounding {
				t.Errorf("%s: %s is %.3g, want %g", scheme, fields[i], got, want)
			}
		}
		got := row["p_cqi_error_unscheduled"].(float64)
		if math.Abs(got-plain) > 3*math.Sqrt(2*plain/trials) || got == 0 || got >= row["p_cqi_error"].(float64) {
			t.Errorf("%s: unscheduled CQI errors are %g, against %g without DTX signalling", scheme, got, plain)
		}
	}
}

func TestAnalyzeDTXFlagsChangeTheResult(t *testing.T) {
	cqiErrors := func(flags string) float64 {
		return analyzeFields(t, "dtx --trials 1000 "+flags)[0]["p_cqi_error"].(float64)
	}
	base := cqiErrors("--snr -12")
	if cqiErrors("--snr -12") != base || cqiErrors("--snr -12 --seed 2") == base {
		t.Error("the seed must decide the result")
	}
	if cqiErrors("--snr -12 --cqi-bits 7") <= base || cqiErrors("--snr 30") != 0 {
		t.Error("errors must rise with the bits and vanish with the noise")
	}
}

func TestAnalyzeDTXWithOneTrial(t *testing.T) {
	if row := analyzeFields(t, "dtx --snr 0 --trials 1")[0]; (row["p_ack_missed"] == nil) == (row["p_nack_to_ack"] == nil) {
		t.Errorf("one bit is an ACK or a NACK, so one rate is undefined: %v", row)
	}
	if out, _ := analyzeText(t, "dtx --snr 0 --trials 1", 0); !strings.Contains(out, "unscheduled\nsimo-none") {
		t.Errorf("got\n%s", out)
	}
}

func TestAnalyzeDTXRefusesBadFlags(t *testing.T) {
	checkFlagsRefused(t, "dtx", "--snr NaN", "--cqi-bits 12 --snr 0", "--cqi-bits 0 --snr 0", "--trials 0 --snr 0")
	if _, errs := analyzeText(t, "dtx", 2); !strings.Contains(errs, "snr") {
		t.Errorf("error %q", errs)
	}
}
