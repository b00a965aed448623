package enb

import (
	"math/bits"

	"netsim/internal/air"
)

// scheduleDownlink hands out what retransmissions have left. The PCell goes first, because a
// UE that it satisfies needs only format 1a/1b; the SCells take turns to follow.
func (e *ENB) scheduleDownlink(t int64) {
	for i, scells := 0, len(e.carriers)-1; i <= scells && len(e.dl.emptied) < len(e.dl.members); i++ {
		k := &e.carriers[0]
		if i > 0 {
			k = &e.carriers[1+(int(t+t/10)+i-1)%scells]
		}
		if e.timing.HasDL(k.index, t) {
			e.fillCarrier(t, k)
		}
	}
}

func (e *ENB) fillCarrier(t int64, k *carrier) {
	// Beyond this many refusals the control region is as good as full.
	const patience = 8
	e.open(k, t)
	if !e.gatherCandidates(t, k) {
		return
	}
	first, blocked := len(e.out.Assignments), 0
	for k.free != 0 {
		subband, offered := 0, k.free
		if e.scheduler.ByRate {
			subband = k.SubbandOf(bits.TrailingZeros32(k.free))
			offered &= k.RBGsOf(subband)
		}
		c := e.winner(k, subband)
		if c == nil {
			break
		}
		l := &c.links[k.index]
		if l.assignedAt != t && !e.admitNew(t, c, k, l) {
			e.dl.exclude(&c.dl)
			if c.heldAt != t {
				blocked++
			}
			if blocked == patience {
				e.dl.excludeUnassigned(k.index, t)
			}
			continue
		}
		for a := &e.out.Assignments[l.assignment]; offered != 0; offered &= offered - 1 {
			k.give(a, bits.TrailingZeros32(offered))
			if c.backlog <= 2*a.PRBs*mostBytesPerPRB && e.suffices(c, k, l, a) {
				e.dl.exclude(&c.dl)
				break
			}
		}
	}
	for i := first; i < len(e.out.Assignments); i++ {
		e.load(t, k, &e.out.Assignments[i])
	}
}

// mostBytesPerPRB bounds what one layer carries.
const mostBytesPerPRB = 100

func (e *ENB) admitNew(t int64, c *client, k *carrier, l *link) bool {
	process := bits.TrailingZeros16(^l.busy)
	if !e.admit(t, c, k, l, process) {
		return false
	}
	if l.busy |= 1 << (process & 15); l.busy == k.processes && !l.stalled {
		l.stalled, k.stalled = true, append(k.stalled, c)
	}
	return true
}

// suffices reports whether an assignment already holds all that the UE has waiting.
func (e *ENB) suffices(c *client, k *carrier, l *link, a *air.Assignment) bool {
	const secondHeader = 8
	mcs, _ := e.adapt(k, l, a)
	return mcs.Bits/8 >= c.backlog || l.twoLayers && 2*(mcs.Bits/8) >= c.backlog+secondHeader
}
