package control

import (
	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/pucch"
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// pdcchMargin is what DTX has shown a UE's DCIs to need, beyond what its CQI calls for. It raises the aggregation
// level, and at the highest level the power.
type pdcchMargin struct {
	db float32
	at tti.Index // of the last change
}

// dbAt is the margin in subframe t. It is forgotten in a pause, since the channel that it was learnt on is gone.
func (m *pdcchMargin) dbAt(tuning *enbconfig.PDCCH, t tti.Index) float32 {
	if t-m.at > tuning.Memory {
		return 0
	}
	return m.db
}

// audible reports whether a UE's uplink is so strong that DTX says something about its PDCCH.
func (c *Channels) audible(u *UE) bool {
	const spareDB = 5 // the coverage counts on the UE's full power, which power control does not always ask for
	return u.coverageDB >= c.Agenda.neededDB(u, pucch.F1b, 2)+spareDB
}

// marginDB is a UE's margin in subframe t. One that is not audible gets what its CQI lacks for the highest level.
func (p *PDCCH) marginDB(u *UE, t tti.Index, shortfallDB float32) float32 {
	if p.config.AdaptPDCCH && !u.pdcch.audible {
		return max(0, shortfallDB)
	}
	return u.pdcch.margin.dbAt(&p.config.Tuning.PDCCH, t)
}

// OnFeedback moves a UE's margin until DTX is no more frequent than the target. It takes, in subframe t, an answer that
// would be DTX had any of its DCIs been missed.
func (p *PDCCH) OnFeedback(t tti.Index, u *UE, dtx bool, dcis int) {
	if !p.config.AdaptPDCCH || !u.pdcch.audible {
		return
	}
	tuning, margin := &p.config.Tuning.PDCCH, &u.pdcch.margin
	step := tuning.DTXStepDB
	if !dtx {
		target := float32(dcis) * float32(tuning.MissTarget)
		if u.Headroom.Fades {
			target += tuning.FalseDTX
		}
		step *= -target / (1 - float32(tuning.MissTarget))
	}
	margin.db = min(max(margin.dbAt(tuning, t)+step, 0), tuning.HighestMarginDB)
	margin.at = t
}

// boost is the linear power that gives a DCI its UE's margin, where its aggregation level has so many dB to spare.
func boost(tuning *enbconfig.PDCCH, marginDB, spareDB float32) float32 {
	db := min(marginDB-max(spareDB, 0), tuning.MaxBoostDB)
	if db <= 0 {
		return 1
	}
	return float32(fmath.Linear(float64(db)))
}

// powerBudget is one carrier's, in units of one CCE's power.
type powerBudget struct{ used, wanted float32 }

// LimitBoosts lets the boosts of subframe t have only the power of the CCEs that stay empty, so that no other DCI is
// weakened.
func (c *Channels) LimitBoosts(t tti.Index) {
	if !c.Config.PDCCHBlocking {
		return // and power is unlimited too
	}
	var budgets [32]powerBudget // by carrier
	boosted := false
	c.eachDCI(func(carrier int, d *air.PDCCH) {
		budgets[carrier].used += float32(d.Level)
		budgets[carrier].wanted += float32(d.Level) * (d.Boost - 1)
		boosted = boosted || d.Boost > 1
	})
	if !boosted {
		return
	}
	c.eachDCI(func(carrier int, d *air.PDCCH) {
		budget := &budgets[carrier]
		spare := float32(c.Config.Cell.Carriers[carrier].At(t).CCEs) - budget.used
		if budget.wanted > spare {
			d.Boost = 1 + (d.Boost-1)*spare/budget.wanted
		}
	})
}

func (c *Channels) eachDCI(visit func(carrier int, d *air.PDCCH)) {
	for i := range c.Out.Assignments {
		visit(c.Out.Assignments[i].Carrier, &c.Out.Assignments[i].PDCCH)
	}
	for i := range c.Out.Grants {
		visit(c.Config.Cell.Uplink.Carrier, &c.Out.Grants[i].PDCCH)
	}
}
