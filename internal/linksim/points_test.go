package link

import (
	"errors"
	"runtime"
	"testing"
)

func TestEveryPointRunsOnce(t *testing.T) {
	for _, n := range []int{0, 1, 100} {
		runs := make([]int, n)
		if err := Points("test", n, func(i int) error { runs[i]++; return nil }); err != nil {
			t.Fatal(err)
		}
		for i, r := range runs {
			if r != 1 {
				t.Errorf("point %d of %d ran %d times", i, n, r)
			}
		}
	}
}

func TestAnErrorStopsTheRest(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	broken, last := errors.New("broken"), 0
	err := Points("test", 100, func(i int) error {
		last = i
		if i == 3 {
			return broken
		}
		return nil
	})
	if !errors.Is(err, broken) || last != 3 {
		t.Errorf("error %v after point %d, want that of point 3", err, last)
	}
}
