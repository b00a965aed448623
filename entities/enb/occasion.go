package enb

import (
	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// occasion is all that the eNB awaits from one UE in one uplink subframe.
type occasion struct {
	uci.Occasion
	client *client

	booking    uci.Booking
	numberedAt int64

	listen  air.Listen // if it has PRBs
	request air.CSIRequest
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
	if len(e.spare) == 0 {
		e.spare = append(e.spare, new(occasion))
	}
	o := e.spare[len(e.spare)-1]
	e.spare = e.spare[:len(e.spare)-1]
	dcis := o.DCIs[:0]
	c.Begin(&o.Occasion, n)
	o.DCIs, o.Active, o.client, o.numberedAt = dcis, 1<<c.Activated-1, c, -1
	o.listen.PRBs, o.request = 0, air.CSIRequest{}
	c.occasions[n&31] = o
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
func (e *ENB) admit(t int64, c *client, k *carrier, process int) (*air.Assignment, bool) {
	o := e.occasion(c, e.timing.Feedback(k.index, t))
	need := c.Need(&o.Occasion, k.index)
	ari, refusal := e.findPUCCH(o, &need)
	if ari < 0 {
		if c.heldAt != t {
			e.air.Observer.Count(refusal, c.ID, k.index, 1)
		}
		c.heldAt = t
		return nil, false
	}
	smallest := 0
	if k.index == 0 {
		smallest = c.ImplicitSpan(o.Subframe) - 1 // a second resource needs a second CCE
	}
	d, ok := e.findPDCCH(t, c, k, c.AssignmentBits[k.index], smallest)
	if !ok {
		e.air.Observer.Count(air.DLBlocked, c.ID, k.index, 1)
		return nil, false
	}
	e.takePDCCH(k, &d, 1<<smallest)
	e.agenda[o.Subframe&31].taken.Take(&o.booking, &need, c.ID, ari)
	o.DCIs = uci.Insert(o.DCIs, uci.DCI{Subframe: t, Carrier: uint8(k.index), CCE: uint8(d.CCE), Process: uint8(process)})
	if o.numberedAt != t {
		o.numberedAt, e.numbered = t, append(e.numbered, o)
	}
	l := &c.links[k.index]
	l.assignedAt, l.assignment = t, len(e.out.Assignments)
	e.out.Assignments = append(e.out.Assignments, air.Assignment{PDCCH: d, Carrier: k.index, Process: uint8(process)})
	return &e.out.Assignments[l.assignment], true
}

// findPUCCH returns the ARI of a resource for the need, or -1 and the reason.
func (e *ENB) findPUCCH(o *occasion, need *uci.Need) (int, air.Event) {
	c := o.client
	switch {
	case need.Format == pucch.None:
		return o.booking.ARI, 0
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
			for cw := range a.Codewords {
				if a.Codewords[cw].Bits > 0 {
					d.Answers[cw] = uci.DTX
				}
			}
		}
	}
	e.numbered = e.numbered[:0]
	for i := range e.out.Grants {
		g := &e.out.Grants[i]
		o := e.clients[g.UE].occasions[g.Subframe&31]
		o.ULDAI = o.client.ULDAI(&o.Occasion, t)
		g.ULDAI = o.ULDAI
	}
}
