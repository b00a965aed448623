package network

import (
	"time"

	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/bearer"
	"netsim/internal/mac"
	"netsim/internal/num/rng"
	"netsim/internal/rlc"
	"netsim/metrics"
	"netsim/sim"
	"netsim/traffic"
)

// resetDelay is how long RRC takes to re-establish a bearer that has failed.
const resetDelay = 100 * time.Millisecond

// flow is one direction of a UE's bearer.
type flow struct {
	*traffic.Queue
	metrics.Bearer
	sender, receiver *bearer.End
	reset            *sim.Timer
	sim              *sim.Simulation
	ended            func() // if set, follows the end of each file
}

func rlcProfile(r *configs.RLC) *rlc.Profile {
	return rlc.NewProfile(rlc.Config{
		AM: r.Mode == "am", SNBits: r.SNBits, PollPDU: r.PollPDU, PollBytes: r.PollBytes, MaxRetx: r.MaxRetx, FreeHeader: !r.CountHeaders,
		TReordering: int(air.Subframes(r.TReordering)), TStatusProhibit: int(air.Subframes(r.TStatusProhibit)),
		TPollRetransmit: int(air.Subframes(r.TPollRetransmit)), Framing: mac.Framing,
	})
}

// connect starts a UE's traffic, and its bearer's two ends.
func (n *Network) connect(g *configs.Group, dlObserver, ulObserver metrics.Bearer, member int, address []uint64) (dl, ul *flow) {
	var atENB, atUE *bearer.End
	// This ideal RRC is the only thing that reaches both ends.
	reset := n.sim.NewTimer(air.PhaseTimers, func() {
		rlc.Reset(&atENB.Entity, &atUE.Entity)
		atENB.Changed()
		atUE.Changed()
	})
	start := func(spec traffic.Spec, purpose string, observer metrics.Bearer) *flow {
		f := &flow{Bearer: observer, reset: reset, sim: n.sim}
		f.Queue = traffic.Start(n.sim, spec, rng.New(uint64(n.sc.Seed), purpose, address...), f, func() { f.sender.Changed() }, member)
		observer.Watch(f)
		return f
	}
	dl, ul = start(g.DL, "dl traffic", dlObserver), start(g.UL, "ul traffic", ulObserver)

	atENB = bearer.New(n.sim, rlc.New(n.rlc, dl.Queue, ul.Queue, endObserver{dl, ul}))
	atUE = bearer.New(n.sim, rlc.New(n.rlc, ul.Queue, dl.Queue, endObserver{ul, dl}))
	dl.sender, dl.receiver, ul.sender, ul.receiver = atENB, atUE, atUE, atENB
	return dl, ul
}

func (f *flow) FlowEnded(file traffic.Flow) {
	if f.Bearer.FlowEnded(file); f.ended != nil {
		f.ended()
	}
}

// Pending is counted from the queue and RLC themselves, so that the balance of bytes is a real check.
func (f *flow) Pending() int64 {
	return f.Unsent() + rlc.InFlight(&f.sender.Entity, &f.receiver.Entity)
}

// endObserver files what one end of a bearer reports under the direction of the data.
type endObserver struct{ sends, receives *flow }

func (o endObserver) Retransmit(sn int) { o.sends.Retransmit(sn) }
func (o endObserver) Skipped(sn int)    { o.receives.Skipped(sn) }

func (o endObserver) Failed() {
	f := o.sends
	if f.Failed(); !f.reset.Armed() {
		f.reset.Set(f.sim.Now() + resetDelay)
	}
}
