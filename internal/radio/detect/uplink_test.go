package detect

import (
	"math"
	"testing"
)

// everyUCI covers each format's range and goes beyond both its ends.
func everyUCI() (all []UCI) {
	for f := range OnPUSCH + 2 {
		for _, bits := range []int{-1, 0, 1, 2, 4, 11, 12, 13, 14, 22, 23, 64, 126, 136, 700, 2200, 5000, math.MaxInt} {
			for _, size := range []int{-1, 0, 1, 2, 3, 7, 8, 16, 17, 100, 3000, math.MaxInt} {
				all = append(all, UCI{Format: f, Bits: bits, PRBs: size, Points: size, Symbols: size})
			}
		}
	}
	return all
}

func probabilities(ps ...float64) bool {
	sum := 0.0
	for _, p := range ps {
		if sum += p; p < 0 {
			return false
		}
	}
	return sum <= 1+1e-6 // false for NaN
}

func TestErrorsFallFromSilenceToNone(t *testing.T) {
	m := New(0)
	for _, u := range everyUCI() {
		if !probabilities(m.WrongBits(u)) || !probabilities(m.FalseAlarm(u)) {
			t.Fatalf("%+v: wrong bits %g, false alarm %g", u, m.WrongBits(u), m.FalseAlarm(u))
		}
		required := m.Required(u)
		if math.IsInf(float64(required), 1) {
			if dtx, _ := m.Errors(u, 1e9); dtx != 1 {
				t.Fatalf("%+v does not fit, yet arrives", u)
			}
			continue
		}
		// Four standard errors of 2% in the 500 trials that a table may have spent there.
		if dtx, _ := m.Errors(u, 0); math.Abs(1-dtx-m.FalseAlarm(u)) > 0.025 && u.Format != Format2 {
			t.Fatalf("%+v: %g is lost at SINR 0, with false alarms at %g", u, dtx, m.FalseAlarm(u))
		}
		previous := 1.0
		for db := float32(-30); db <= 10; db++ {
			dtx, wrong := m.Errors(u, linear(required+db))
			if !probabilities(dtx, wrong) || dtx+wrong > previous+1e-9 || db == 0 && math.Abs(dtx+wrong-0.01) > 1e-4 {
				t.Fatalf("%+v at %g dB from its need: %g and %g, after %g", u, db, dtx, wrong, previous)
			}
			previous = dtx + wrong
		}
		if previous != 0 {
			t.Fatalf("%+v has a floor of %g", u, previous)
		}
	}
}

func TestWhatFits(t *testing.T) {
	for u, fits := range map[UCI]bool{
		{Format: Format2, Bits: 13}: true, {Format: Format2, Bits: 14}: false,
		{Format: Format3, Bits: 22}: true, {Format: Format3, Bits: 23}: false,
		{Format: Format4, Bits: 260, PRBs: 1}: true, {Format: Format4, Bits: 261, PRBs: 1}: false,
		{Format: Format5, Bits: 126}: true, {Format: Format5, Bits: 127}: false,
		{Format: OnPUSCH, Bits: 2, Symbols: 1}: true, {Format: OnPUSCH, Bits: 3, Symbols: 1}: false,
		{Format: OnPUSCH, Bits: 23, Symbols: 17}: true, {Format: OnPUSCH, Bits: 23, Symbols: 16}: false,
	} {
		if db := New(0).Required(u); math.IsInf(float64(db), 1) == fits {
			t.Errorf("%+v needs %g dB", u, db)
		}
	}
}

func TestLongerPayloadsNeedMoreSINROrMorePRBs(t *testing.T) {
	m := New(0)
	need := func(f Format, bits, prbs int) float32 { return m.Required(UCI{Format: f, Bits: bits, PRBs: prbs}) }
	for bits := 2; bits <= MaxBlockBits; bits++ {
		if need(Format3, bits, 0) <= need(Format3, bits-1, 0) {
			t.Errorf("format 3 needs no more for %d bits than for one fewer", bits)
		}
	}
	for bits := 24; bits <= 700; bits++ {
		fewer := float32(math.Inf(1))
		for _, prbs := range []int{1, 2, 3, 4, 5, 6, 8} {
			db := need(Format4, bits, prbs)
			if !math.IsInf(float64(db), 1) && (db <= need(Format4, bits-1, prbs) || db >= fewer) {
				t.Fatalf("format 4 needs %g dB for %d bits on %d PRBs", db, bits, prbs)
			}
			fewer = db
		}
	}
}

func TestSlots(t *testing.T) {
	m := New(0)
	for _, u := range everyUCI() {
		for _, c := range [][2]float32{{0, 0}, {0, 1}, {1, 0}, {3, 3}, {1, 2}, {1e30, 1e-30}} {
			mean := (c[0] + c[1]) / 2
			if got := m.PUCCHEffectiveSINR(u, c[0], c[1]); got < 0 || got > 1.15*mean || got != got || c[0] == c[1] && got != mean {
				t.Fatalf("%+v: %v gives %g", u, c, got)
			}
		}
	}
	// One slot cannot carry a code of rate above a half.
	if got := m.PUCCHEffectiveSINR(UCI{Format: Format4, Bits: 200, PRBs: 1}, 1e6, 0); got != 0 {
		t.Errorf("got %g", got)
	}
}

func TestCollisionLimits(t *testing.T) {
	m := New(0)
	sinrs := []float32{0, 1e-3, 0.1, 1, 30, 1e12, float32(math.Inf(1))}
	for _, u := range everyUCI() {
		for _, sinr := range sinrs {
			for _, other := range sinrs {
				dtx, wrong, captured := m.Collision(u, sinr, other)
				if !probabilities(dtx, wrong, captured) || sinr == 0 && dtx+wrong+captured < 1-1e-6 || u.Format > ChannelSelection && captured != 0 {
					t.Fatalf("%+v at %g and %g: %g, %g, %g", u, sinr, other, dtx, wrong, captured)
				}
			}
		}
	}
	for _, u := range []UCI{{Format: Format1a}, {Format: ChannelSelection}, {Format: Format2, Bits: 4}, {Format: Format3, Bits: 10}, {Format: Format4, Bits: 64, PRBs: 2}} {
		failed := func(sinr, other float32) float64 {
			dtx, wrong, captured := m.Collision(u, sinr, other)
			return dtx + wrong + captured
		}
		if got := failed(linear(m.Required(u)), 1e-6); math.Abs(got-0.01) > 0.01 {
			t.Errorf("%+v: a faint intruder makes 1%% into %g", u, got)
		}
		if a, b := failed(1e4, 1.3e4), failed(1e12, 1.3e12); math.Abs(a-b) > 1e-3 || a < 0.01 {
			t.Errorf("%+v: one ratio gives %g and %g", u, a, b)
		}
		if strong, weak := failed(1e6, 1e4), failed(1e4, 1e6); strong > 1e-3 || weak < 0.9 {
			t.Errorf("%+v: 20 dB above the other fails %g, and below it %g", u, strong, weak)
		}
	}
}
