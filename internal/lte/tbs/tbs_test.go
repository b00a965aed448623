package tbs

import (
	"math"
	"slices"
	"testing"
)

func TestSizes(t *testing.T) {
	for _, c := range [][3]int{{0, 1, 16}, {9, 0, 0}, {26, 6, 4392}, {26, 25, 18336}, {26, 50, 36696}, {26, 100, 75376}, {6, 1, 328}} {
		if got := Size(c[0], c[1]); got != c[2] {
			t.Errorf("Size(%d, %d) = %d, want %d", c[0], c[1], got, c[2])
		}
	}
	sum := 0
	for itbs := range MaxITBS + 1 {
		for prbs := 1; prbs <= MaxPRBs; prbs++ {
			size := Size(itbs, prbs)
			sum += size
			falls := size < Size(itbs, prbs-1) || itbs > 0 && size < Size(itbs-1, prbs)
			if afterOddity := itbs == 6 && prbs == 2 || itbs == 7 && prbs == 1; falls != afterOddity || size%8 != 0 {
				t.Errorf("Size(%d, %d) = %d is out of order", itbs, prbs, size)
			}
		}
	}
	if sum != 48163328 {
		t.Errorf("the table sums to %d", sum)
	}
}

func TestMCSTables(t *testing.T) {
	// Each modulation has a range of I_TBS.
	for _, c := range []struct {
		table  func(int) (int, int)
		ranges [3][2]int
	}{{DL, [3][2]int{{0, 9}, {9, 15}, {15, 26}}}, {UL, [3][2]int{{0, 10}, {10, 19}, {19, 26}}}} {
		mcs := 0
		for i, r := range c.ranges {
			for want := r[0]; want <= r[1]; want++ {
				if qm, itbs := c.table(mcs); qm != 2*i+2 || itbs != want {
					t.Errorf("%v, MCS %d: Qm %d, I_TBS %d", c.ranges, mcs, qm, itbs)
				}
				mcs++
			}
		}
		if mcs != MaxMCS+1 {
			t.Errorf("checked %d values", mcs)
		}
	}
}

func TestCQIEfficiencies(t *testing.T) {
	for i, want := range []float64{
		0, 0.1523, 0.2344, 0.3770, 0.6016, 0.8770, 1.1758, 1.4766, 1.9141, 2.4063, 2.7305, 3.3223, 3.9023, 4.5234, 5.1152, 5.5547,
	} {
		if qm, rate := CQI(i); math.Abs(float64(qm)*rate-want) > 0.51e-4 {
			t.Errorf("CQI %d: %d x %v, want %v", i, qm, rate, want)
		}
	}
}

func TestCodeRateCountsCRCs(t *testing.T) {
	for bits, crcs := range map[int]int{16: 1, 6120: 1, 6128: 3, 12216: 3, 12224: 4, 75376: 14} {
		if got, want := CodeRate(bits, 1000), float64(bits+24*crcs)/1000; got != want {
			t.Errorf("%d bits: %v, want %v", bits, got, want)
		}
	}
	peak := func(controlSymbols int) float64 {
		return CodeRate(Size(26, 100), 100*6*PDSCHREs(controlSymbols, 14, 2))
	}
	if peak(1) > MaxCodeRate || peak(2) <= MaxCodeRate {
		t.Errorf("the largest block should fit beside one control symbol only: %v, %v", peak(1), peak(2))
	}
	if CodeRate(Size(6, 1), 2*144) <= 1 {
		t.Error("the 328-bit block cannot fit one QPSK PRB")
	}
}

func TestPDSCHREs(t *testing.T) {
	for _, c := range [][4]int{
		{1, 14, 1, 150}, {2, 14, 1, 138}, {3, 14, 1, 126}, {1, 14, 2, 144}, {3, 14, 2, 120}, {4, 14, 2, 108},
		{1, 14, 4, 136}, {2, 14, 4, 128}, {2, 9, 2, 76}, {2, 10, 2, 88}, {2, 11, 2, 100}, {2, 12, 2, 108},
	} {
		if got := PDSCHREs(c[0], c[1], c[2]); got != c[3] {
			t.Errorf("%v: got %d", c, got)
		}
	}
}

func TestGroupAndSubbandSizes(t *testing.T) {
	for _, c := range [][4]int{
		{6, 1, 6, 4}, {10, 1, 4, 7}, {11, 2, 4, 8}, {26, 2, 4, 19}, {27, 3, 6, 20}, {63, 3, 6, 47}, {64, 4, 8, 48}, {100, 4, 8, 75},
	} {
		if got := [4]int{c[0], RBGSize(c[0]), SubbandSize(c[0]), SpecialPRBs(c[0])}; got != c {
			t.Errorf("got %v, want %v", got, c)
		}
	}
	if SpecialPRBs(1) != 1 || SpecialPRBs(0) != 0 {
		t.Error("one PRB stays one, and none stays none")
	}
}

func TestPUSCHWidths(t *testing.T) {
	legal := []int{
		0, 1, 2, 3, 4, 5, 6, 8, 9, 10, 12, 15, 16, 18, 20, 24, 25, 27, 30, 32, 36, 40, 45, 48, 50,
		54, 60, 64, 72, 75, 80, 81, 90, 96, 100, 108, 120,
	}
	for n := range MaxPRBs + 1 {
		i, exact := slices.BinarySearch(legal, n)
		up, down := legal[i], legal[i]
		if !exact {
			down = legal[i-1]
		}
		if PUSCHWidth(n) != down || PUSCHWidthUp(n) != up {
			t.Errorf("%d lies between %d and %d, not %d and %d", n, down, up, PUSCHWidth(n), PUSCHWidthUp(n))
		}
	}
	if PUSCHWidth(-3) != 0 || PUSCHWidth(1000) != 120 {
		t.Error("widths out of range are not clamped")
	}
}
