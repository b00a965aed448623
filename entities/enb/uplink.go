package enb

import (
	"netsim/internal/air"
	"netsim/internal/lte/tbs"
	"netsim/internal/radio/amc"
)

// uplink is the state of the uplink scheduler.
type uplink struct {
	queue
	rates     []float32 // of each member's sounding, by place
	soundings soundingPlan
	drained   []*client // members that may have no data left
	asking    []*client // those that may have an SR unanswered, oldest first

	ladder     *amc.Ladder
	keptOut    bool            // under the equal split, the UE that had had least got nothing last time
	mostPRBs   int64           // of any UE, under the equal split
	bands      [2]band         // tdd0 steers two uplink subframes at once
	unanswered [8][]*ulProcess // by process

	pinned, loose []*ulProcess // scratch
	picked        []*client    // scratch
}

// uplinkState is what the eNB believes about one UE's uplink.
type uplinkState struct {
	demand
	busy    uint8 // HARQ processes
	refused bool  // there was no room for its last grant
	offset  outerLoop

	budget     air.Budget
	grantNeeds *pdcchNeeds
	processes  []ulProcess // made on first use
	ul         share
	sounding   sounding
	prbs       int64 // had under the equal split
}

// scheduleUplink hands out what repeats have left of uplink subframe u. Small grants for SRs and CSI
// go first, unless they may be what kept the winner out last time.
func (e *ENB) scheduleUplink(t, u int64, b *band) {
	const patience = 4 // refusals, after which the control region is as good as full
	const usual = 4    // UEs to a subframe, which sets the fair share
	left := e.gatherBidders(t, b)
	if e.sc.ULSplit == "equal" {
		if e.ul.keptOut {
			e.splitEqually(t, u, b)
			e.grantReports(t, u, b, nil)
		} else {
			e.grantReports(t, u, b, nil)
			e.splitEqually(t, u, b)
		}
		return
	}
	leader := e.ul.takeBest()
	serve := func(c *client) bool {
		c.refused = !e.grantData(t, u, b, c, c.need, b.free/min(max(1, left), usual))
		return !c.refused
	}
	if leader != nil && leader.refused {
		serve(leader)
	}
	refused := 0
	for _, c := range e.ul.asking {
		if e.ul.competes(&c.ul) && refused < patience {
			e.ul.exclude(&c.ul)
			if !e.grantData(t, u, b, c, min(c.need, requestBytes), 0) {
				refused++
			}
		}
	}
	e.grantReports(t, u, b, leader)
	refused = 0
	for c := leader; c != nil && refused < patience; c, left = e.ul.takeBest(), left-1 {
		if c.idle(u, b) && !serve(c) {
			refused++
		}
		if b.widest == 0 {
			break
		}
	}
}

// idle reports whether nothing has been ordered of the UE for subframe u, and its process is free.
func (c *client) idle(u int64, b *band) bool {
	o := c.occasions[u&31]
	return c.busy>>(b.process&7)&1 == 0 && (o == nil || o.listen.PRBs == 0)
}

// grantData orders a new block for up to so many bytes, and reports whether there was room.
func (e *ENB) grantData(t, u int64, b *band, c *client, bytes, fair int) bool {
	widest, load := b.widest, e.controlLoad(c, u)
	least := e.legalWidth(max(1, load.prbs()))
	if widest < least {
		return false
	}
	g := air.Grant{Subframe: u}
	for prbs := e.width(c, bytes, load, least, widest, fair); g.Bits < smallestBlock && prbs <= widest; prbs = tbs.PUSCHWidthUp(prbs + 1) {
		g.Allocation, _ = b.fit(prbs)
		e.adaptGrant(t, c, &g, load)
	}
	return (g.Bits >= smallestBlock || widest == e.air.PUSCHBand().PRBs) && e.grantBlock(t, c, b, &g)
}

// grantBlock starts a HARQ process, if the grant finds room on the PDCCH.
func (e *ENB) grantBlock(t int64, c *client, b *band, g *air.Grant) bool {
	if c.processes == nil {
		c.processes = make([]ulProcess, e.timing.ULProcesses())
	}
	e.ensureUseful(g)
	p := &c.processes[b.process]
	g.NDI = !p.ndi
	phich, ok := e.grant(c, b, g, noPHICH)
	if !ok {
		return false
	}
	if c.supply(g.Bits); c.need == 0 {
		e.ul.drained = append(e.ul.drained, c)
	}
	c.busy |= 1 << (b.process & 7)
	p.client, p.Format, p.ndi, p.granted, p.phich = c, g.Format, g.NDI, c.granted, phich
	p.state, p.heard, p.count, p.regrants = decoded, false, 0, 0
	p.buffer.Empty()
	e.await(g.Subframe, b, p)
	e.request(t, c, g)
	e.ul.serve(&c.ul, g.Bits, g.PRBs*amc.PUSCHREs)
	return true
}
