package detect

import (
	"math"
	"testing"
)

// A quick test may only pass a draw that the full curve would pass, and must pass most that are far from it.
func TestQuickTestsNeverHideAnError(t *testing.T) {
	m := New(1.5)
	check := func(what any, quick func(sinr float32, draw float64) bool, rate func(sinr float32) float64) {
		for db := -30.0; db <= 40; db += 0.37 {
			sinr := float32(math.Pow(10, db/10))
			p := rate(sinr)
			if p > 0 && quick(sinr, math.Nextafter(p, 0)) {
				t.Fatalf("%+v at %.1f dB: a draw just below %g passes", what, db, p)
			}
			if p < 1e-6 && !quick(sinr, 0.5) {
				t.Fatalf("%+v at %.1f dB: a draw of 0.5 does not pass at a rate of %g", what, db, p)
			}
		}
	}
	for _, u := range everyUCI() {
		check(u, func(sinr float32, draw float64) bool { return m.SurelyDecoded(u, sinr, draw) },
			func(sinr float32) float64 { dtx, wrong := m.Errors(u, sinr); return min(dtx+wrong, 1) })
	}
	for level := 1; level <= 8; level *= 2 {
		for payload := range maxDCIBits + 2 {
			check([]int{level, payload}, func(sinr float32, draw float64) bool { return m.PDCCHSurelyDecoded(level, payload, sinr, draw) },
				func(sinr float32) float64 { return m.PDCCH(level, payload, sinr) })
		}
	}
	for _, threeState := range []bool{false, true} {
		rate := func(sinr float32) float64 { flipped, erased := m.PHICH(sinr, threeState); return flipped + erased }
		check(threeState, func(sinr float32, draw float64) bool { return m.PHICHSurelyDecoded(sinr, threeState, draw) }, rate)
		check(threeState, func(sinr float32, draw float64) bool { return m.PHICHSurelyDecoded(sinr, threeState, 1-draw) }, rate)
	}
}
