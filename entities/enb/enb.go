// Package enb is the base station. It knows only its configuration and what it hears over the air.
//
// The package is wired up by netsim.Run and has no use on its own.
package enb

import (
	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/bearer"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/sched"
	"netsim/internal/lte/uci"
	"netsim/internal/num/vector"
)

// ENB runs one cell.
type ENB struct {
	air       *air.Cell
	sc        *configs.Scenario
	cfg       *rrc.Cell
	timing    *frame.Timing
	scheduler *sched.Scheduler

	clients   []*client
	reporters [][]*client // by the offset of their periodic CSI
	carriers  []carrier
	dl        downlink
	ul        uplink
	out       air.Downlink

	control  controlTables
	agenda   [32]agenda // by uplink subframe
	spare    []*occasion
	numbered []*occasion // those that gained a DCI in this subframe
	ackStep  float32     // of the outer loops

	expected uci.Message
	heard    uci.Heard
}

// New returns an eNB whose UEs' bearers are ends, in the order of the cell's configuration.
func New(cell *air.Cell, ends []*bearer.End) *ENB {
	e := &ENB{
		air: cell, sc: cell.Scenario, cfg: cell.Config, timing: cell.Config.Timing, scheduler: sched.ByName(cell.Scenario.Scheduler),
		reporters: make([][]*client, cell.Config.CSIPeriod), carriers: make([]carrier, len(cell.Config.Carriers)),
	}
	room := vector.Padded(len(ends))
	e.ackStep = ackStep(e.sc.Radio.BLERTarget)
	e.dl = downlink{queue: newQueue(room), uneven: e.sc.SCells.DeactivationTimer.Or(0) > 0}
	e.ul = uplink{queue: newQueue(room), rates: make([]float32, room), ladder: cell.AMC.Uplink()}
	for i := range e.carriers {
		k := &e.carriers[i]
		k.index, k.Carrier, k.processes = i, &e.cfg.Carriers[i], 1<<e.timing.DLProcesses(i)-1
		k.stale = make([]uint64, room/64+1)
		for t, s := range k.Subframes {
			if s.DataREs > 0 {
				k.ladders[t] = cell.AMC.Downlink(s.DataREs, s.Special)
			}
		}
	}
	for i := range e.agenda {
		e.agenda[i].taken = make([]bool, e.cfg.PUCCH.Resources)
	}
	for id, end := range ends {
		e.addClient(&e.cfg.UEs[id], end)
	}
	return e
}

// Subframe acts on the uplink that has had time to be decoded, and returns what subframe t sends.
func (e *ENB) Subframe(t int64) *air.Downlink {
	if n := t - air.Processing; n >= 0 && e.timing.HasUL(n) {
		e.hear(n, t)
	}
	e.out.Assignments, e.out.Grants, e.out.Indicators = e.out.Assignments[:0], e.out.Grants[:0], e.out.Indicators[:0]
	e.refreshDownlink(t)
	e.open(&e.carriers[0], t)

	// The directions share the PCell's CCEs. Repeats come first, and then the two take turns to lead.
	delays := e.timing.Controls(t)
	for i, k := range delays {
		e.answerUplink(t+int64(k), &e.ul.bands[i])
	}
	e.retransmit(t)
	// The turn slips with each frame, lest one direction always get the special subframe's few CCEs.
	uplinkLeads := (t+t/10)%2 == 0
	if !uplinkLeads {
		e.scheduleDownlink(t)
	}
	for i, k := range delays {
		e.scheduleUplink(t, t+int64(k), &e.ul.bands[i])
	}
	if uplinkLeads {
		e.scheduleDownlink(t)
	}
	e.number(t)
	return &e.out
}
