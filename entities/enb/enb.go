// Package enb is the base station. It knows only its configuration and what it hears over the air.
//
// This package has the order of a subframe and the UE contexts. Below it are the control channels, the downlink
// scheduler and the uplink scheduler. It is wired up by netsim.Run, and has no use on its own.
package enb

import (
	"netsim/entities/enb/internal/control"
	"netsim/entities/enb/internal/dl"
	"netsim/entities/enb/internal/ul"
	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
)

// ENB runs one cell.
type ENB struct {
	config  *enbconfig.Config
	air     *air.ENBSide
	control *control.Channels
	dl      *dl.Scheduler
	ul      *ul.Scheduler

	contexts  []*ueContext // by index
	connected map[rrc.UEID]*ueContext
	reporters [][]*ueContext // by the offset of their periodic CSI

	// Memory for the control information that is being received.
	expected uci.Message
	heard    air.HeardUCI
}

// New returns an eNB that has no UEs yet.
func New(cfg *enbconfig.Config, side *air.ENBSide) *ENB {
	channels := control.New(cfg, side)
	return &ENB{
		config: cfg, air: side, control: channels, dl: dl.New(channels), ul: ul.New(channels, &cfg.Cell.Uplink),
		connected: map[rrc.UEID]*ueContext{}, reporters: make([][]*ueContext, cfg.Cell.CSIPeriod),
	}
}

// Subframe acts on the uplink that has had time to be decoded, and returns what subframe t sends. That is valid until
// the next call.
func (e *ENB) Subframe(t int64) *air.Downlink {
	if n := t - air.DecodingDelay; n >= 0 && e.config.Cell.Timing.HasUL(n) {
		e.receive(t, n)
	}
	e.control.Out.Clear()
	e.dl.Begin(t) // which also settles the UEs that the uplink asks for CSI
	e.ul.Begin(t)

	// The two directions share the PCell's CCEs. Retransmissions come first, and then the directions take turns to lead.
	e.ul.Retransmit()
	e.dl.Retransmit(t)
	// The turn slips with each frame, lest one direction always get the special subframe's few CCEs.
	if uplinkLeads := (t+t/10)%2 == 0; uplinkLeads {
		e.ul.Schedule()
		e.dl.Schedule(t)
	} else {
		e.dl.Schedule(t)
		e.ul.Schedule()
	}
	e.control.AssignDAI(t)
	e.control.LimitBoosts(t)
	return &e.control.Out
}

// InFlight counts the downlink blocks that HARQ holds.
func (e *ENB) InFlight() (blocks int64) {
	for _, c := range e.contexts {
		blocks += int64(c.dl.InFlight())
	}
	return blocks
}
