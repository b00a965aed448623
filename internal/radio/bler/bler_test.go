package bler

import (
	"math"
	"testing"
	"unsafe"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

func flat(m *Model, bits, codedBits, qm, rv int, db float64) Transmission {
	return Transmission{bits, codedBits, qm, rv, m.Information(qm, float32(fmath.Linear(db)))}
}

func firstFailure(m *Model, tx Transmission) float64 { return m.Combine(new(Soft), tx) }

// The 10% points in AWGN that the Vienna LTE system-level simulator and IMTAphy ship.
func TestPublishedThresholds(t *testing.T) {
	m := New(0)
	for i, cqi := range []struct {
		qm       int
		rate1024 float64
		vienna   float32
		imtaphy  [3]float32 // at 150, 500 and 6144 bits
	}{
		{2, 78, -6.9, [3]float32{-7.0, -7.2, -7.4}},
		{2, 120, -5.1, [3]float32{-5.2, -5.4, -5.5}},
		{2, 193, -3.2, [3]float32{-3.1, -3.2, -3.5}},
		{2, 308, -1.3, [3]float32{-1.0, -1.3, -1.4}},
		{2, 449, 0.8, [3]float32{1.0, 0.8, 0.7}},
		{2, 602, 2.7, [3]float32{2.8, 2.9, 2.6}},
		{4, 378, 4.7, [3]float32{5.1, 4.8, 4.6}},
		{4, 490, 6.5, [3]float32{6.7, 6.8, 6.5}},
		{4, 616, 8.6, [3]float32{8.7, 8.5, 8.5}},
		{6, 466, 10.4, [3]float32{10.7, 10.6, 10.5}},
		{6, 567, 12.3, [3]float32{12.7, 12.5, 12.4}},
		{6, 666, 14.2, [3]float32{14.6, 14.4, 14.3}},
		{6, 772, 15.9, [3]float32{16.3, 16.1, 16.1}},
		{6, 873, 17.8, [3]float32{18.4, 18.0, 17.9}},
		{6, 948, 19.8, [3]float32{20.6, 20.2, 20.0}},
	} {
		got := []float32{m.CQIThreshold(cqi.qm, cqi.rate1024/1024)}
		for _, k := range []int{150, 500, 6144} {
			got = append(got, m.Threshold(k-crcBits, int(float64(k)*1024/cqi.rate1024+0.5), cqi.qm))
		}
		want := append([]float32{cqi.vienna}, cqi.imtaphy[:]...)
		t.Logf("CQI %2d: %5.1f dB, published %5.1f", i+1, got, want)
		for j := range want {
			if !(math.Abs(float64(got[j]-want[j])) <= 1) {
				t.Errorf("CQI %d: %.2f dB is more than 1 dB from %.1f", i+1, got[j], want[j])
			}
		}
	}
}

func TestCombineGivesTenPercentAtTheThreshold(t *testing.T) {
	m := New(1.5)
	for _, bits := range []int{16, 120, 1000, 6120, 6200, 30576, 75376} {
		for qm := 2; qm <= 6; qm += 2 {
			before := float32(math.Inf(-1))
			for rate := 0.01; rate < 0.95; rate += 0.03 {
				coded := int(float64(bits+crcBits) / rate)
				db := m.Threshold(bits, coded, qm)
				// The two paths round differently, by a few hundredths of a dB.
				below, above := flat(m, bits, coded, qm, 0, float64(db)-0.04), flat(m, bits, coded, qm, 0, float64(db)+0.04)
				if firstFailure(m, below) < 0.1 || firstFailure(m, above) > 0.1 {
					t.Errorf("%d bits, Qm %d, rate %.2f: 10%% is not at %.2f dB", bits, qm, rate, db)
				}
				if bits > 100 && db <= before {
					t.Errorf("%d bits, Qm %d: the threshold falls at rate %.2f", bits, qm, rate)
				}
				before = db
			}
		}
	}
}

func TestNoBlockBeatsCapacity(t *testing.T) {
	m := New(0)
	for qm := 2; qm <= 6; qm += 2 {
		for rate := 0.01; rate < 0.98; rate += 0.01 {
			sinr := fmath.Linear(float64(m.Threshold(6120, int(6144/rate), qm)))
			bicm := float64(m.Information(qm, float32(sinr)))
			if shannon := math.Log2(1+sinr) / float64(qm); bicm <= rate || bicm > shannon*1.001 {
				t.Errorf("Qm %d: want rate %.2f < information %.4f <= Shannon's %.4f", qm, rate, bicm, shannon)
			}
		}
	}
}

func TestInformationAtItsEnds(t *testing.T) {
	m := New(0)
	for qm := 2; qm <= 6; qm += 2 {
		for sinr, want := range map[float32]float32{-1: 0, 0: 0, 1e-30: 0, 1e4: 1, float32(math.Inf(1)): 1} {
			if got := m.Information(qm, sinr); got != want {
				t.Errorf("Qm %d at SINR %v: %v, want %v", qm, sinr, got, want)
			}
		}
	}
}

func TestMarginShiftsEverything(t *testing.T) {
	ideal, lossy := New(0), New(2)
	if got := lossy.CQIThreshold(4, 0.5) - ideal.CQIThreshold(4, 0.5); math.Abs(float64(got)-2) > 1e-5 {
		t.Errorf("the threshold moved by %v dB", got)
	}
	if got, want := lossy.Information(4, float32(fmath.Linear(8))), ideal.Information(4, float32(fmath.Linear(6))); math.Abs(float64(got-want)) > 1e-5 {
		t.Errorf("information %v, want %v", got, want)
	}
}

func TestUndecodableReceptions(t *testing.T) {
	m := New(0)
	for _, coded := range []int{0, 500, 1024} {
		if db := m.Threshold(1000, coded, 6); !math.IsInf(float64(db), 1) {
			t.Errorf("%d coded bits carry 1024 at %v dB", coded, db)
		}
	}
	for name, tx := range map[string]Transmission{
		"no coded bits":    {1000, 0, 2, 0, 1},
		"rate above 1":     {1000, 900, 2, 0, 1},
		"no information":   {1000, 100000, 2, 0, 0},
		"RV2 at rate 0.85": {1000, 1200, 6, 2, 1},
	} {
		var s Soft
		for attempt := range 28 {
			if p := m.Combine(&s, tx); p != 1 {
				t.Fatalf("%s, attempt %d: fails with probability %v", name, attempt+1, p)
			}
		}
		if p := m.Combine(&s, Transmission{1000, 2000, 2, 0, 1}); p != 0 {
			t.Errorf("%s: a clean RV0 then fails with probability %v", name, p)
		}
	}
}

func TestSegmentation(t *testing.T) {
	for bits, want := range map[int]codeBlocks{
		16: {1, 40, 40}, 6120: {1, 6144, 6144}, 6200: {2, 3136, 6272}, 75376: {13, 5824, 75712},
	} {
		if got := segment(bits); got != want {
			t.Errorf("%d bits: %v, want %v", bits, got, want)
		}
	}
	m := New(0)
	db := float64(m.Threshold(5800, 8000, 6))
	one, all := firstFailure(m, flat(m, 5800, 8000, 6, 0, db)), firstFailure(m, flat(m, 75376, 13*8000, 6, 0, db))
	if want := 1 - math.Pow(1-one, 13); math.Abs(all-want) > 1e-4 {
		t.Errorf("13 code blocks fail with probability %v, want %v", all, want)
	}
}

// With QPSK, n equal receptions are exactly one at n times the SINR.
func TestChaseCombiningAddsPower(t *testing.T) {
	m := New(0)
	threshold := float64(m.Threshold(104, 220, 2))
	for _, n := range []int{2, 4, 28} {
		var s Soft
		all := 1.0
		for range n {
			all *= m.Combine(&s, flat(m, 104, 220, 2, 0, threshold-fmath.DB(float64(n))))
		}
		if math.Abs(all-0.1) > 0.01 {
			t.Errorf("all %d attempts fail with probability %.3f, want 0.1", n, all)
		}
	}
}

func TestAttemptsAreConditional(t *testing.T) {
	m := New(0)
	db := float64(m.Threshold(104, 220, 2))
	var s Soft
	first := m.Combine(&s, flat(m, 104, 220, 2, 0, db))
	if p := m.Combine(&s, Transmission{104, 220, 2, 2, 0}); p < 0.95 {
		t.Errorf("a block that failed is saved by an empty reception with probability %v", 1-p)
	}
	// A quarter more power is 0.97 dB.
	want := firstFailure(m, flat(m, 104, 220, 2, 0, db+fmath.DB(1.25))) / first
	if got := m.Combine(&s, flat(m, 104, 220, 2, 0, db+fmath.DB(0.25))); math.Abs(got/want-1) > 0.1 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestAnySeriesGivesProbabilities(t *testing.T) {
	m, random := New(0), rng.New(1, "test")
	for range 2000 {
		var s Soft
		bits := 16 + random.IntN(1<<(1+random.IntN(16)))
		for range 28 {
			coded := int(float64(bits+crcBits) / fmath.Linear(3-23*random.Float64()))
			tx := flat(m, bits, coded, 2+2*random.IntN(3), random.IntN(4), 70*random.Float64()-45)
			if p := m.Combine(&s, tx); !(p >= 0 && p <= 1) {
				t.Fatalf("%+v gives %v", tx, p)
			}
		}
	}
}

func TestNormalTail(t *testing.T) {
	for z := -9.0; z < 5; z += 0.013 {
		if got, want := float64(embedded().tail.at(float32(z))), math.Erfc(z/math.Sqrt2)/2; math.Abs(got/want-1) > 0.005 {
			t.Fatalf("Q(%v) = %v, want %v", z, got, want)
		}
	}
}

func TestHotPathIsSmallAndAllocatesNothing(t *testing.T) {
	if first, arcs := unsafe.Offsetof(Soft{}.arcs), unsafe.Sizeof(Soft{}.arcs); first > 24 || arcs > 64 {
		t.Errorf("Soft has %d bytes for a first reception, and %d for later ones", first, arcs)
	}
	m := New(0)
	if n := testing.AllocsPerRun(10, func() {
		var s Soft
		for i := range 10 {
			m.Combine(&s, Transmission{1000, 1500 + 100*i, 4, i % 4, m.Information(4, 0.1)})
		}
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}
