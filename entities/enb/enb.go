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
	"netsim/internal/vector"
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
	ackStep  outerLoop

	expected uci.Message
	heard    uci.Heard
}

// client is what the eNB believes about one UE.
type client struct {
	*rrc.UE
	*uci.Codec // the UE's
	links      []link
	rlc        *bearer.End
	heldAt     int64 // the last subframe in which the PUCCH held it back
	backlog    int   // downlink bytes

	loaded        bool // this subframe began with more than a packet waiting
	watched       bool
	numbered      bool // its assignments can have a DAI or an ARI
	activating    bool // an activation element is in HARQ
	pdcchMarginDB float32
	coverageDB    float32 // the best SINR that its PUCCH can reach
	unreported    uint32  // carriers whose CQI is borrowed from another
	dl            share

	aperiodic aperiodic
	joined    int64 // how many joined the downlink's queue before it last did
	uplinkState
	scells    rrc.Activation
	occasions [32]*occasion // by subframe
}

// New returns an eNB whose UEs' bearers are ends, in the order of the cell's configuration.
func New(cell *air.Cell, ends []*bearer.End) *ENB {
	e := &ENB{
		air: cell, sc: cell.Scenario, cfg: cell.Config, timing: cell.Config.Timing, scheduler: sched.ByName(cell.Scenario.Scheduler),
		reporters: make([][]*client, cell.Config.CSIPeriod), carriers: make([]carrier, len(cell.Config.Carriers)),
	}
	room, target := vector.Padded(len(ends)), e.sc.Radio.BLERTarget
	e.ackStep = outerLoop(nackStepDB * target / (1 - target))
	e.dl = downlink{
		queue: queue{averages: make([]float64, room)}, weights: make([]float32, room), scellsSleep: e.sc.SCells.DeactivationTimer.Or(0) > 0,
	}
	e.ul = newUplink(cell.AMC.Uplink(), room)
	for i := range e.carriers {
		k := &e.carriers[i]
		k.index, k.Carrier, k.processes = i, &e.cfg.Carriers[i], 1<<e.timing.DLProcesses(i)-1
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
	c := &client{
		UE: cfg, Codec: cfg.Codec, rlc: end, heldAt: -1, links: make([]link, cfg.Activated),
		numbered: cfg.DAIBits() > 0 || cfg.Activated > 1,
	}
	for i := range c.links {
		c.links[i].needs = e.pdcchNeeds(cfg.AssignmentBits[i])
	}
	c.dl.client, c.ul.client, c.grantNeeds = c, c, e.pdcchNeeds(cfg.GrantBits)
	e.forget(c)
	end.Wake = func() { e.noteBacklog(c) }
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
		e.setCQI(c, i, &air.Report{}, false)
	}
	e.dl.reports.remove(c)
	c.scells, c.unreported, c.aperiodic = e.air.NewActivation(c.UE), 1<<c.Activated-1, aperiodic{}
	e.dl.reports.add(c)
	c.pdcchMarginDB, c.offset, c.sounding = 0, 0, sounding{}
	e.dl.forget(&c.dl)
	if e.ul.forget(&c.ul); c.ul.queued {
		e.ul.soundAt[c.ul.place] = 0
	}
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

// outerLoop is an offset in dB on a link's SINR estimate, which settles where first transmissions
// fail at the target rate.
type outerLoop float32

const nackStepDB = 0.5

func (e *ENB) steer(o *outerLoop, ack bool) {
	const lowest, highest = -15, 3
	if ack {
		*o = outerLoop(min(float32(*o+e.ackStep), highest))
	} else {
		*o = outerLoop(max(float32(*o-nackStepDB), lowest))
	}
}

// carrier is the scheduler's view of one carrier.
type carrier struct {
	*rrc.Carrier
	index     int
	ladders   [10]*amc.Ladder
	repeats   []repeat // waiting, oldest first
	ranking   ranking
	processes uint16    // all of a UE's, as a mask
	stalled   []*client // those whose link says so

	// The rest is for the subframe that is being scheduled.
	openAt   int64 // 1 + its number
	place    int   // in the frame
	dataREs  int   // of a PRB
	feedback int64 // the subframe that answers it
	ladder   *amc.Ladder
	topLevel int // the highest aggregation level that fits and has candidates, as its logarithm
	region   region
	free     uint32    // RBGs
	repeated []*client // those that have a retransmission
}

// open makes all of subframe t's resources free, the first time that it is called for t.
func (e *ENB) open(k *carrier, t int64) {
	if k.openAt == t+1 {
		return
	}
	k.openAt, k.place, k.free, k.feedback = t+1, int(t%10), 1<<k.RBGs-1, e.timing.Feedback(k.index, t)
	grid := &k.Subframes[k.place]
	k.dataREs, k.ladder, k.topLevel = grid.DataREs, k.ladders[k.place], aggregations-1
	for k.topLevel >= 0 && (e.cfg.Candidates[k.topLevel] == 0 || 1<<k.topLevel > grid.CCEs) {
		k.topLevel--
	}
	k.region.Reset(grid.CCEs)
	k.repeated = k.repeated[:0]
}
