package enb

import (
	"math"

	"netsim/internal/air"
	"netsim/internal/fmath"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/tbs"
	"netsim/internal/radio/amc"
)

// uplink is the state of the uplink scheduler.
type uplink struct {
	ladder     *amc.Ladder
	leads      bool
	turn       int             // of the equal split
	bands      [2]band         // tdd0 steers two uplink subframes at once
	unanswered [8][]*ulProcess // by process

	pinned, loose []*ulProcess // scratch
	bidders       []bidder
}

// bidder is a UE that competes for new uplink data in one subframe.
type bidder struct {
	client *client
	metric float32
}

// uplinkState is what the eNB believes about one UE's uplink.
type uplinkState struct {
	budget    air.Budget
	offset    outerLoop
	processes []ulProcess // made on first use

	need       int   // bytes believed to wait, beyond those granted
	granted    int64 // bytes, ever
	reportedAt int64 // granted, as of the block that brought the newest BSR
	asked      bool  // an SR is unanswered

	soundedAt  int64 // 1 + the subframe of the next two
	sounded    float32
	efficiency float32
}

func (c *client) setBudget(b air.Budget) {
	const fadingMarginDB = 5 // of four independent branches, at 1% errors
	c.budget, c.coverageDB = b, fmath.FastDB(b.Limit)
	if b.Pinned {
		c.coverageDB = fmath.FastDB(b.Target)
	}
	if b.Fades {
		c.coverageDB -= fadingMarginDB
	}
}

// meanSINR falls once the width takes the UE to its power limit.
func (c *client) meanSINR(prbs int) float32 {
	return fmath.Least(c.budget.Target, c.budget.Limit/float32(prbs))
}

// requestBytes is what an SR is granted: a BSR and a usual status report.
const requestBytes = 64

func (e *ENB) schedulingRequest(c *client) {
	c.asked = true
	e.expectMore(c, max(0, requestBytes-c.need))
}

func (e *ENB) expectMore(c *client, bytes int) {
	if c.need += bytes; c.need > 0 {
		e.ul.join(c)
	}
}

// bufferStatus takes a BSR, less what has been granted since its block was.
func (e *ENB) bufferStatus(c *client, p *ulProcess, bsr int) {
	if bsr != air.NoBSR && p.granted > c.reportedAt && (bsr > 0 || !c.asked) {
		c.reportedAt, c.need = p.granted, 0
		e.expectMore(c, max(0, bsr-int(c.granted-p.granted)))
	}
}

// scheduleUplink hands out what repeats have left of uplink subframe u. Small grants for SRs and CSI
// go first, except to the UE that is about to win anyway.
func (e *ENB) scheduleUplink(t, u int64, b *band) {
	const patience = 4 // refusals, after which the control region is as good as full
	const usual = 4    // UEs to a subframe, which sets the fair share
	e.gatherBidders(t, u)
	if e.sc.ULSplit == "equal" {
		e.grantReports(t, u, b, nil)
		e.splitEqually(t, u, b)
		return
	}
	leader := e.takeBest()
	refused := 0
	for i := range e.uplink.bidders {
		if bid := &e.uplink.bidders[i]; bid.client.asked && refused < patience {
			if bid.metric = -1; !e.grantData(t, u, b, bid.client, min(bid.client.need, requestBytes), 0) {
				refused++
			}
		}
	}
	e.grantReports(t, u, b, leader)
	refused = 0
	for c, left := leader, len(e.uplink.bidders)+1; c != nil && refused < patience; c, left = e.takeBest(), left-1 {
		if _, free := b.largest(); e.idle(c, u) && !e.grantData(t, u, b, c, c.need, free/min(max(1, left), usual)) {
			refused++
		}
		if widest, _ := b.largest(); widest == 0 {
			break
		}
	}
}

// splitEqually gives every UE with data the same run of PRBs in every subframe, if no repeat lies on
// it. Like the calibration of TR 36.814, it ignores the rule on widths. Too many UEs take turns.
func (e *ENB) splitEqually(t, u int64, b *band) {
	const narrowest = 2 // PRBs that hold a header and a byte at the lowest MCS
	all, members := e.air.PUSCHBand(), e.ul.members
	parts := min(len(members), max(1, all.PRBs/narrowest))
	if parts < len(members) {
		e.uplink.turn += parts
	}
	for i := range parts {
		c, first := members[(e.uplink.turn+i)%len(members)], i*all.PRBs/parts
		g := air.Grant{Subframe: u}
		if g.Allocation = b.within(air.Allocation{First: all.First + first, PRBs: (i+1)*all.PRBs/parts - first}); g.PRBs > 0 && e.idle(c, u) {
			e.adaptGrant(t, c, &g)
			e.grantBlock(t, c, b, &g)
		}
	}
}

// idle reports whether nothing has been ordered of the UE for subframe u, and its process is free.
func (e *ENB) idle(c *client, u int64) bool {
	o := c.occasions[u&31]
	return (o == nil || o.listen.PRBs == 0) && (c.processes == nil || !c.processes[e.timing.ULProcess(u)].busy)
}

func (e *ENB) gatherBidders(t, u int64) {
	const soundingPeriod = 10
	kept, id := e.ul.members[:0], e.timing.ULProcess(u)
	e.uplink.bidders = e.uplink.bidders[:0]
	for _, c := range e.ul.members {
		if c.need == 0 {
			c.ul.queued, c.asked = false, false
			continue
		}
		kept = append(kept, c)
		if c.processes != nil && c.processes[id].busy {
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
		e.uplink.bidders = append(e.uplink.bidders, bidder{c, metric})
	}
	e.ul.members = kept
}

// takeBest removes the best bidder from the list.
func (e *ENB) takeBest() *client {
	bidders, best := e.uplink.bidders, -1
	var top float32
	for i := range bidders {
		if m := bidders[i].metric; m >= top && (best < 0 || m > top || bidders[i].client.ul.turn < bidders[best].client.ul.turn) {
			best, top = i, m
		}
	}
	if best < 0 {
		return nil
	}
	c := bidders[best].client
	bidders[best], e.uplink.bidders = bidders[len(bidders)-1], bidders[:len(bidders)-1]
	return c
}

// grantReports sends CSI-only grants for the longest overdue. A UE with uplink data gets one
// interval's grace, since its next grant will carry the request for less.
func (e *ENB) grantReports(t, u int64, b *band, leader *client) {
	const perSubframe = 2
	for range perSubframe {
		var oldest *client
		for _, c := range e.dl.members {
			if (oldest == nil || c.aperiodic.due < oldest.aperiodic.due) && c != leader &&
				e.wantsCSI(c, t, int64(min(c.need, 1))) && e.idle(c, u) {
				oldest = c
			}
		}
		if oldest == nil {
			return
		}
		prbs := min(tbs.PUSCHWidthUp(oldest.aperiodic.prbs+e.feedbackPRBs(oldest, t, u)), tbs.PUSCHWidth(e.air.PUSCHBand().PRBs))
		a, ok := b.fit(prbs)
		g := air.Grant{Format: air.Format{Allocation: a, MCS: amc.MCS{Qm: 2}}, Subframe: u, Request: oldest.nextRequest()}
		if ok {
			_, ok = e.grant(t, oldest, b, &g)
		}
		if !ok {
			return
		}
		e.listen(oldest, u, b, g.Format, nil)
		e.request(t, oldest, &g)
	}
}

func (e *ENB) request(t int64, c *client, g *air.Grant) {
	if g.Request.Carriers > 0 {
		c.occasions[g.Subframe&31].request = g.Request
		c.requested(t, g.Request)
	}
}

// feedbackBits is the most HARQ-ACK that may come with a PUSCH in subframe u.
func (e *ENB) feedbackBits(c *client, t, u int64) int {
	count := 0
	if o := c.occasions[u&31]; o != nil {
		count = len(o.DCIs)
	}
	if c.busyAt == t {
		count = c.MaxDCIs(u)
	}
	if count == 0 {
		return 0
	}
	return c.ACKBits(u, count)
}

// feedbackPRBs is the width that carries that much at rate 1/3, beyond what any PUSCH does.
func (e *ENB) feedbackPRBs(c *client, t, u int64) int {
	bits := e.feedbackBits(c, t, u)
	if bits <= pucch.Format3Bits {
		return 0
	}
	return (3*(bits+pucch.CRCBits) + 2*air.MaxACKSymbols - 1) / (2 * air.MaxACKSymbols)
}

// width is the fewest PRBs for so many bytes, within what is free and what the UE has power for.
// Up to a fair share of the band it may spread its power thinner than power control would.
func (e *ENB) width(c *client, bytes, least, widest, fair int) int {
	const thinnest = 1 // linear SINR
	powered := max(c.budget.Limit/c.budget.Target, min(float32(fair), c.budget.Limit/thinnest))
	most := tbs.PUSCHWidth(min(widest, max(least, int(min(powered, math.MaxInt16)))))
	const mostBytesPerPRB = 100
	for prbs := least; prbs < most && bytes < most*mostBytesPerPRB; prbs = tbs.PUSCHWidthUp(prbs + 1) {
		sinr := fmath.FastDB(c.sounded*c.meanSINR(prbs)/c.meanSINR(1)) + float32(c.offset)
		if e.uplink.ladder.Pick(prbs, 0, sinr).Bits/8 >= bytes+air.BSRBytes {
			return prbs
		}
	}
	return most
}

// grantData orders a new block for up to so many bytes, and reports whether there was room.
func (e *ENB) grantData(t, u int64, b *band, c *client, bytes, fair int) bool {
	const smallestBlock = 10 * 8 // bits for a BSR, the longest headers and a byte
	widest, _ := b.largest()
	least := min(tbs.PUSCHWidthUp(max(1, e.feedbackPRBs(c, t, u))), tbs.PUSCHWidth(e.air.PUSCHBand().PRBs))
	if widest < least {
		return false
	}
	g := air.Grant{Subframe: u}
	for prbs := e.width(c, bytes, least, widest, fair); g.Bits < smallestBlock && prbs <= widest; prbs = tbs.PUSCHWidthUp(prbs + 1) {
		g.Allocation, _ = b.fit(prbs)
		e.adaptGrant(t, c, &g)
	}
	return (g.Bits >= smallestBlock || widest == e.air.PUSCHBand().PRBs) && e.grantBlock(t, c, b, &g)
}

// grantBlock starts a HARQ process, if the grant finds room on the PDCCH.
func (e *ENB) grantBlock(t int64, c *client, b *band, g *air.Grant) bool {
	if c.processes == nil {
		c.processes = make([]ulProcess, e.timing.ULProcesses())
	}
	p := &c.processes[e.timing.ULProcess(g.Subframe)]
	g.NDI = !p.ndi
	phich, ok := e.grant(t, c, b, g)
	if !ok {
		return false
	}
	payload := max(1, g.Bits/8-air.BSRBytes)
	c.granted, c.need, c.asked = c.granted+int64(payload), max(0, c.need-payload), false
	*p = ulProcess{client: c, Format: g.Format, busy: true, ndi: g.NDI, granted: c.granted, phich: phich}
	e.await(g.Subframe, b, p)
	e.request(t, c, g)
	e.ul.serve(&c.ul, g.Bits, e.scheduler)
	return true
}

// adaptGrant picks the MCS from the sounding of the grant's own PRBs, and asks for CSI if that is due.
func (e *ENB) adaptGrant(t int64, c *client, g *air.Grant) {
	sinr := fmath.FastDB(e.air.Sound(c.ID, t-air.Processing, g.Allocation, g.PRBs)) + float32(c.offset)
	g.MCS, g.Request = e.uplink.ladder.Pick(g.PRBs, 0, sinr), air.CSIRequest{}
	csiBits := 0
	if e.wantsCSI(c, t, 0) && g.PRBs >= 2*c.aperiodic.prbs {
		g.Request = c.nextRequest()
		csiBits = e.air.RequestBits(c.ID, g.Request)
	}
	if ack, csi := air.UCISymbols(&g.Format, e.feedbackBits(c, t, g.Subframe), csiBits); ack+csi > 0 {
		g.MCS = e.uplink.ladder.Pick(g.PRBs, ack+csi, sinr)
	}
}
