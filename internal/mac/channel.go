package mac

import (
	"netsim/internal/rlc"
	"netsim/internal/tti"
)

// LogicalChannel is one end of a bearer: an RLC entity whose timers expire by themselves.
type LogicalChannel struct {
	RLC rlc.Entity

	backlog  int       // the entity's, as of its last change
	timerDue tti.Index // when timer fires
	timer    tti.Timer
	clock    tti.Clock
	mux      *Mux
}

// NewLogicalChannel takes over an entity that has not been used.
func NewLogicalChannel(clock tti.Clock, entity *rlc.Entity) *LogicalChannel {
	c := &LogicalChannel{RLC: *entity, timerDue: tti.Never, clock: clock}
	c.timer = clock.NewTimer(tti.PhaseTimers, c.expire)
	return c
}

// Changed must follow the arrival of data, and any call that changes RLC from outside this package.
func (c *LogicalChannel) Changed() {
	c.backlog = c.RLC.Backlog()
	c.setTimer()
	c.mux.OnChange()
}

func (c *LogicalChannel) expire() {
	c.timerDue = tti.Never
	c.RLC.Expire(c.clock.Now())
	c.Changed()
}

func (c *LogicalChannel) fill(t tti.Index, bytes int, p *rlc.Payload) {
	c.RLC.Fill(t, bytes, p)
	c.backlog = c.RLC.Backlog()
	c.setTimer()
}

func (c *LogicalChannel) receive(t tti.Index, p *rlc.Payload) {
	changed := c.RLC.Receive(t, p)
	if changed {
		c.Changed()
	} else {
		c.setTimer()
	}
}

// setTimer only ever brings the timer forward: one that fires early finds nothing to do.
func (c *LogicalChannel) setTimer() {
	if deadline := c.RLC.Deadline(); deadline < c.timerDue {
		c.timerDue = deadline
		c.timer.Set(max(deadline, c.clock.Now()))
	}
}
