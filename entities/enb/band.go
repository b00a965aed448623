package enb

import (
	"slices"

	"netsim/internal/air"
)

// band is what is free in one uplink subframe: PRBs, and the PHICH resources that will answer them.
type band struct {
	gaps         []air.Allocation // ascending
	widest, free int              // PRBs of the largest gap, and of all
	process      int              // of the subframe
	repeating    []*client        // those whose process is busy
	phich        [2]uint64
}

func (b *band) reset(all air.Allocation, process int) {
	b.gaps, b.widest, b.free, b.process, b.phich = append(b.gaps[:0], all), all.PRBs, all.PRBs, process, [2]uint64{}
	b.repeating = b.repeating[:0]
}

// fit places prbs at the low end of the narrowest gap that holds them.
func (b *band) fit(prbs int) (a air.Allocation, ok bool) {
	narrowest := 0
	for _, g := range b.gaps {
		if g.PRBs >= prbs && (!ok || g.PRBs < narrowest) {
			a, ok, narrowest = air.Allocation{First: g.First, PRBs: prbs}, true, g.PRBs
		}
	}
	return a, ok
}

// within returns the widest free part of an allocation.
func (b *band) within(a air.Allocation) (widest air.Allocation) {
	for _, g := range b.gaps {
		if free := g.Overlap(a); free.PRBs > widest.PRBs {
			widest = free
		}
	}
	return widest
}

func (b *band) take(a air.Allocation) {
	i := 0
	for i < len(b.gaps) && b.gaps[i].End() < a.End() {
		i++
	}
	if i == len(b.gaps) || a.First < b.gaps[i].First {
		panic("enb: uplink PRBs assigned twice")
	}
	g := b.gaps[i]
	if b.gaps[i] = (air.Allocation{First: a.End(), PRBs: g.End() - a.End()}); a.First > g.First {
		b.gaps = slices.Insert(b.gaps, i, air.Allocation{First: g.First, PRBs: a.First - g.First})
	}
	b.widest, b.free = 0, b.free-a.PRBs
	for i := range b.gaps {
		b.widest = max(b.widest, b.gaps[i].PRBs)
	}
}

func (b *band) phichTaken(resource int) bool { return b.phich[resource>>6]>>(resource&63)&1 == 1 }
func (b *band) takePHICH(resource int)       { b.phich[resource>>6] |= 1 << (resource & 63) }
func (b *band) freePHICH(resource int)       { b.phich[resource>>6] &^= 1 << (resource & 63) }
