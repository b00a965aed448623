package pucch

import (
	"math"
	"slices"
	"strings"
	"testing"
)

func TestPlanKeepsPoolsApartAndPRBsWithinTheirCapacity(t *testing.T) {
	for _, c := range []struct {
		Demand
		prbs int
	}{
		{Demand{Implicit: 84, SR: 11, LargeFormat: F4, LargePRBs: 1}, 4},                                          // 3, rounded to both edges
		{Demand{Implicit: 84, SR: 24, CSI: 25, CSIPRBs: 2, Format3: 20, LargeFormat: F4, LargePRBs: 1}, 10},       // 3 + 3 + 4
		{Demand{Implicit: 85, SR: 1, Selection: 36, CSI: 7, CSIPRBs: 2, LargeFormat: F4, LargePRBs: 1}, 6},        // 4 + 2
		{Demand{Implicit: 17, SR: 1, Format3: 21, Large: 4, LargeFormat: F4, LargePRBs: 3}, 18},                   // 1 + 5 + 12
		{Demand{Implicit: 17, SR: 1, CSI: 1, CSIPRBs: 1, Format3: 1, Large: 5, LargeFormat: F5, LargePRBs: 1}, 6}, // 1 + 1 + 1 + 3
	} {
		p, err := NewPlan(c.Demand, 100)
		if err != nil || p.PRBs != c.prbs {
			t.Fatalf("%+v: %d PRBs, want %d (%v)", c.Demand, p.PRBs, c.prbs, err)
		}
		// The share of a PRB that one resource takes, in 180ths (36.211 5.4.3).
		large, next := map[Format]int{F4: 180, F5: 90}[c.LargeFormat], Resource(0)
		load, kind := make([]int, p.PRBs), make([]int, p.PRBs)
		for i, pool := range []Pool{p.Implicit, p.SR, p.Selection, p.CSI, p.Format3, p.Large} {
			if want := []int{c.Implicit, c.SR, c.Selection, c.CSI, c.Format3, c.Large}[i]; pool != (Pool{next, want}) {
				t.Errorf("%+v: pool %d is %+v", c.Demand, i, pool)
			}
			share, width := []int{5, 5, 5, 15, 36, large}[i], []int{1, 1, 1, 1, 1, c.LargePRBs}[i]
			for ; next < pool.First+Resource(pool.Size); next++ {
				for pair := p.Pairs[next]; pair < p.Pairs[next]+width; pair++ {
					if load[pair] += share; load[pair] > 180 || kind[pair] != 0 && kind[pair] != share {
						t.Fatalf("%+v: resource %d does not fit on pair %d", c.Demand, next, pair)
					}
					kind[pair] = share
				}
			}
		}
		if int(next) != p.Resources || len(p.Pairs) != p.Resources {
			t.Errorf("%+v: %d resources and %d pairs, want %d", c.Demand, p.Resources, len(p.Pairs), next)
		}
	}
}

func TestPlanLeavesThePUSCHSomething(t *testing.T) {
	d := Demand{Implicit: 6, Format3: 15, LargeFormat: F4, LargePRBs: 1}
	if _, err := NewPlan(d, 6); err != nil {
		t.Error(err)
	}
	d.Format3++
	if _, err := NewPlan(d, 6); err == nil || !strings.Contains(err.Error(), "needs 6 PRBs") {
		t.Errorf("error %v", err)
	}
}

func TestChoicesAreDistinctAndSpreadEvenly(t *testing.T) {
	for size := 1; size <= 40; size++ {
		for width := 1; width <= min(4, size); width++ {
			pool, sets := Pool{7, size}, size/width
			uses := make([]int, sets)
			for ue := range 3 * sets {
				own := map[Resource]bool{}
				for ari := range 4 {
					r := pool.ForARI(ue, ari, width)
					if own[r] = true; r < 7 || int(r-7)%width != 0 || int(r-7)+width > size {
						t.Fatalf("%+v, width %d: UE %d gets %d", pool, width, ue, r)
					}
					uses[int(r-7)/width]++
				}
				if len(own) != min(4, sets) {
					t.Fatalf("%+v, width %d: UE %d has %d choices", pool, width, ue, len(own))
				}
			}
			if slices.Min(uses) < 12/2 || slices.Max(uses) > 12*3/2 {
				t.Errorf("%+v, width %d: the sets have %v users, against a mean of 12", pool, width, uses)
			}
		}
	}
	if r := (Pool{7, 3}).ForARI(0, 0, 4); r != NoResource {
		t.Errorf("a pool too small for one set gives %d", r)
	}
}

func TestNextIsTheFirstOccasionDue(t *testing.T) {
	p := Periodic{Period: 20, Offset: 7}
	for from := range int64(50) {
		want := from
		for !p.Due(want) {
			want++
		}
		if got := p.Next(from); got != want || got%20 != 7 {
			t.Errorf("from %d: %d, want %d", from, got, want)
		}
	}
}

func TestSizesOfTheLargeFormats(t *testing.T) {
	// 0.8 of 288 and of 144 coded bits, less the CRC.
	if four, five := Capacity(F4, 1), Capacity(F5, 1); four != 222 || five != 107 {
		t.Errorf("one PRB carries %d and %d bits", four, five)
	}
	// 0.45 of 288 is 129.6, and there is no width of 7.
	for bits, want := range map[int]int{23: 1, 121: 1, 122: 2, 251: 2, 252: 3, 769: 6, 770: 8, 2000: 8} {
		if got := Format4PRBs(bits); got != want {
			t.Errorf("%d bits get %d PRBs, want %d", bits, got, want)
		}
	}
}

func TestPowerFollowsThePayload(t *testing.T) {
	db := func(f Format, bits, prbs int) float64 { return 10 * math.Log10(PowerOffset(f, bits, prbs)) }
	for name, c := range map[string][2]float64{ // the steps of h and ΔTF in 36.213 5.1.2.1
		"1a is the reference":     {db(F1a, 1, 1), 0},
		"selection, four blocks":  {db(Selection, 4, 1) - db(Selection, 1, 1), 1.5},
		"2, up to four bits":      {db(F2, 4, 1) - db(F2, 1, 1), 0},
		"2, twice as many":        {db(F2b, 8, 1) - db(F2b, 4, 1), 3.01},
		"3, one code":             {db(F3, 11, 1) - db(F3, 1, 1), 5},
		"3, two codes":            {db(F3, 22, 1) - db(F3, 1, 1), 7},
		"4, by bits per resource": {db(F4, 136, 2) - db(F4, 64, 1), 0},
	} {
		if math.Abs(c[0]-c[1]) > 0.01 {
			t.Errorf("%s: %.2f dB, want %.2f", name, c[0], c[1])
		}
	}
}

func TestAfterIsTheNextChoice(t *testing.T) {
	for size := 4; size < 24; size++ {
		for width := 1; width <= 4; width++ {
			for i, p := 0, (Pool{First: 7, Size: size}); i < 3*40; i++ {
				if ue, ari := i/3, i%3; p.NextSet(p.ForARI(ue, ari, width), width) != p.ForARI(ue, ari+1, width) {
					t.Fatalf("%d resources in sets of %d: UE %d after ARI %d", size, width, ue, ari)
				}
			}
		}
	}
}
