// Package ue is the terminal. It knows only its configuration and what it hears over the air.
//
// The package is wired up by netsim.Run and has no use on its own.
package ue

import (
	"math"

	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/bearer"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
	"netsim/sim"
)

const never = math.MaxInt64

type terminal struct {
	// The UE sleeps until the next uplink subframe in which it has something to do.
	wakeAt      int64
	feedbackDue calendar
	ulDue       calendar // the next occasion at which each process must act
	timer       sim.Timer

	port   *air.Port
	cfg    *rrc.UE
	timing *frame.Timing
	rlc    *bearer.End

	bsr         int // the buffer that was last reported
	lastBlockAt int64
	unanswered  []uci.DCI
	dl          [][]dlProcess // by carrier, made on first use
	scells      rrc.Activation

	cell  *air.Cell
	harq  *configs.ULHARQ
	ul    []ulProcess // made on the first grant
	bsrAt int64
}

// Start switches a UE on. If another UE later takes its place in the cell, connect sets that one
// up, and returns the report that it gives in doing so.
func Start(cell *air.Cell, port *air.Port, rlc *bearer.End) (connect func() air.Report) {
	u := &terminal{
		cell: cell, port: port, cfg: port.Config, timing: cell.Config.Timing, harq: &cell.Scenario.ULHARQ, rlc: rlc,
		wakeAt: never, scells: cell.NewActivation(port.Config),
	}
	u.timer = *cell.Sim.NewTimer(air.PhaseUplink, u.transmit)
	rlc.Wake = func() { u.wake(u.requestDue(cell.Now()+1, u.wakeAt)) }
	port.Attach(u)
	u.sleep(0)
	return func() air.Report {
		u.scells = cell.NewActivation(u.cfg)
		u.wake(u.cfg.NextReport(cell.Now()))
		return u.measure(0, cell.Now(), false)
	}
}

func (u *terminal) wake(t int64) {
	if t < u.wakeAt {
		u.wakeAt = t
		u.timer.Set(air.Start(t))
	}
}

// sleep sets the timer to the first duty from subframe t on.
func (u *terminal) sleep(t int64) {
	next := (u.feedbackDue | u.ulDue).next(t)
	if next > t {
		next = min(next, u.cfg.NextReport(t))
		next = min(next, u.requestDue(t, next))
	}
	u.wakeAt = never
	u.wake(next)
}

// requestDue is the first SR occasion from t on at which the UE would ask for a grant: when it
// has data that it has not reported, or has waited too long since it did (36.321 5.4.5).
// It may be never if that is after subframe limit.
func (u *terminal) requestDue(t, limit int64) int64 {
	const retxBSRTimer = 320
	if u.bsr > 0 {
		t = max(t, u.lastBlockAt+retxBSRTimer)
	}
	if t > limit || u.rlc.Backlog() == 0 {
		return never
	}
	return u.cfg.SR.Next(t)
}

// transmit sends all that is due in this subframe, on the PUSCH if there is one.
func (u *terminal) transmit() {
	t := u.wakeAt
	tx := u.port.Begin(t)
	var request uciRequest
	if u.ulDue.take(t) {
		request = u.fillPUSCH(t, tx)
	}

	var o uci.Occasion
	u.cfg.Begin(&o, t)
	o.SR = o.SRResource != pucch.NoResource && u.requestDue(t, t) == t
	if o.SR && tx.PRBs > 0 && tx.Block == nil {
		// An SR displaces a PUSCH that has only CSI (36.213 7.2.1). Regular reports would else mute it for good.
		tx.Allocation, request = air.Allocation{}, uciRequest{}
	}
	o.PUSCH, o.ULDAI = tx.PRBs > 0, request.ulDAI
	if u.feedbackDue.take(t) {
		tx.DCIs = u.takeDue(t, tx.DCIs)
		o.DCIs, o.Active = tx.DCIs, u.scells.InWindow(u.cfg.Activated, u.timing, t)
	}
	switch {
	case request.Carriers > 0:
		u.reportSubbands(t, request.CSIRequest, tx)
	case o.CSIResource != pucch.NoResource:
		o.CSI = u.measure(u.cfg.ReportedCarrier(t), t, false).Periodic()
		next := t + int64(u.cfg.CSI.Period)
		u.port.ExpectMeasuring(u.cfg.ReportedCarrier(next), next-air.Processing)
		if tx.CSI = o.CSI; o.PUSCH {
			tx.CSIBits = u.cfg.CSIBits()
		}
	}
	u.cfg.Encode(&o, &tx.UCI)
	u.port.Send(tx)
	u.sleep(t + 1)
}
