package enb

import (
	"netsim/entities/enb/internal/control"
	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
	"netsim/internal/tti"
)

// receive acts, in subframe t, on uplink subframe n.
func (e *ENB) receive(t, n tti.Index) {
	agenda := e.control.Agenda
	subframe := agenda.Subframe(n)
	rx := e.air.Receive(n, subframe.PUSCHs)
	for _, index := range rx.SchedulingRequests() {
		agenda.FindOrAdd(e.contexts[index].control, n).UCI.SR = true
	}
	e.awaitPeriodicCSI(n)
	for _, o := range subframe.Occasions {
		c := e.contexts[o.UE.RRC.Index]
		e.receiveUCI(t, rx, c, o)
		if o.PUSCH != control.NoPUSCH && subframe.PUSCHs[o.PUSCH].HasData() {
			e.ul.OnPUSCH(t, n, c.ul, &subframe.PUSCHs[o.PUSCH], rx.PUSCH(o.PUSCH))
		}
	}
	rx.Close()
	agenda.Close(n)
}

func (e *ENB) awaitPeriodicCSI(n tti.Index) {
	if len(e.reporters) == 0 {
		return
	}
	for _, c := range e.reporters[n%tti.Index(len(e.reporters))] {
		if c.control.RRC.Reports(n) {
			e.control.Agenda.FindOrAdd(c.control, n)
		}
	}
}

// receiveUCI listens for a UE's control information. If no energy is found on its PUSCH, the eNB assumes that the UE
// sent none, and listens on the PUCCH.
func (e *ENB) receiveUCI(t tti.Index, rx *air.Reception, c *ueContext, o *control.Occasion) {
	expected, heard := &e.expected, &e.heard
	o.UCI.PUSCH = o.PUSCH != control.NoPUSCH && rx.PUSCH(o.PUSCH).Energy
	if o.UCI.PUSCH && rx.PUSCH(o.PUSCH).OnOld {
		o.UCI.ULDAI = 0 // it was in the grant that the UE missed
	}
	o.UE.RRC.PUCCH.Expect(&o.UCI, expected)
	switch {
	case o.UCI.PUSCH:
		rx.UCIOnPUSCH(o.PUSCH, expected, csiBitsOnPUSCH(o), heard)
		e.onPUSCHCSI(o, heard)
	case expected.Format != pucch.None:
		rx.PUCCH(o.UE.RRC.Index, expected, heard)
		e.onPUCCH(c, o, expected, heard)
	}
	if len(o.UCI.DCIs) > 0 {
		o.UE.RRC.PUCCH.Read(&o.UCI, expected, &heard.Heard)
		rx.Conclude(expected, heard, o.UCI.DCIs)
		e.onHARQACK(t, c, o, expected)
	}
}

// csiBitsOnPUSCH is the size of the report that is awaited. An aperiodic one displaces the periodic one (36.213 7.2).
func csiBitsOnPUSCH(o *control.Occasion) int {
	switch {
	case o.CSIRequest.Any():
		return o.UE.RRC.AperiodicBits(o.CSIRequest)
	case o.UCI.CSIResource != pucch.NoResource:
		return o.UE.RRC.PUCCH.CSIBits()
	}
	return 0
}

func (e *ENB) onPUSCHCSI(o *control.Occasion, heard *air.HeardUCI) {
	if heard.HasCSI && !o.CSIRequest.Any() {
		e.onPeriodicCSI(o, heard.PeriodicCSI)
	}
	for i := range heard.AperiodicCSI {
		e.control.OnSubbandCSI(o.UE, o.UCI.Subframe, &heard.AperiodicCSI[i])
	}
}

// onPUCCH takes the SR and the CSI of a message.
func (e *ENB) onPUCCH(c *ueContext, o *control.Occasion, expected *uci.Message, heard *air.HeardUCI) {
	if !heard.Detected {
		return
	}
	srBit, csiBits := expected.SRAndCSI(&heard.Heard)
	if srBit || expected.Resource == o.UCI.SRResource {
		e.ul.OnSR(c.ul)
	}
	if expected.CSIBits > 0 {
		e.onPeriodicCSI(o, csiBits)
	}
}

func (e *ENB) onPeriodicCSI(o *control.Occasion, bits uint8) {
	n := o.UCI.Subframe
	report := csi.FromPeriodic(o.UE.RRC.ReportedCarrier(n), bits)
	e.control.OnWidebandCSI(o.UE, n, &report)
}

// onHARQACK acts on the answers that have been read into an occasion's DCIs.
func (e *ENB) onHARQACK(t tti.Index, c *ueContext, o *control.Occasion, expected *uci.Message) {
	codec, dcis := o.UE.RRC.PUCCH.Codec, o.UCI.DCIs
	dtx := dcis[0].Answers[0] == uci.DTX || dcis[0].Answers[1] == uci.DTX
	// Under drop_lone_nack, the UE is silent when it fails to decode a lone SCell assignment.
	mayWithhold := codec.Dynamic() && codec.DropLoneNACK && len(dcis) == 1 && dcis[0].Carrier != rrc.PCell
	dtxBesideCSI := e.config.OneBitSignalsDTX
	if expected.ACKBits == 2 {
		dtxBesideCSI = e.config.TwoBitsSignalDTX
	}
	if !mayWithhold && codec.RevealsDTX(&o.UCI, expected, dtxBesideCSI) {
		e.control.PDCCH.OnFeedback(t, o.UE, dtx, len(dcis))
	}
	for i := range dcis {
		e.dl.OnHARQFeedback(t, c.dl, &dcis[i], mayWithhold && dtx)
	}
}
