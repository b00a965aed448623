package enb

import (
	"math/bits"

	"netsim/internal/air"
)

// refreshDownlink weighs the UEs that have data, and lets go of the others.
func (e *ENB) refreshDownlink(t int64) {
	const packet = 1600
	kept := e.dl.members[:0]
	for _, c := range e.dl.members {
		switch {
		case c.backlog > packet:
			c.busyAt = t
		case c.rlc.Stalled():
			e.air.Observer.Count(air.DLWindowStall, c.ID, 0, 1)
		case c.backlog == 0:
			c.dl.queued = false
			continue
		}
		e.dl.age(&c.dl, t, e.scheduler)
		kept = append(kept, c)
	}
	e.dl.members = kept
}

// scheduleDownlink hands out what retransmissions have left. The PCell goes first, because a
// UE that it satisfies needs only format 1a/1b; the SCells take turns to follow.
func (e *ENB) scheduleDownlink(t int64) {
	if len(e.dl.members) == 0 {
		return
	}
	e.fillCarrier(t, &e.carriers[0])
	scells := len(e.carriers) - 1
	for i := range scells {
		e.fillCarrier(t, &e.carriers[1+(int(t+t/10)+i)%scells])
	}
}

func (e *ENB) fillCarrier(t int64, k *carrier) {
	// Beyond this many refusals the control region is as good as full.
	const patience = 8
	if !e.timing.HasDL(k.index, t) || !e.gatherCandidates(t, k) {
		return
	}
	k.open(t)
	r, first, blocked := &e.ranking, len(e.out.Assignments), 0
	for k.free != 0 {
		rbg := bits.TrailingZeros32(k.free)
		w := r.winner(k.SubbandOf(rbg))
		if w < 0 {
			break
		}
		c := r.clients[w]
		l := &c.links[k.index]
		if l.assignedAt != t && !e.admitNew(t, c, k) {
			if r.drop(w); c.heldAt != t {
				blocked++
			}
			if blocked == patience {
				r.dropUnassigned(k.index, t)
			}
			continue
		}
		a := &e.out.Assignments[l.assignment]
		if k.give(a, rbg); e.suffices(t, c, k, a) {
			r.drop(w)
		}
	}
	for i := first; i < len(e.out.Assignments); i++ {
		e.load(t, k, &e.out.Assignments[i])
	}
}

func (k *carrier) give(a *air.Assignment, rbg int) {
	k.free &^= 1 << rbg
	a.RBGs |= 1 << rbg
	a.PRBs += k.RBGPRBs(rbg)
}

// rankedBits is what the CQIs promise for one layer of an assignment. An average of real block sizes
// would give more time to each UE whose blocks fall short of its CQI.
func (k *carrier) rankedBits(t int64, l *link, a *air.Assignment) int {
	var sum float32
	for rest := a.RBGs; rest != 0; rest &= rest - 1 {
		sum += l.rates[k.SubbandOf(bits.TrailingZeros32(rest))]
	}
	if l.twoLayers {
		sum /= 2
	}
	return int(sum * float32(a.PRBs*k.Subframes[t%10].DataREs) / float32(bits.OnesCount32(a.RBGs)))
}

func (e *ENB) gatherCandidates(t int64, k *carrier) bool {
	all, r := uint16(1<<e.timing.DLProcesses(k.index)-1), &e.ranking
	r.reset(k.Subbands, e.scheduler.ByRate)
	for _, c := range e.dl.members {
		if c.backlog == 0 || k.index >= len(c.links) || c.heldAt == t && k.index > 0 || !c.scells.Active(k.index, t) {
			continue
		}
		switch l := &c.links[k.index]; {
		case l.assignedAt == t:
		case l.busy == all:
			e.air.Observer.Count(air.HARQStall, c.ID, k.index, 1)
		default:
			r.add(c, &l.rates)
		}
	}
	return len(r.clients) > 0
}

func (e *ENB) admitNew(t int64, c *client, k *carrier) bool {
	l := &c.links[k.index]
	process := bits.TrailingZeros16(^l.busy)
	_, ok := e.admit(t, c, k, process)
	if ok {
		l.busy |= 1 << process
	}
	return ok
}

// suffices reports whether an assignment already holds all that the UE has waiting.
func (e *ENB) suffices(t int64, c *client, k *carrier, a *air.Assignment) bool {
	const mostBytesPerPRB, secondHeader = 2 * 100, 8
	if c.backlog > a.PRBs*mostBytesPerPRB {
		return false
	}
	l := &c.links[k.index]
	bytes := e.adapt(t, k, l, a).Bits / 8
	return bytes >= c.backlog || l.twoLayers && 2*bytes >= c.backlog+secondHeader
}
