package enb

import (
	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// occasion is all that the eNB awaits from one UE in one uplink subframe.
type occasion struct {
	uci.Occasion
	usual  [1]uci.DCI // holds the DCIs until there are more
	client *client

	numberedAt int64
	booking    uci.Booking

	request air.CSIRequest
	listen  air.Listen // if it has PRBs
}

// agenda is one uplink subframe to come.
type agenda struct {
	occasions []*occasion
	listens   []*air.Listen
	taken     uci.Ledger
}

func (e *ENB) occasion(c *client, n int64) *occasion {
	if o := c.occasions[n&31]; o != nil {
		return o
	}
	return e.newOccasion(c, n)
}

func (e *ENB) newOccasion(c *client, n int64) *occasion {
	if len(e.spare) == 0 {
		o := new(occasion)
		o.DCIs, e.spare = o.usual[:0], append(e.spare, o)
	}
	o := e.spare[len(e.spare)-1]
	e.spare = e.spare[:len(e.spare)-1]
	c.Begin(&o.Occasion, n)
	o.Active, o.numberedAt, o.listen.PRBs, o.request = uint32(1<<(c.Activated&63)-1), -1, 0, air.CSIRequest{}
	o.client, c.occasions[n&31] = c, o
	e.agenda[n&31].occasions = append(e.agenda[n&31].occasions, o)
	return o
}

func (e *ENB) clearAgenda(n int64) {
	a := &e.agenda[n&31]
	for _, o := range a.occasions {
		o.client.occasions[n&31] = nil
		o.booking.Release()
	}
	e.spare = append(e.spare, a.occasions...)
	a.occasions, a.listens = a.occasions[:0], a.listens[:0]
}

// admit starts an assignment if its feedback and its DCI both find room. A refusal uses nothing up.
func (e *ENB) admit(t int64, c *client, k *carrier, l *link, process int) bool {
	o, ari := e.occasion(c, k.feedback), 0
	need := c.Need(&o.Occasion, k.index)
	if need.Format != pucch.None {
		var refusal air.Event
		if ari, refusal = e.findPUCCH(o, &need); ari < 0 {
			if c.heldAt != t {
				e.air.Observer.Count(refusal, c.ID, k.index, 1)
				c.heldAt, e.dl.held = t, append(e.dl.held, c)
			}
			return false
		}
	}
	smallest := 0
	if k.index == 0 {
		smallest = c.ImplicitSpan(o.Subframe) - 1 // a second resource needs a second CCE
	}
	n := len(e.out.Assignments)
	e.out.Assignments = append(e.out.Assignments, air.Assignment{})
	a := &e.out.Assignments[n]
	if !e.findPDCCH(c, k, l, l.needs, smallest, &a.PDCCH) {
		e.out.Assignments = e.out.Assignments[:n]
		e.air.Observer.Count(air.DLBlocked, c.ID, k.index, 1)
		return false
	}
	e.takePDCCH(k, &a.PDCCH, 1<<smallest)
	if need.Format != pucch.None {
		e.agenda[o.Subframe&31].taken.Take(&o.booking, &need, c.ID, ari)
	}
	l.assignedAt, l.assignment, a.Carrier, a.Process = t, int32(n), k.index, uint8(process)
	return true
}

// expectAnswer enters an assignment in its feedback window.
func (e *ENB) expectAnswer(t int64, c *client, k *carrier, a *air.Assignment) *uci.DCI {
	o := c.occasions[k.feedback&31]
	if c.numbered && o.numberedAt != t {
		o.numberedAt, e.numbered = t, append(e.numbered, o)
	}
	d := uci.Insert(&o.DCIs, t, uint8(k.index))
	d.CCE, d.Process = uint8(a.CCE), a.Process
	return d
}

// findPUCCH returns the ARI of a resource for the need, or -1 and the reason.
func (e *ENB) findPUCCH(o *occasion, need *uci.Need) (int, air.Event) {
	c := o.client
	switch {
	case need.Bits > c.Capacity():
		return -1, air.HeldBack
	case e.sc.HARQACK.LimitByCoverage && e.pucchThreshold(c, need.Format, need.Bits) > c.coverageDB:
		return -1, air.Capped
	}
	return e.agenda[o.Subframe&31].taken.Find(&o.booking, need, c.ID), air.HeldBack
}

// number completes the DCIs of subframe t, now that their totals are known.
func (e *ENB) number(t int64) {
	for _, o := range e.numbered {
		o.client.Number(o.DCIs)
		for i := len(o.DCIs) - 1; i >= 0 && o.DCIs[i].Subframe == t; i-- {
			d := &o.DCIs[i]
			a := &e.out.Assignments[o.client.links[d.Carrier].assignment]
			d.ARI = uint8(o.booking.ARI)
			a.DAI, a.ARI = d.DAI, d.ARI
		}
	}
	e.numbered = e.numbered[:0]
	for i := 0; i < len(e.out.Grants) && e.timing.HasULDAI(); i++ {
		g := &e.out.Grants[i]
		o := e.clients[g.UE].occasions[g.Subframe&31]
		o.ULDAI = o.client.ULDAI(&o.Occasion, t)
		g.ULDAI = o.ULDAI
	}
}
