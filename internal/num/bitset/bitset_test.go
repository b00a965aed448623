package bitset

import (
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSetAgainstAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var set Set
	plain := map[int]bool{}
	for range 2000 {
		i := random.IntN(32)
		if random.IntN(2) == 0 {
			set.Add(i)
			plain[i] = true
		} else {
			set.Remove(i)
			delete(plain, i)
		}
		members := slices.Sorted(maps.Keys(plain))
		missing := 0
		for plain[missing] {
			missing++
		}
		below, _ := slices.BinarySearch(members, i)
		if !slices.Equal(slices.Collect(set.All()), members) || set.Len() != len(members) || set.Empty() != (len(members) == 0) ||
			set.Has(i) != plain[i] || set.FirstMissing() != missing || set.Intersect(Below(i)).Len() != below {
			t.Fatalf("%032b does not behave as %v", set, members)
		}
	}
}

func TestFullSet(t *testing.T) {
	if full := Below(32); full.Len() != 32 || full.First() != 0 || full.FirstMissing() != 32 {
		t.Errorf("got %032b", full)
	}
}

func TestWideAgainstAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 500 {
		var set Wide
		plain := map[int]bool{}
		for range 3 {
			one, gone, first := random.IntN(128), random.IntN(128), random.IntN(128)
			end := first + random.IntN(129-first)
			set.Add(one)
			plain[one] = true
			set.Remove(gone)
			plain[gone] = false
			want := false
			for i := first; i < end; i++ {
				want = want || plain[i]
				plain[i] = true
			}
			overlap := set.AddRun(first, end)
			if overlap != want {
				t.Fatalf("run %d to %d: overlap %v", first, end, overlap)
			}
		}
		for i := range 128 {
			if set.Has(i) != plain[i] {
				t.Fatalf("%x is wrong about %d", set, i)
			}
		}
	}
}
