package enb

import (
	"netsim/internal/air"
	"netsim/internal/lte/tbs"
	"netsim/internal/radio/amc"
	"netsim/internal/vector"
)

// uplink is the state of the uplink scheduler.
type uplink struct {
	ladder     *amc.Ladder
	keptOut    bool            // under the equal split, the UE that had had least got nothing last time
	mostPRBs   int64           // of any UE, under the equal split
	bands      [2]band         // tdd0 steers two uplink subframes at once
	unanswered [8][]*ulProcess // by process

	pinned, loose []*ulProcess // scratch
	bidders       []bidder
	metrics       []float32 // of each bidder
}

// bidder is a UE that competes for new uplink data in one subframe.
type bidder struct {
	client *client
	place  int // among the UEs that have data
}

// uplinkState is what the eNB believes about one UE's uplink.
type uplinkState struct {
	soundedAt  int64 // 1 + the subframe of the next two
	sounded    float32
	efficiency float32
	busy       uint8 // HARQ processes
	refused    bool  // there was no room for its last grant
	offset     outerLoop
	demand

	budget    air.Budget
	processes []ulProcess // made on first use
	prbs      int64       // had under the equal split
}

// scheduleUplink hands out what repeats have left of uplink subframe u. Small grants for SRs and CSI
// go first, unless they may be what kept the winner out last time.
func (e *ENB) scheduleUplink(t, u int64, b *band) {
	const patience = 4 // refusals, after which the control region is as good as full
	const usual = 4    // UEs to a subframe, which sets the fair share
	e.gatherBidders(t, u)
	if e.sc.ULSplit == "equal" {
		if e.uplink.keptOut {
			e.splitEqually(t, u, b)
			e.grantReports(t, u, b, nil)
		} else {
			e.grantReports(t, u, b, nil)
			e.splitEqually(t, u, b)
		}
		return
	}
	leader := e.takeBest()
	left := len(e.uplink.bidders) + 1
	serve := func(c *client) bool {
		_, free := b.largest()
		c.refused = !e.grantData(t, u, b, c, c.need, free/min(max(1, left), usual))
		return !c.refused
	}
	if leader != nil && leader.refused {
		serve(leader)
	}
	refused := 0
	for i := range e.uplink.bidders {
		if bid := &e.uplink.bidders[i]; bid.client.asked && refused < patience {
			if e.uplink.metrics[i] = -1; !e.grantData(t, u, b, bid.client, min(bid.client.need, requestBytes), 0) {
				refused++
			}
		}
	}
	e.grantReports(t, u, b, leader)
	refused = 0
	for c := leader; c != nil && refused < patience; c, left = e.takeBest(), left-1 {
		if e.idle(c, u) && !serve(c) {
			refused++
		}
		if widest, _ := b.largest(); widest == 0 {
			break
		}
	}
}

// idle reports whether nothing has been ordered of the UE for subframe u, and its process is free.
func (e *ENB) idle(c *client, u int64) bool {
	o := c.occasions[u&31]
	return (o == nil || o.listen.PRBs == 0) && c.busy>>e.timing.ULProcess(u)&1 == 0
}

func (e *ENB) gatherBidders(t, u int64) {
	const soundingPeriod = 10
	kept, id := e.ul.members[:0], e.timing.ULProcess(u)
	bidders, metrics := e.uplink.bidders[:0], e.uplink.metrics[:0]
	for _, c := range e.ul.members {
		if c.need == 0 {
			c.ul.queued, c.asked = false, false
			continue
		}
		kept = append(kept, c)
		if c.busy>>id&1 == 1 {
			continue
		}
		if c.soundedAt == 0 || t >= c.soundedAt+soundingPeriod-1 {
			c.soundedAt, c.sounded = t+1, e.air.Sound(c.ID, t-air.Processing, e.air.PUSCHBand(), 1)
			c.efficiency = e.air.AMC.Efficiency(e.air.AMC.CQI(c.sounded))
		}
		e.ul.age(&c.ul, t, e.scheduler)
		metric := c.ul.weight
		if e.scheduler.ByRate {
			metric *= c.efficiency
		}
		bidders, metrics = append(bidders, bidder{c, len(kept) - 1}), append(metrics, metric)
	}
	e.ul.members, e.uplink.bidders, e.uplink.metrics = kept, bidders, metrics
}

// takeBest removes the best bidder from the list.
func (e *ENB) takeBest() *client {
	bidders, metrics := e.uplink.bidders, e.uplink.metrics
	best, equals := vector.Top(metrics)
	if equals == 0 {
		return nil
	}
	for i := best + 1; equals > 1; i++ {
		if metrics[i] == metrics[best] {
			if equals--; bidders[i].client.ul.turn < bidders[best].client.ul.turn {
				best = i
			}
		}
	}
	c, last := bidders[best].client, len(bidders)-1
	bidders[best], metrics[best] = bidders[last], metrics[last]
	e.uplink.bidders, e.uplink.metrics = bidders[:last], metrics[:last]
	return c
}

// grantData orders a new block for up to so many bytes, and reports whether there was room.
func (e *ENB) grantData(t, u int64, b *band, c *client, bytes, fair int) bool {
	widest, _ := b.largest()
	load := e.controlLoad(c, t, u)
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
	id := e.timing.ULProcess(g.Subframe)
	p := &c.processes[id]
	g.NDI = !p.ndi
	phich, ok := e.grant(t, c, b, g, noPHICH)
	if !ok {
		return false
	}
	c.supply(g.Bits)
	c.busy |= 1 << id
	*p = ulProcess{client: c, Format: g.Format, ndi: g.NDI, granted: c.granted, phich: phich}
	e.await(g.Subframe, b, p)
	e.request(t, c, g)
	e.ul.serve(&c.ul, g.Bits, e.scheduler)
	e.ul.charge(&c.ul, g.PRBs*amc.PUSCHREs)
	return true
}
