package control

import (
	"netsim/internal/lte/rrc"
	"netsim/internal/tti"
)

// ChooseFeedback returns the first of a group's feedback configurations whose largest codebook the UE's uplink can
// carry. A weak UE thus gets spatial bundling, and under the fixed codebook fewer carriers. If none fits, the last is
// left, and FindRoom limits the UE's assignments.
func (c *Channels) ChooseFeedback(u *UE) *rrc.Feedback {
	c.readHeadroom(u)
	choices := u.RRC.Choices
	for i := range choices {
		if c.carries(u, &choices[i]) {
			return &choices[i]
		}
	}
	return &choices[len(choices)-1]
}

func (c *Channels) carries(u *UE, f *rrc.Feedback) bool {
	need := f.LargestNeed()
	return need.Bits == 0 || c.Agenda.neededDB(u, need.Format, need.Bits) <= u.coverageDB
}

// TooWeak reports whether an SCell costs more than it brings. Where a UE misses a DCI there, the answers of its other
// carriers may be lost too. That outweighs the SCell's own rate if it is out of range, or far below the PCell.
func (c *Channels) TooWeak(u *UE, scell int, t tti.Index) bool {
	sinrDB := c.PDCCH.controlSINRDB(u, scell, t)
	if sinrDB >= u.cells[scell].needDB[levels-1]+c.Config.Tuning.PDCCH.CQIMarginDB {
		return false
	}
	belowPCellDB := c.PDCCH.controlSINRDB(u, rrc.PCell, t) - sinrDB
	outOfRange := sinrDB <= c.QualityOf(0).DB
	return belowPCellDB > c.Config.Tuning.PDCCH.WeakSCellDB || outOfRange && belowPCellDB > 0
}
