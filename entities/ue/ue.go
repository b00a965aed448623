// Package ue is the terminal. It knows only its configuration and what it hears over the air.
//
// The package is wired up by netsim.Run, and has no use on its own.
package ue

import (
	"netsim/internal/air"
	"netsim/internal/lte/amc"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// terminal is one UE. It runs only when it detects a DCI, and in the subframes in which it may send.
type terminal struct {
	nextUplink tti.Index // when timer fires
	timer      tti.Timer
	air        *air.UESide
	cell       *rrc.Cell
	mux        *mac.Mux
	rrc        rrc.UE // its own copy
	scells     rrc.Activation

	dl       dlHARQ
	feedback pendingFeedback
	ul       ulHARQ
	buffer   bufferReporter
	csi      csiMeter

	out air.Uplink // memory for the subframe that is being put together
}

// Start switches a UE on, with its ends of the logical channels. RRC calls release when the UE leaves, and connect when
// another takes over the context. That returns the report which the newcomer gives during its set-up.
func Start(cell *rrc.Cell, config rrc.UE, cqi *amc.CQITable, side *air.UESide, mux *mac.Mux) (connect func(rrc.UEID, *rrc.Feedback) csi.Report, release func()) {
	u := &terminal{nextUplink: tti.Never, air: side, cell: cell, mux: mux, rrc: config}
	u.timer = side.Clock().NewTimer(tti.PhaseUplink, u.transmit)
	u.scells = cell.NewActivation(&u.rrc, side.Clock().Now())
	u.dl = dlHARQ{timing: cell.Timing}
	u.buffer = bufferReporter{mux: mux, sr: config.PUCCH.SR, freeBSR: cell.MAC.FreeHeaders}
	u.ul = ulHARQ{cell: cell, air: side, buffer: &u.buffer}
	u.csi = csiMeter{cell: cell, table: cqi, air: side, scells: &u.scells, layers: config.Layers}
	mux.OnChange = u.onBacklog
	side.Listen(u)
	if periodic := config.PUCCH.CSI; periodic.Period > 0 {
		u.wakeBy(periodic.Next(0))
	}
	return u.connect, func() { u.rrc.Release(side.Clock().Now()) }
}

func (u *terminal) connect(id rrc.UEID, feedback *rrc.Feedback) csi.Report {
	u.rrc.Use(feedback)
	now := u.air.Clock().Now()
	u.rrc.Connect(id, now)
	u.scells = u.cell.NewActivation(&u.rrc, now)
	u.wakeBy(u.rrc.NextReport(now))
	return u.csi.wideband(rrc.PCell, now)
}

// Connected reports whether any UE holds the context.
func (u *terminal) Connected() bool { return u.rrc.Connected() }

// Monitors is the one place that says whether the UE decodes a carrier's PDCCH in subframe t. It covers the
// PDCCH only: when periodic CSI is sent is for rrc.UE.Reports to say.
func (u *terminal) Monitors(carrier int, t tti.Index) bool {
	return carrier < len(u.rrc.Cells) && u.scells.Active(carrier, t)
}

// OnAssignment decodes a PDSCH, and keeps the answers until their uplink subframe.
func (u *terminal) OnAssignment(t tti.Index, a dci.Assignment, pdsch air.PDSCH) {
	due := u.cell.Timing.FeedbackSubframe(a.Carrier, t)
	answers := u.feedback.add(t, due, &a)
	for cw := range a.Codewords {
		if !a.Codewords[cw].Enabled() {
			continue
		}
		answer, pdu := u.dl.receive(t, &a, cw, pdsch)
		answers[cw] = answer
		if pdu != nil {
			u.deliver(t, pdu)
		}
	}
	u.scells.Restart(a.Carrier, t)
	u.wakeBy(due)
}

func (u *terminal) deliver(t tti.Index, pdu *mac.PDU) {
	if pdu.Activation {
		for _, cell := range u.rrc.Cells {
			if !u.scells.Active(cell.Carrier, t) {
				u.dl.flush(cell.Carrier) // as its deactivation would have (36.321 5.13)
			}
		}
		u.scells.Activate(t, t)
	}
	u.mux.Deliver(t, pdu)
}

// OnGrant keeps a grant until its subframe.
func (u *terminal) OnGrant(t tti.Index, g dci.Grant) {
	u.ul.store(t, &g)
	u.wakeBy(g.Subframe)
}

func (u *terminal) onBacklog() { u.wakeBy(u.buffer.nextSR(u.air.Clock().Now() + 1)) }

// wakeBy makes sure that transmit is called in subframe t or earlier.
func (u *terminal) wakeBy(t tti.Index) {
	if t < u.nextUplink {
		u.nextUplink = t
		u.timer.Set(t)
	}
}

// transmit sends all that is due in this subframe, on the PUSCH if there is one.
func (u *terminal) transmit() {
	t, out := u.nextUplink, &u.out
	out.Begin(t)
	grant := u.ul.fill(t, out)

	var o uci.Occasion
	u.rrc.Begin(&o, t)
	o.SR = o.SRResource != pucch.NoResource && u.buffer.nextSR(t) == t
	if o.SR && out.OnPUSCH() && out.PDU == nil {
		// An SR displaces a PUSCH that has only CSI (36.213 7.2.1). Regular reports would else mute it for good.
		out.DropPUSCH()
		grant = grantedUCI{}
	}
	o.PUSCH = out.OnPUSCH()
	o.ULDAI = grant.ulDAI
	o.DCIs = u.feedback.take(t, out.Intent.Answered)
	if len(o.DCIs) > 0 {
		o.Active = u.scells.InWindow(len(u.rrc.Cells), u.cell.Timing, t)
	}
	u.addCSI(&o, grant.csiRequest, out)
	u.rrc.PUCCH.Encode(&o, &out.UCI)
	out.Intent.Answered = o.DCIs
	u.air.Send(out)

	u.nextUplink = tti.Never
	u.wakeBy(u.nextDuty(t + 1))
}

// addCSI adds the report that a grant has asked for, or else a periodic one that is due (36.213 7.2).
func (u *terminal) addCSI(o *uci.Occasion, request csi.Request, out *air.Uplink) {
	switch t := out.Subframe; {
	case request.Any():
		out.CSIBits = u.rrc.AperiodicBits(request)
		for _, cell := range u.rrc.Cells[request.First:][:request.Carriers] {
			out.AperiodicCSI = append(out.AperiodicCSI, u.csi.subbands(cell.Carrier, t))
		}
	case o.CSIResource != pucch.NoResource:
		o.CSI = u.csi.wideband(u.rrc.ReportedCarrier(t), t).Periodic()
		out.PeriodicCSI = o.CSI
		if o.PUSCH {
			out.CSIBits = u.rrc.PUCCH.CSIBits()
		}
	}
}

// nextDuty is the first subframe from t on in which the UE may have something to send.
func (u *terminal) nextDuty(t tti.Index) tti.Index {
	harq := min(u.feedback.due.Next(t), u.ul.due.Next(t))
	if harq == t {
		return t
	}
	return min(harq, u.rrc.NextReport(t), u.buffer.nextSR(t))
}
