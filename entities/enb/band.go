package enb

import (
	"slices"

	"netsim/internal/air"
)

// band is what is free in one uplink subframe: PRBs, and the PHICH resources that will answer them.
type band struct {
	gaps  []air.Allocation // ascending
	phich [2]uint64
}

func (b *band) reset(all air.Allocation) { b.gaps, b.phich = append(b.gaps[:0], all), [2]uint64{} }

// largest returns the widest gap, and the free PRBs of all.
func (b *band) largest() (widest, free int) {
	for _, g := range b.gaps {
		widest, free = max(widest, g.PRBs), free+g.PRBs
	}
	return widest, free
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
	for i, g := range b.gaps {
		if a.First < g.First || a.End() > g.End() {
			continue
		}
		b.gaps[i] = air.Allocation{First: a.End(), PRBs: g.End() - a.End()}
		if a.First > g.First {
			b.gaps = slices.Insert(b.gaps, i, air.Allocation{First: g.First, PRBs: a.First - g.First})
		}
		return
	}
	panic("enb: uplink PRBs assigned twice")
}

func (b *band) phichTaken(resource int) bool { return b.phich[resource/64]>>(resource%64)&1 == 1 }
func (b *band) takePHICH(resource int)       { b.phich[resource/64] |= 1 << (resource % 64) }
func (b *band) freePHICH(resource int)       { b.phich[resource/64] &^= 1 << (resource % 64) }
