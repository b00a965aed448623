// Package bearer runs one end of an RLC bearer on the simulation's clock.
package bearer

import (
	"math"

	"netsim/internal/air"
	"netsim/internal/rlc"
	"netsim/sim"
)

// End is an RLC entity whose timers expire by themselves.
type End struct {
	due     int64
	backlog int
	rlc.Entity
	// Wake is called when the entity may have gained something to send.
	Wake func()

	sim   *sim.Simulation
	timer *sim.Timer
}

// New takes over an entity that has not been used.
func New(s *sim.Simulation, e *rlc.Entity) *End {
	b := &End{Entity: *e, sim: s, due: math.MaxInt64}
	b.timer = s.NewTimer(air.PhaseTimers, func() {
		b.due = math.MaxInt64
		b.Expire(air.Subframes(s.Now()))
		b.Changed()
	})
	return b
}

// Backlog is the entity's, as of its last change.
func (b *End) Backlog() int { return b.backlog }

// Send fills a block of size bytes.
func (b *End) Send(t int64, size int, block *air.Block) {
	block.Renew()
	b.Fill(t, max(0, size), &block.RLC)
	b.backlog = b.Entity.Backlog()
	b.arm()
}

// Take hands over a block that was decoded.
func (b *End) Take(t int64, block *air.Block) {
	if b.Receive(t, &block.RLC) {
		b.Changed()
	} else {
		b.arm()
	}
}

// Changed must follow any other call that changes the entity, and the arrival of data.
func (b *End) Changed() {
	b.backlog = b.Entity.Backlog()
	b.arm()
	b.Wake()
}

// arm only ever brings the timer forward: one that fires early finds nothing to do.
func (b *End) arm() {
	if deadline := b.Deadline(); deadline < b.due {
		b.due = deadline
		b.timer.Set(max(air.Start(deadline), b.sim.Now()))
	}
}
