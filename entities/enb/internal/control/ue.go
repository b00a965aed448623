package control

import (
	"netsim/internal/air"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
	"netsim/internal/num/bitset"
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// UE is the part of a UE context that both schedulers need: how to reach the UE, and what it has reported.
type UE struct {
	SCells   rrc.Activation // as the eNB believes the UE's timers to stand
	Headroom air.PowerHeadroom
	RRC      rrc.UE // the eNB's own copy

	cells      []servingCell
	unreported bitset.Set // carriers that have had no report of their own
	coherence  mac.Coherence
	pdcch      pdcchLink
	coverageDB float32 // the best SINR that its PUCCH can count on
	csiRound   csiRound
}

// servingCell is one of a UE's carriers.
type servingCell struct {
	csi        ChannelState
	needDB     *pdcchThresholds // of its assignments
	assignment int              // the index in Out of the latest
}

// NewUE adds a context to the cell. Reset must follow.
func (c *Channels) NewUE(config rrc.UE) *UE {
	u := &UE{RRC: config, cells: make([]servingCell, len(config.Cells))}
	c.Agenda.addUE()
	return u
}

// Reset leaves the eNB knowing nothing of a UE's channel or past.
func (c *Channels) Reset(u *UE) {
	u.cells = u.cells[:len(u.RRC.Cells)]
	for i, cell := range u.RRC.Cells {
		u.cells[i].needDB = c.PDCCH.thresholdsFor(cell.AssignmentBits)
	}
	u.SCells = c.Config.Cell.NewActivation(&u.RRC, c.Air.Now())
	c.readHeadroom(u)
	u.pdcch = pdcchLink{grant: c.PDCCH.thresholdsFor(u.RRC.GrantBits), audible: c.audible(u)}
	c.forgetCSI(u)
	c.CSIRequests.reset(u)
}

// Activated reports whether the UE has a carrier, and whether the eNB believes it active in subframe t.
func (u *UE) Activated(carrier int, t tti.Index) bool {
	return carrier < len(u.cells) && u.SCells.Active(carrier, t)
}

// Reachable is the one place that says whether the eNB believes that the UE would hear a DCI on a carrier in subframe
// t. Both schedulers ask it before they rank a UE, and the PDCCH before it places any DCI. It covers the PDCCH only: when
// periodic CSI is sent is for rrc.UE.Reports to say.
func (u *UE) Reachable(carrier int, t tti.Index) bool {
	return carrier == rrc.PCell || u.Activated(carrier, t)
}

func (c *Channels) readHeadroom(u *UE) {
	h := c.Air.Unheard().PowerHeadroom(u.RRC.Index)
	u.Headroom = h
	u.coverageDB = fmath.FastDB(h.Limit)
	if h.Pinned {
		u.coverageDB = fmath.FastDB(h.Target)
	}
	if h.Fades {
		u.coverageDB -= c.Config.Tuning.CSI.CoverageMarginDB
	}
}

// MeanPUSCHSINR is linear. It falls once the width takes the UE to its power limit.
func (u *UE) MeanPUSCHSINR(prbs int) float32 {
	return min(u.Headroom.Target, u.Headroom.Limit/float32(prbs))
}
