package enb

import (
	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// hear acts, in subframe t, on uplink subframe n.
func (e *ENB) hear(n, t int64) {
	a := &e.agenda[n&31]
	e.air.HearPUSCH(n, a.listens)
	for _, id := range e.air.Requests(n) {
		e.occasion(e.clients[id], n).SR = true
	}
	if len(e.reporters) > 0 {
		for _, c := range e.reporters[n%int64(len(e.reporters))] {
			if c.Reports(n) {
				e.occasion(c, n)
			}
		}
	}
	for _, o := range a.occasions {
		// A UE that is silent on its PUSCH has missed the grant, and falls back on the PUCCH.
		if o.PUSCH = o.listen.PRBs > 0 && o.listen.Energy; o.PUSCH {
			e.hearOnPUSCH(o)
		} else {
			e.hearOnPUCCH(o)
		}
		if len(o.DCIs) > 0 {
			e.acknowledge(o)
		}
		if o.listen.PRBs > 0 && o.listen.Bits > 0 {
			e.received(t, o)
		}
	}
	e.air.Close(n, a.listens)
	e.clearAgenda(n)
}

func (e *ENB) hearOnPUCCH(o *occasion) {
	c, want := o.client, &e.expected
	if c.Expect(&o.Occasion, want); want.Format == pucch.None {
		return
	}
	if e.air.HearPUCCH(c.ID, o.Subframe, want, &e.heard); !e.heard.Detected {
		return
	}
	sr, csi := want.Trailer(&e.heard)
	if sr || want.Resource == o.SRResource {
		e.schedulingRequest(c)
	}
	if want.CSIBits > 0 {
		e.periodicReport(c, o.Subframe, csi)
	}
}

func (e *ENB) hearOnPUSCH(o *occasion) {
	c, csiBits := o.client, 0
	if o.listen.OnOld {
		o.ULDAI = 0 // it was in the grant that the UE missed
	}
	if o.request.Carriers > 0 {
		csiBits = e.air.RequestBits(c.ID, o.request)
	} else if o.CSIResource != pucch.NoResource {
		csiBits = c.CSIBits()
	}
	c.Expect(&o.Occasion, &e.expected)
	csi, ok := e.air.HearOnPUSCH(&o.listen, o.Subframe, &e.expected, csiBits, &e.heard)
	if ok && o.request.Carriers == 0 {
		e.periodicReport(c, o.Subframe, csi.Periodic)
	}
	for i := range csi.Reports {
		e.report(c, o.Subframe, &csi.Reports[i], true)
	}
}

func (e *ENB) periodicReport(c *client, n int64, csi uint8) {
	r := air.FromPeriodic(c.ReportedCarrier(n), csi)
	e.report(c, n, &r, false)
}

// acknowledge reads the HARQ-ACK that has just been heard.
func (e *ENB) acknowledge(o *occasion) {
	c, want := o.client, &e.expected
	c.Read(&o.Occasion, want, &e.heard)
	e.air.Conclude(c.ID, o.Subframe, want, o.DCIs)

	first := &o.DCIs[0]
	dtx := first.Answers[0] == uci.DTX || first.Answers[1] == uci.DTX
	withholds := c.Dynamic() && c.DropLoneNACK && len(o.DCIs) == 1 && first.Carrier > 0
	if !withholds && c.RevealsDTX(&o.Occasion, want, e.air.DTXScheme(want.ACKBits).SignalsDTX()) {
		e.adaptPDCCH(c, dtx, len(o.DCIs))
	}
	for i := range o.DCIs {
		e.settle(c, &o.DCIs[i], withholds && dtx)
	}
}
