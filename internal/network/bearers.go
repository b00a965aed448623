package network

import (
	"time"

	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/mac"
	"netsim/internal/num/rng"
	"netsim/internal/rlc"
	"netsim/internal/tti"
	"netsim/metrics"
	"netsim/sim"
	"netsim/traffic"
)

// resetDelay is how long RRC takes to re-establish a bearer that has failed.
const resetDelay = 100 * time.Millisecond

// bearer is a UE's traffic in both directions, and the RLC entities at its two ends.
type bearer struct {
	dl, ul *direction
	sim    *sim.Simulation
	reset  *sim.Timer
}

// direction is one direction of a bearer.
type direction struct {
	queue            *traffic.Queue
	sender, receiver *mac.LogicalChannel
	onFlowEnd        func() // may be nil
}

// newBearer starts the traffic of a group's member.
func (n *Network) newBearer(g *configs.Group, dlObserver, ulObserver metrics.Bearer, member int, address []uint64) *bearer {
	seed := uint64(n.sc.Seed)
	b := &bearer{sim: n.sim}
	b.reset = n.sim.NewTimer(tti.PhaseTimers, b.reestablish)
	b.dl = n.newDirection(g.DL, rng.New(seed, "dl traffic", address...), dlObserver, member)
	b.ul = n.newDirection(g.UL, rng.New(seed, "ul traffic", address...), ulObserver, member)

	clock := tti.NewClock(n.sim, air.Subframe)
	atENB := mac.NewLogicalChannel(clock, rlc.New(n.rlc, b.dl.queue, b.ul.queue, endObserver{dlObserver, ulObserver}))
	atUE := mac.NewLogicalChannel(clock, rlc.New(n.rlc, b.ul.queue, b.dl.queue, endObserver{ulObserver, dlObserver}))
	atENB.RLC.OnFailure(b.onFailure)
	atUE.RLC.OnFailure(b.onFailure)
	b.dl.sender, b.dl.receiver = atENB, atUE
	b.ul.sender, b.ul.receiver = atUE, atENB
	return b
}

func (n *Network) newDirection(spec traffic.Spec, random rng.Stream, observer metrics.Bearer, member int) *direction {
	d := &direction{}
	d.queue = traffic.Start(n.sim, spec, random, observer, d.onData, d.flowEnded, member)
	observer.Watch(d)
	return d
}

// onFailure follows RLC's indication to RRC that a PDU has reached the limit of retransmissions.
func (b *bearer) onFailure() {
	if !b.reset.Armed() {
		b.reset.Set(b.sim.Now() + resetDelay)
	}
}

// reestablish is ideal: it reaches both ends at once.
func (b *bearer) reestablish() {
	rlc.Reset(&b.dl.sender.RLC, &b.ul.sender.RLC)
	b.dl.sender.Changed()
	b.ul.sender.Changed()
}

func (d *direction) onData() { d.sender.Changed() }

func (d *direction) flowEnded() {
	if d.onFlowEnd != nil {
		d.onFlowEnd()
	}
}

// Pending is counted from the queue and RLC themselves, so that the balance of bytes is a real check.
func (d *direction) Pending() int64 {
	return d.queue.Unsent() + rlc.InFlight(&d.sender.RLC, &d.receiver.RLC)
}

// Unfinished yields the flows that have not ended.
func (d *direction) Unfinished(yield func(traffic.Flow)) { d.queue.Unfinished(yield) }

// endObserver files what one end of a bearer reports under the direction of the data.
type endObserver struct{ sends, receives rlc.Observer }

func (o endObserver) Retransmit(sn int) { o.sends.Retransmit(sn) }
func (o endObserver) Failed()           { o.sends.Failed() }
func (o endObserver) Skipped(sn int)    { o.receives.Skipped(sn) }
