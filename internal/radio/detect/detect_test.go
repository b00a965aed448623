package detect

import (
	"math"
	"testing"
)

func linear(db float32) float32 { return float32(math.Pow(10, float64(db)/10)) }

func TestTailIsTheGaussianTail(t *testing.T) {
	for z := float32(-5); z < 5.98; z += 0.037 {
		want := math.Erfc(float64(z)/math.Sqrt2) / 2
		if got := tail(z); math.Abs(got/want-1) > 2e-3 {
			t.Fatalf("Q(%g) = %g, want %g", z, got, want)
		}
		if got := Probit(want); math.Abs(float64(got-z)) > 1e-3 {
			t.Fatalf("Probit(%g) = %g, want %g", want, got, z)
		}
	}
	if tail(maxZ) != 0 || tail(-maxZ) != 1 {
		t.Error("the ends must be certain")
	}
}

func TestEachDCIBitAndCCECounts(t *testing.T) {
	m := New(0)
	for _, level := range []int{1, 2, 4, 8} {
		for bits := 15; bits < 70; bits++ {
			for _, miss := range []float64{0.5, 0.01, 1e-5} {
				db := m.PDCCHThreshold(level, bits, miss)
				if level == 1 && bits > 51 {
					if !math.IsInf(float64(db), 1) || m.PDCCH(level, bits, 1e9) != 1 {
						t.Fatalf("%d bits fit on one CCE", bits)
					}
					continue
				}
				got := m.PDCCH(level, bits, linear(db))
				if math.Abs(got/miss-1) > 0.01 || m.PDCCH(level, bits+1, linear(db)) <= got {
					t.Fatalf("level %d, %d bits: miss %g at the threshold for %g, or no more with another bit", level, bits, got, miss)
				}
				if level == 8 {
					continue
				}
				// Twice the CCEs are twice the energy, and coding gain on top until the bits are repeated.
				if gain := db - m.PDCCHThreshold(2*level, bits, miss); miss >= 0.01 && gain < 2.7 {
					t.Fatalf("level %d, %d bits: doubling gains %g dB", level, bits, gain)
				}
			}
		}
	}
}

func TestSpread(t *testing.T) {
	m := New(1)
	for _, flat := range []float32{0, 0.01, 1, 1e6} {
		if got := m.PDCCHEffectiveSINR([]float32{flat, flat, flat}); math.Abs(float64(got-flat)) > 1e-5*float64(flat) {
			t.Errorf("a flat %g gives %g", flat, got)
		}
	}
	// Energy adds up at low SINR; at high SINR the worst subband rules.
	if low, high := m.PDCCHEffectiveSINR([]float32{0, 0.02}), m.PDCCHEffectiveSINR([]float32{100, 1e6}); low < 0.0099 || low > 0.01 || high < 100 || high > 130 {
		t.Errorf("got %g and %g", low, high)
	}
}

func TestMarginShiftsEveryCurve(t *testing.T) {
	results := func(m *Model, x float32) []float64 {
		u := UCI{Format: Format3, Bits: 16}
		flipped, erased := m.PHICH(0.1*x, true)
		dtx, wrong := m.Errors(u, m.PUCCHEffectiveSINR(u, 0.1*x, 0.3*x))
		_, jammed, _ := m.Collision(u, 0.5*x, 0.2*x)
		_, _, captured := m.Collision(UCI{Format: Format1b}, 0.1*x, 0.06*x)
		misread := 0.0
		for draw := 0.0; draw < 1; draw += 1e-3 {
			if _, ok := m.WithCQIOnSlots(SIMOB, 4, 1, 0.02*x, 0.08*x, draw); !ok {
				misread++
			}
		}
		return []float64{flipped, erased, m.SilentPHICH(0.1*x, true), dtx, wrong, jammed, captured, misread,
			m.PDCCH(2, 30, m.PDCCHEffectiveSINR([]float32{0.4 * x, 2 * x})), float64(linear(m.Required(u)) / x), float64(linear(m.PDCCHThreshold(4, 30, 0.1)) / x)}
	}
	ideal := results(New(0), 1)
	for i, got := range results(New(3), linear(3)) {
		if ideal[i] == 0 || math.Abs(got/ideal[i]-1) > 0.01 {
			t.Errorf("result %d is %g, want %g", i, got, ideal[i])
		}
	}
}

func TestWithCQIKeepsToEachSchemesHypotheses(t *testing.T) {
	m := New(0)
	for s, hypotheses := range [...]int{SIMONone: 2, SIMOA: 3, SIMOB: 3, MIMOA: 4, MIMOB: 5} {
		s := Scheme(s)
		for bits := range 14 {
			for sent := range DTX + 1 {
				if heard, ok := m.WithCQI(s, bits, sent, 100, 0); heard != s.OnAir(sent) || !ok {
					t.Errorf("%v, %d bits: %d is heard as %d without noise", s, bits, sent, heard)
				}
				seen := map[Hypothesis]bool{}
				for draw := 0.0; draw < 1; draw += 0.01 {
					heard, _ := m.WithCQI(s, bits, sent, 0, draw)
					seen[heard] = true
				}
				if len(seen) != hypotheses || seen[DTX] != s.SignalsDTX() {
					t.Errorf("%v, %d bits: noise is heard as %v", s, bits, seen)
				}
			}
		}
	}
	if SIMONone.OnAir(DTX) != 0 || MIMOA.OnAir(DTX) != 0 {
		t.Error("without signalling, DTX is all NACK")
	}
}

var sink float64

var lookUps = []struct {
	name string
	call func(m *Model, sinr float32)
}{
	{"PDCCH", func(m *Model, x float32) { sink += m.PDCCH(2, 40, x) }},
	{"PDCCHThreshold", func(m *Model, _ float32) { sink += float64(m.PDCCHThreshold(2, 40, 0.01)) }},
	{"Spread", func(m *Model, x float32) {
		sink += float64(m.PDCCHEffectiveSINR([]float32{x, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}))
	}},
	{"PHICH", func(m *Model, x float32) { sink, _ = m.PHICH(x, false) }},
	{"Slots3", func(m *Model, x float32) { sink += float64(m.PUCCHEffectiveSINR(UCI{Format: Format3, Bits: 16}, x, 1)) }},
	{"Errors1a", func(m *Model, x float32) { sink, _ = m.Errors(UCI{Format: Format1a}, x) }},
	{"Errors4", func(m *Model, x float32) { sink, _ = m.Errors(UCI{Format: Format4, Bits: 100, PRBs: 2}, x) }},
	{"ErrorsOnPUSCH", func(m *Model, x float32) { sink, _ = m.Errors(UCI{Format: OnPUSCH, Bits: 100, Symbols: 120}, x) }},
	{"Collision3", func(m *Model, x float32) { sink, _, _ = m.Collision(UCI{Format: Format3, Bits: 16}, x, 1) }},
	{"Collision1b", func(m *Model, x float32) { sink, _, _ = m.Collision(UCI{Format: Format1b}, x, 1) }},
	{"WithCQIOnSlots", func(m *Model, x float32) { m.WithCQIOnSlots(MIMOB, 4, 3, x/4, 0.1, 0.01) }},
}

func TestLookUpsDoNotAllocate(t *testing.T) {
	m := New(0)
	for _, l := range lookUps {
		if n := testing.AllocsPerRun(10, func() { l.call(m, 0.1) }); n != 0 {
			t.Errorf("%s allocates %g times", l.name, n)
		}
	}
}

func BenchmarkLookUps(b *testing.B) {
	m := New(0)
	for _, l := range lookUps {
		b.Run(l.name, func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				l.call(m, float32(i%64)/16)
			}
		})
	}
}
