package enb

import (
	"math"
	"math/bits"

	"netsim/internal/air"
	"netsim/internal/fmath"
	"netsim/internal/radio"
)

// candidate is a UE that competes for one carrier in one subframe.
type candidate struct {
	rates  *radio.Subbands
	peak   float32 // the best of them
	weight float32 // negative once it has dropped out
	turn   int64
	client *client

	assignment int // in the subframe's list; -1 until it has one
}

var equalRates = radio.Subbands{1}

// refreshDownlink reads the queues, and lets go of UEs that have nothing.
func (e *ENB) refreshDownlink(t int64) {
	const packet = 1600
	kept := e.dl.members[:0]
	for _, c := range e.dl.members {
		switch c.backlog = c.rlc.Backlog(); {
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
	subbands := k.Subbands
	if !e.scheduler.ByRate {
		subbands = 1 // they would all rank alike
	}
	winners, first, blocked := e.rankAll(subbands), len(e.out.Assignments), 0
	for k.free != 0 {
		rbg := bits.TrailingZeros32(k.free)
		b := min(k.SubbandOf(rbg), subbands-1)
		if e.candidates[winners[b]].weight < 0 {
			if winners[b] = e.rank(b); e.candidates[winners[b]].weight < 0 {
				break
			}
		}
		w := &e.candidates[winners[b]]
		if w.assignment < 0 && !e.admitNew(t, w, k) {
			if w.weight = -1; w.client.heldAt != t {
				blocked++
			}
			if blocked == patience {
				e.dropWaiting()
			}
			continue
		}
		a := &e.out.Assignments[w.assignment]
		k.give(a, rbg)
		if e.suffices(t, w.client, k, a) {
			w.weight = -1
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
	all := uint16(1<<e.timing.DLProcesses(k.index) - 1)
	e.candidates = e.candidates[:0]
	for _, c := range e.dl.members {
		if c.backlog == 0 || k.index >= len(c.links) || c.heldAt == t && k.index > 0 || !c.scells.Active(k.index, t) {
			continue
		}
		switch l := &c.links[k.index]; {
		case l.assignedAt == t:
		case l.busy == all:
			e.air.Observer.Count(air.HARQStall, c.ID, k.index, 1)
		case e.scheduler.ByRate:
			e.candidates = append(e.candidates, candidate{&l.rates, l.peak, c.dl.weight, c.dl.turn, c, -1})
		default:
			e.candidates = append(e.candidates, candidate{&equalRates, 1, c.dl.weight, c.dl.turn, c, -1})
		}
	}
	return len(e.candidates) > 0
}

// rankAll finds the best candidate on every subband. Most lose everywhere even at their best rate.
func (e *ENB) rankAll(subbands int) (winners [radio.MaxSubbands]int32) {
	var best radio.Subbands
	var weakest float32
	for i := range e.candidates {
		c := &e.candidates[i]
		if c.peak*c.weight < weakest {
			continue
		}
		weakest = math.MaxFloat32
		for b, rate := range c.rates[:subbands] {
			if m := rate * c.weight; m >= best[b] && (m > best[b] || c.turn < e.candidates[winners[b]].turn) {
				best[b], winners[b] = m, int32(i)
			}
			weakest = fmath.Least(weakest, best[b])
		}
	}
	return winners
}

// rank does the same for one subband whose winner has dropped out.
func (e *ENB) rank(b int) (winner int32) {
	var best float32
	for i := range e.candidates {
		c := &e.candidates[i]
		if m := c.rates[b] * c.weight; m >= best && (m > best || c.turn < e.candidates[winner].turn) {
			best, winner = m, int32(i)
		}
	}
	return winner
}

func (e *ENB) dropWaiting() {
	for i := range e.candidates {
		if e.candidates[i].assignment < 0 {
			e.candidates[i].weight = -1
		}
	}
}

func (e *ENB) admitNew(t int64, w *candidate, k *carrier) bool {
	l := &w.client.links[k.index]
	process := bits.TrailingZeros16(^l.busy)
	if _, ok := e.admit(t, w.client, k, process); !ok {
		return false
	}
	l.busy |= 1 << process
	w.assignment = l.assignment
	return true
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
