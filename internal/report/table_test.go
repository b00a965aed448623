package report

import (
	"math"
	"testing"

	"netsim/internal/report/chart"
)

func TestFiguresAreRoundedToTheirIntervals(t *testing.T) {
	around := func(mean, half float64) chart.Point { return chart.Point{Y: mean, Low: mean - half, High: mean + half} }
	for want, p := range map[string]chart.Point{
		"12.35 ± 0.46":        around(12.3456, 0.456),
		"12300 ± 2300":        around(12345, 2345),
		"1.23 ± 0.10":         around(1.23456, 0.0996),
		"0.0 ± 3.0":           around(-0.01, 3),
		"0.000123 ± 0.000012": around(0.00012345, 0.0000123),
		"0.333 ± 0":           around(1.0/3, 0),
		"0.5 [0.0, 2.8]":      {Y: 0.5, Low: 0.0127, High: 2.79},
		"1235":                chart.At(0, 1234.56),
		"0.0123":              chart.At(0, 0.012345),
		"-":                   chart.At(0, math.NaN()),
	} {
		if got := round(p).String(); got != want {
			t.Errorf("%+v is %s, want %s", p, got, want)
		}
	}
}
