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
	"netsim/internal/radio/amc"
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
	dl, ul    queue
	out       air.Downlink

	control  controlTables
	agenda   [32]agenda // by uplink subframe
	spare    []*occasion
	numbered []*occasion // those that gained a DCI in this subframe
	ranking  ranking
	uplink   uplink

	expected uci.Message
	heard    uci.Heard
}

// client is what the eNB believes about one UE.
type client struct {
	// What the schedulers read of every waiting UE in every subframe comes first, in few cache lines.
	dl      share
	backlog int   // downlink bytes
	busyAt  int64 // the last subframe that began with more than a packet waiting
	heldAt  int64 // the last subframe in which the PUCCH held it back
	links   []link
	scells  rrc.Activation
	ul      share
	uplinkState
	aperiodic aperiodic

	*rrc.UE
	rlc *bearer.End

	activating    bool   // an activation element is in HARQ
	unreported    uint32 // carriers whose CQI is borrowed from another
	pdcchMarginDB float32
	coverageDB    float32 // the best SINR that its PUCCH can reach
	occasions     [32]*occasion
}

// New returns an eNB whose UEs' bearers are ends, in the order of the cell's configuration.
func New(cell *air.Cell, ends []*bearer.End) *ENB {
	e := &ENB{
		air: cell, sc: cell.Scenario, cfg: cell.Config, timing: cell.Config.Timing, scheduler: sched.ByName(cell.Scenario.Scheduler),
		reporters: make([][]*client, cell.Config.CSIPeriod), carriers: make([]carrier, len(cell.Config.Carriers)),
	}
	e.dl.of, e.ul.of = func(c *client) *share { return &c.dl }, func(c *client) *share { return &c.ul }
	e.uplink.ladder = cell.AMC.Uplink()
	for i := range e.carriers {
		k := &e.carriers[i]
		k.index, k.Carrier = i, &e.cfg.Carriers[i]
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

func (e *ENB) addClient(cfg *rrc.UE, end *bearer.End) {
	c := &client{UE: cfg, rlc: end, busyAt: -1, heldAt: -1, links: make([]link, cfg.Activated)}
	e.forget(c)
	end.Wake = func() {
		if c.backlog = end.Backlog(); !c.dl.queued && (c.backlog > 0 || end.Stalled()) {
			e.dl.join(c)
		}
	}
	e.clients = append(e.clients, c)
	if cfg.CSI.Period > 0 {
		e.reporters[cfg.CSI.Offset] = append(e.reporters[cfg.CSI.Offset], c)
	}
}

// forget leaves the eNB knowing nothing of a UE's channel or past.
func (e *ENB) forget(c *client) {
	for i := range c.links {
		l := &c.links[i]
		l.assignedAt, l.subbandsAt, l.offset = -1, -subbandLife, 0
		l.setCQI(e.air.AMC, &air.Report{}, false)
	}
	c.scells, c.unreported, c.aperiodic = e.air.NewActivation(c.UE), 1<<c.Activated-1, aperiodic{}
	c.pdcchMarginDB, c.offset, c.soundedAt, c.dl.average, c.ul.average = 0, 0, 0, 0, 0
	c.setBudget(e.air.Budget(c.ID))
}

// Connect gives a place in the cell to a new UE, whose set-up has brought one wideband report.
func (e *ENB) Connect(ue int, r air.Report) {
	e.forget(e.clients[ue])
	e.report(e.clients[ue], e.air.Now(), &r, false)
}

// Subframe acts on the uplink that has had time to be decoded, and returns what subframe t sends.
func (e *ENB) Subframe(t int64) *air.Downlink {
	if n := t - air.Processing; n >= 0 && e.timing.HasUL(n) {
		e.hear(n, t)
	}
	e.out.Assignments, e.out.Grants, e.out.Indicators = e.out.Assignments[:0], e.out.Grants[:0], e.out.Indicators[:0]
	e.refreshDownlink(t)
	e.carriers[0].open(t)

	// The directions share the PCell's CCEs. Repeats come first, and then the two take turns to lead.
	delays := e.timing.Controls(t)
	for i, k := range delays {
		e.answerUplink(t, t+int64(k), &e.uplink.bands[i])
	}
	e.retransmit(t)
	// The turn slips with each frame, lest one direction always get the special subframe's few CCEs.
	uplinkLeads := (t+t/10)%2 == 0
	if !uplinkLeads {
		e.scheduleDownlink(t)
	}
	for i, k := range delays {
		e.scheduleUplink(t, t+int64(k), &e.uplink.bands[i])
	}
	if uplinkLeads {
		e.scheduleDownlink(t)
	}
	e.number(t)
	return &e.out
}

// outerLoop is an offset in dB on a link's SINR estimate, which settles where first transmissions
// fail at the target rate.
type outerLoop float32

func (o *outerLoop) update(ack bool, target float64) {
	const stepDB, lowest, highest = 0.5, -15, 3
	if ack {
		*o = min(*o+outerLoop(stepDB*target/(1-target)), highest)
	} else {
		*o = max(*o-stepDB, lowest)
	}
}

// carrier is the scheduler's view of one carrier.
type carrier struct {
	*rrc.Carrier
	index   int
	ladders [10]*amc.Ladder
	repeats []repeat // waiting, oldest first

	openAt int64 // 1 + the subframe of the next two
	region region
	free   uint32 // RBGs
}

// open makes all of subframe t's resources free, the first time that it is called for t.
func (k *carrier) open(t int64) {
	if k.openAt != t+1 {
		k.openAt, k.free = t+1, 1<<k.RBGs-1
		k.region.Reset(k.Subframes[t%10].CCEs)
	}
}
