package control

import (
	"netsim/internal/lte/csi"
	"netsim/internal/num/bitset"
	"netsim/internal/tti"
)

// ChannelState is what a UE's reports have said of one downlink carrier.
type ChannelState struct {
	Version    uint32 // rises with each change
	WidebandDB float32
	Rank       int
	CQI        [csi.MaxSubbands]uint8

	subbandsUntil tti.Index // wideband reports that come earlier are ignored
}

func (c *Channels) setWideband(s *ChannelState, r *csi.Report) {
	s.Version++
	s.WidebandDB = c.Config.CQI.EstimateDB(r.Wideband)
	s.Rank = r.Rank
	for b := range s.CQI {
		s.CQI[b] = r.Wideband
	}
}

func (c *Channels) forgetCSI(u *UE) {
	u.unreported = bitset.Below(len(u.cells))
	for carrier := range u.cells {
		nothing := csi.OutOfRange(carrier)
		c.setWideband(&u.cells[carrier].CSI, &nothing)
		u.cells[carrier].CSI.subbandsUntil = 0
	}
}

// OnWidebandCSI takes in a periodic report that subframe n brought.
func (c *Channels) OnWidebandCSI(u *UE, n tti.Index, r *csi.Report) {
	state := &u.Cell(r.Carrier).CSI
	if measured(u, n, r) && n >= state.subbandsUntil {
		c.setWideband(state, r)
		c.lend(u, r)
	}
}

// OnSubbandCSI takes in an aperiodic report that subframe n brought.
func (c *Channels) OnSubbandCSI(u *UE, n tti.Index, r *csi.Report) {
	if !measured(u, n, r) {
		return
	}
	state := &u.Cell(r.Carrier).CSI
	c.setWideband(state, r)
	state.CQI = r.Subband
	state.subbandsUntil = n + c.Config.Tuning.CSI.SubbandLife
	c.lend(u, r)
}

// measured reports whether the carrier was active in a report's reference subframe. If not, the report says nothing.
func measured(u *UE, n tti.Index, r *csi.Report) bool {
	return u.Activated(r.Carrier, max(0, n-csi.ReferenceDelay))
}

// lend lets a report stand in for the carriers that have had none yet.
func (c *Channels) lend(u *UE, r *csi.Report) {
	u.unreported.Remove(r.Carrier)
	for carrier := range u.unreported.All() {
		c.setWideband(&u.Cell(carrier).CSI, r)
	}
}
