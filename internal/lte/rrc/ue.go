package rrc

import (
	"math"
	"slices"

	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// UE is one UE's configuration. Only its connection ever changes, and only by RRC.
type UE struct {
	*uci.Codec     // the group's
	ID         int // its index in the cell
	SR, CSI    pucch.Periodic
	vacant     []span // when nobody has this place and so nobody reports, oldest first

	*Group
	Hash [10]uint32
}

// notice is how far ahead a change of the CSI reports takes effect: beyond the longest feedback window.
const notice = 14

// Connect starts the reports of a UE that arrives in subframe t, at a place that was released.
func (u *UE) Connect(t int64) {
	u.vacant[len(u.vacant)-1].until = t + notice
	u.vacant = slices.DeleteFunc(u.vacant, func(s span) bool { return s.until < t-notice }) // long since heard
}

// Release ends them for one that leaves. A negative t is for one that has not yet come.
func (u *UE) Release(t int64) {
	if t < 0 {
		t = -notice
	}
	u.vacant = append(u.vacant, span{t + notice, math.MaxInt64})
}

// Connected reports whether the UE is in the cell now.
func (u *UE) Connected() bool {
	return len(u.vacant) == 0 || u.vacant[len(u.vacant)-1].until != math.MaxInt64
}

// Reports tells whether periodic reports are on in subframe n.
func (u *UE) Reports(n int64) bool {
	for _, s := range u.vacant {
		if n >= s.from && n < s.until {
			return false
		}
	}
	return true
}

// NextReport is the first periodic report from subframe t on, or math.MaxInt64.
func (u *UE) NextReport(t int64) int64 {
	if u.CSI.Period == 0 {
		return math.MaxInt64
	}
	n := u.CSI.Next(t)
	for _, s := range u.vacant {
		if n >= s.from && s.until == math.MaxInt64 {
			return math.MaxInt64
		} else if n >= s.from && n < s.until {
			n = u.CSI.Next(s.until)
		}
	}
	return n
}

// Begin resets o to what the configuration says of the UE's uplink subframe n.
func (u *UE) Begin(o *uci.Occasion, n int64) {
	o.Subframe, o.UE, o.SRResource, o.CSIResource = n, u.ID, pucch.NoResource, pucch.NoResource
	o.DCIs, o.Active, o.SR, o.CSI, o.PUSCH, o.ULDAI = o.DCIs[:0], 0, false, 0, false, 0
	if u.SR.Due(n) {
		o.SRResource = u.SR.Resource
	}
	if u.CSI.Due(n) && u.Reports(n) {
		o.CSIResource = u.CSI.Resource
	}
}

// ReportedCarrier is the carrier whose turn it is in the periodic report of subframe n.
func (u *UE) ReportedCarrier(n int64) int {
	if u.Activated == 1 {
		return 0
	}
	return int(n / int64(u.CSI.Period) % int64(u.Activated))
}
