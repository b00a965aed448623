package enb

import (
	"netsim/internal/air"
	"netsim/internal/bearer"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
)

// client is what the eNB believes about one UE.
type client struct {
	*rrc.UE
	*uci.Codec // the UE's
	links      []link
	rlc        *bearer.End
	heldAt     int64 // the last subframe in which the PUCCH held it back
	backlog    int   // downlink bytes

	loaded        bool // this subframe began with more than a packet waiting
	watched       bool // it is in the downlink's list of that name
	numbered      bool // its assignments can have a DAI or an ARI
	activating    bool // an activation element is in HARQ
	pdcchMarginDB float32
	coverageDB    float32 // the best SINR that its PUCCH can reach
	unreported    uint32  // carriers whose CQI is borrowed from another
	dl            share

	aperiodic aperiodic
	uplinkState
	scells    rrc.Activation
	occasions [32]*occasion // by subframe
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
	e.clients, e.dl.uneven = append(e.clients, c), e.dl.uneven || cfg.Activated < len(e.carriers)
	if cfg.CSI.Period > 0 {
		e.reporters[cfg.CSI.Offset] = append(e.reporters[cfg.CSI.Offset], c)
	}
}

// forget leaves the eNB knowing nothing of a UE's channel or past.
func (e *ENB) forget(c *client) {
	for i := range c.links {
		l := &c.links[i]
		l.assignedAt, l.subbandsAt, l.offset = -1, -subbandLife, outerLoop{}
		e.setCQI(c, i, &air.Report{}, false)
	}
	e.dl.reports.remove(c)
	c.scells, c.unreported, c.aperiodic = e.air.NewActivation(c.UE), 1<<c.Activated-1, aperiodic{}
	e.dl.reports.add(c)
	c.pdcchMarginDB, c.offset, c.sounding = 0, outerLoop{}, sounding{}
	e.dl.forget(&c.dl)
	if e.ul.forget(&c.ul); c.ul.queued {
		e.ul.enter(c)
	}
	c.setBudget(e.air.Budget(c.ID))
}

// Connect gives a place in the cell to a new UE, whose set-up has brought one wideband report.
func (e *ENB) Connect(ue int, r air.Report) {
	e.forget(e.clients[ue])
	e.report(e.clients[ue], e.air.Now(), &r, false)
}
