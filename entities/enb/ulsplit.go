package enb

import (
	"cmp"
	"slices"

	"netsim/internal/air"
)

// splitEqually gives every UE with data the same run of PRBs in every subframe, if no repeat lies on
// it. Like the calibration of TR 36.814, it ignores the rule on widths. Where PRBs or CCEs are
// too few for all, those that have had least go first.
func (e *ENB) splitEqually(t, u int64, b *band) {
	const narrowest = 2 // PRBs
	const memory = 32   // parts by which a UE can fall behind, so that a newcomer does not lead for long
	all, members := e.air.PUSCHBand(), len(e.ul.members)
	parts := min(members, max(1, all.PRBs/narrowest))
	part := func(i int) air.Allocation {
		first := i * all.PRBs / parts
		return b.within(air.Allocation{First: all.First + first, PRBs: (i+1)*all.PRBs/parts - first})
	}
	bidders := e.ul.picked[:0]
	for _, s := range e.ul.members {
		if e.ul.competes(s) {
			bidders = append(bidders, s.client)
		}
	}
	slices.SortStableFunc(bidders, func(p, q *client) int { return cmp.Compare(p.prbs, q.prbs) })
	next := 0
	e.ul.picked, e.ul.keptOut = bidders, len(bidders) > 0
	for i, c := range bidders {
		if !c.idle(u, b) {
			continue
		}
		g := air.Grant{Subframe: u}
		if parts == members {
			g.Allocation = part(c.ul.place)
		}
		for ; parts < members && g.PRBs == 0 && next < parts; next++ {
			g.Allocation = part(next)
		}
		if g.PRBs == 0 {
			continue
		}
		if e.adaptGrant(t, c, &g, e.controlLoad(c, u)); e.grantBlock(t, c, b, &g) {
			c.prbs = max(c.prbs, e.ul.mostPRBs-int64(memory*all.PRBs/parts)) + int64(g.PRBs)
			e.ul.mostPRBs, e.ul.keptOut = max(e.ul.mostPRBs, c.prbs), e.ul.keptOut && i > 0
		}
	}
}
