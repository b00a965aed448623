package ul

import (
	"math/rand/v2"
	"testing"

	"netsim/internal/lte/pusch"
)

// runsOf lists the runs of free PRBs in a bitmap.
func runsOf(free []bool) (runs []pusch.Allocation) {
	for prb := range free {
		if free[prb] && (prb == 0 || !free[prb-1]) {
			runs = append(runs, pusch.Allocation{First: prb})
		}
		if free[prb] {
			runs[len(runs)-1].PRBs++
		}
	}
	return runs
}

func panics(f func()) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	f()
	return false
}

func TestFreePRBsAgainstABitmap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var f freePRBs
	for range 200 {
		band := pusch.Allocation{First: 3, PRBs: 44}
		f.reset(band)
		free := make([]bool, 60)
		for prb := band.First; prb < band.End(); prb++ {
			free[prb] = true
		}
		for range 30 {
			a := pusch.Allocation{First: random.IntN(50), PRBs: 1 + random.IntN(8)}
			var narrowest pusch.Allocation
			var total, widest, within int
			for _, run := range runsOf(free) {
				total += run.PRBs
				widest = max(widest, run.PRBs)
				within = max(within, run.Overlap(a).PRBs)
				if run.PRBs >= a.PRBs && (narrowest.PRBs == 0 || run.PRBs < narrowest.PRBs) {
					narrowest = run
				}
			}
			fit, ok := f.fit(a.PRBs)
			if f.total != total || f.widest != widest || ok != (widest >= a.PRBs) || ok && fit.First != narrowest.First {
				t.Fatalf("asked for %v, %+v does not behave as %v", a, f, runsOf(free))
			}
			refused := panics(func() { f.take(a) })
			if refused != (within < a.PRBs) {
				t.Fatalf("taking %v from %v: panic %v", a, runsOf(free), refused)
			}
			if !refused && random.IntN(3) == 0 {
				f.release(a)
			} else if !refused {
				clear(free[a.First:a.End()])
			}
		}
	}
}
