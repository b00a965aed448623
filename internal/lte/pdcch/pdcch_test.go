package pdcch

import (
	"slices"
	"testing"
)

var bandwidths = []int{6, 15, 25, 50, 75, 100}

func TestCapacity(t *testing.T) {
	// PHICH groups, then CCEs at CFI 1, 2 and 3.
	for i, want := range [][4]int{{1, 2, 4, 6}, {2, 2, 7, 12}, {4, 3, 12, 20}, {7, 8, 25, 41}, {10, 12, 37, 62}, {13, 17, 50, 84}} {
		n := bandwidths[i]
		got := [4]int{PHICHGroups(n)}
		for cfi := 1; cfi <= 3; cfi++ {
			got[cfi] = CCEs(n, Symbols(cfi, n, false), 1)
		}
		if got != want {
			t.Errorf("%d PRBs: got %v, want %v", n, got, want)
		}
	}
	if CCEs(100, 3, 0) != 88 || CCEs(100, 2, 2) != 46 {
		t.Error("the PHICH factor is not counted")
	}
	if Symbols(3, 100, true) != 2 || Symbols(1, 100, true) != 1 || Symbols(1, 6, true) != 2 || Symbols(3, 6, true) != 2 {
		t.Error("a special subframe has at most two control symbols, and exactly two at 1.4 MHz")
	}
}

func TestSearchSpaces(t *testing.T) {
	for _, c := range []struct {
		nCCE, rnti, subframe int
		y                    uint32
		first                [4][]int
	}{
		{41, 61, 0, 4578, [4][]int{{27, 28, 29, 30, 31, 32}, {36, 38, 0, 2, 4, 6}, {32, 36}, {24, 32}}},
		{41, 61, 5, 46992, [4][]int{{6, 7, 8, 9, 10, 11}, {24, 26, 28, 30, 32, 34}, {8, 12}, {16, 24}}},
		{84, 4660, 9, 3106, [4][]int{{82, 83, 0, 1, 2, 3}, {80, 82, 0, 2, 4, 6}, {76, 80}, {48, 56}}},
	} {
		if y := SearchSpaceStarts(c.rnti)[c.subframe]; y != c.y {
			t.Errorf("RNTI %d: Y = %d, want %d", c.rnti, y, c.y)
		}
		var r Region
		for i, candidates := range Candidates(32) {
			r.Reset(c.nCCE)
			var got []int
			for first, ok := r.Find(c.y, 1<<i, candidates); ok; first, ok = r.Find(c.y, 1<<i, candidates) {
				r.Take(first, 1<<i)
				got = append(got, first)
			}
			if !slices.Equal(got, c.first[i]) || r.Used() != candidates<<i {
				t.Errorf("RNTI %d, level %d: got %v in %d CCEs, want %v", c.rnti, 1<<i, got, r.Used(), c.first[i])
			}
		}
	}
}

func TestOneCCEBlocksEveryCandidateOverIt(t *testing.T) {
	var r Region
	for cce := range 88 {
		r.Reset(88)
		r.Take(cce, 1)
		for _, level := range []int{1, 2, 4, 8} {
			for y := range 88 / level {
				if _, free := r.Find(uint32(y), level, 1); free == (y == cce/level) {
					t.Fatalf("CCE %d taken: candidate %d at level %d free: %v", cce, y, level, free)
				}
			}
		}
		if r.Release(cce, 1); r.Used() != 0 || r.Size() != 88 {
			t.Fatalf("CCE %d released: %d of %d used", cce, r.Used(), r.Size())
		}
	}
	r.Reset(6)
	if _, ok := r.Find(1, 8, 2); ok {
		t.Error("level 8 fits in 6 CCEs")
	}
}

func TestThinning(t *testing.T) {
	full := [4]int{6, 6, 2, 2}
	for n := 1; n <= 128; n++ {
		got, sum := Candidates(n), 0
		for i, c := range got {
			sum += c
			if off := 16*c - min(n, 16)*full[i]; c < Candidates(n - 1)[i] || off <= -16 || off >= 16 {
				t.Errorf("%d decodes: %v is not in proportion", n, got)
			}
		}
		if sum != min(n, 16) || got[3] == 0 {
			t.Errorf("%d decodes: %v", n, got)
		}
	}
	for reduction, want := range map[float64]int{0: 32, 0.5: 16, 0.7: 10, 0.75: 8, 0.99: 1} {
		if got := BlindDecodes(32, reduction); got != want {
			t.Errorf("reduction %v leaves %d, want %d", reduction, got, want)
		}
	}
}

func TestDCISizes(t *testing.T) {
	// Formats 0, 0 with carrier aggregation, 1 and 2A in FDD, as other implementations have them.
	for nPRB, want := range map[int][4]int{50: {27, 27, 31, 41}, 100: {28, 29, 39, 48}} {
		got := [4]int{
			GrantBits(nPRB, false, false, 0), GrantBits(nPRB, false, true, 0),
			AssignmentBits(nPRB, false, false, 0), AssignmentBits(nPRB, true, false, 0),
		}
		if got != want {
			t.Errorf("%d PRBs: got %v, want %v", nPRB, got, want)
		}
	}
	// TDD adds a process bit and the DAI; 32 and 40 bits are padded. A grant is as long as format 1A with its DAI.
	got := []int{
		GrantBits(100, true, true, 0), AssignmentBits(100, false, true, 0), AssignmentBits(100, false, true, 2),
		AssignmentBits(100, true, true, 4), AssignmentBits(100, false, false, 4), AssignmentBits(100, false, false, 1), GrantBits(100, false, true, 4),
	}
	if want := []int{31, 42, 42, 53, 43, 41, 33}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
	for nPRB := 6; nPRB <= 110; nPRB++ {
		for _, tdd := range []bool{false, true} {
			one, two, grant := AssignmentBits(nPRB, false, tdd, 0), AssignmentBits(nPRB, true, tdd, 0), GrantBits(nPRB, tdd, false, 0)
			ambiguous := func(n int) bool { return n == one || n == two || n == grant }
			if one == grant || slices.ContainsFunc([]int{12, 14, 16, 20, 24, 26, 32, 40, 44, 56}, ambiguous) {
				t.Errorf("%d PRBs, TDD %v: sizes %d, %d and %d", nPRB, tdd, one, two, grant)
			}
		}
	}
}

func TestImplicitResourcesAreDistinct(t *testing.T) {
	// N_c is 0, 22, 55, 88 at 100 PRBs and 0, 1, 3, 5, 7 at 6.
	for _, c := range [][5]int{{100, 0, 1, 83, 83}, {100, 0, 4, 21, 21}, {100, 1, 4, 0, 22}, {100, 0, 4, 22, 88}, {100, 2, 4, 60, 291}, {6, 1, 2, 5, 12}} {
		if got := ImplicitResource(c[0], c[1], c[2], c[3]); got != c[4] {
			t.Errorf("%v: got %d", c, got)
		}
	}
	for _, nPRB := range bandwidths {
		for cfi := 1; cfi <= 3; cfi++ {
			nCCE := CCEs(nPRB, Symbols(cfi, nPRB, false), 0)
			for window := 0; window <= 9; window++ {
				seen, end := map[int]bool{}, 0
				for i := range window * nCCE {
					r := ImplicitResource(nPRB, i/nCCE, window, i%nCCE)
					seen[r], end = true, max(end, r+1)
				}
				if len(seen) != window*nCCE || end != ImplicitResources(nPRB, window, nCCE) {
					t.Errorf("%d PRBs, CFI %d, window %d: %d resources below %d", nPRB, cfi, window, len(seen), end)
				}
			}
		}
	}
}

func TestPHICH(t *testing.T) {
	if got := PHICH(23, 2, 7); got != 4*8+5 {
		t.Errorf("got group %d, sequence %d", got/8, got%8)
	}
	for _, nPRB := range bandwidths {
		seen := map[int]bool{}
		for prb := range nPRB {
			seen[PHICH(prb, 3, PHICHGroups(nPRB))] = true
		}
		if len(seen) != nPRB {
			t.Errorf("%d PRBs share %d PHICHs at one cyclic shift", nPRB, len(seen))
		}
	}
}
