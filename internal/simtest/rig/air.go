package rig

import (
	"netsim/internal/air"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/uci"
	"netsim/internal/tti"
)

// Counter is an air.Observer that only counts.
type Counter struct {
	Of      [air.Events]int
	GivenUp int // downlink blocks
}

// Count adds to Of.
func (c *Counter) Count(e air.Event, _, _, n int) { c.Of[e] += n }

// GaveUp adds to GivenUp.
func (c *Counter) GaveUp(_, _ int, _ uint8, _ int) { c.GivenUp++ }

// Assignment is ignored.
func (*Counter) Assignment(tti.Index, *air.SentAssignment, air.Fate) {}

// Grant is ignored.
func (*Counter) Grant(tti.Index, *air.Grant, air.Fate) {}

// PHICH is ignored.
func (*Counter) PHICH(air.PHICHReading) {}

// PUSCH is ignored.
func (*Counter) PUSCH(*air.PUSCHResult) {}

// Feedback is ignored.
func (*Counter) Feedback(*air.Feedback) {}

// Control is ignored.
func (*Counter) Control(*uci.Message) {}

// Power is ignored.
func (*Counter) Power(_ int, _, _ float64) {}

// Listener is an air.Terminal that monitors every carrier, and hands each DCI to a test.
type Listener struct {
	Assignment func(dci.Assignment, air.PDSCH)
	Grant      func(dci.Grant)
}

// Connected is always true.
func (Listener) Connected() bool { return true }

// Monitors is always true.
func (Listener) Monitors(int, tti.Index) bool { return true }

// OnAssignment calls Assignment.
func (l Listener) OnAssignment(_ tti.Index, a dci.Assignment, p air.PDSCH) { l.Assignment(a, p) }

// OnGrant calls Grant.
func (l Listener) OnGrant(_ tti.Index, g dci.Grant) { l.Grant(g) }
