package ul

import (
	"slices"

	"netsim/entities/enb/internal/control"
	"netsim/internal/lte/pusch"
	"netsim/internal/tti"
)

// subframe is an uplink subframe that is being scheduled.
type subframe struct {
	index     tti.Index
	grantedAt tti.Index // the downlink subframe that has its grants, and the PHICHs for its process
	process   int
	free      freePRBs
	phichs    control.PHICHs // that will answer it
}

func (sf *subframe) open(grantedAt, index tti.Index, process int, band pusch.Allocation) {
	sf.index = index
	sf.grantedAt = grantedAt
	sf.process = process
	sf.free.reset(band)
	sf.phichs = control.PHICHs{}
}

// freePRBs are the runs of PRBs that have not been given out. A PUSCH must lie within one.
type freePRBs struct {
	runs   []pusch.Allocation // ascending
	widest int                // PRBs of the largest run
	total  int
}

func (f *freePRBs) reset(band pusch.Allocation) {
	*f = freePRBs{runs: append(f.runs[:0], band), widest: band.PRBs, total: band.PRBs}
}

// fit places prbs at the low end of the narrowest run that holds them.
func (f *freePRBs) fit(prbs int) (a pusch.Allocation, ok bool) {
	var narrowest pusch.Allocation
	for _, run := range f.runs {
		if run.PRBs >= prbs && (!ok || run.PRBs < narrowest.PRBs) {
			narrowest = run
			ok = true
		}
	}
	return pusch.Allocation{First: narrowest.First, PRBs: prbs}, ok
}

// take panics unless all the PRBs are free.
func (f *freePRBs) take(a pusch.Allocation) {
	i := slices.IndexFunc(f.runs, func(run pusch.Allocation) bool { return run.End() >= a.End() })
	if i < 0 || a.First < f.runs[i].First {
		panic("enb: uplink PRBs assigned twice")
	}
	run := f.runs[i]
	f.runs[i] = pusch.Allocation{First: a.End(), PRBs: run.End() - a.End()}
	if a.First > run.First {
		f.runs = slices.Insert(f.runs, i, pusch.Allocation{First: run.First, PRBs: a.First - run.First})
	}
	f.total -= a.PRBs
	f.widest = 0
	for _, run := range f.runs {
		f.widest = max(f.widest, run.PRBs)
	}
}

// release frees PRBs that were taken, and joins them to the runs beside them.
func (f *freePRBs) release(a pusch.Allocation) {
	f.total += a.PRBs
	joined := a
	f.runs = slices.DeleteFunc(f.runs, func(run pusch.Allocation) bool { return run.PRBs == 0 })
	i := 0
	for i < len(f.runs) && f.runs[i].End() < a.First {
		i++
	}
	end := i
	for ; end < len(f.runs) && f.runs[end].First <= a.End(); end++ {
		joined = pusch.Allocation{First: min(joined.First, f.runs[end].First), PRBs: joined.PRBs + f.runs[end].PRBs}
	}
	f.runs = slices.Replace(f.runs, i, end, joined)
	f.widest = max(f.widest, joined.PRBs)
}
