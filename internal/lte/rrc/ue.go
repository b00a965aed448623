package rrc

import (
	"math"
	"slices"

	"netsim/internal/lte/csi"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// UEID names a UE throughout the network and the run. It is the number that result tables show.
type UEID int32

// NoUE is the ID in a context that no UE holds.
const NoUE UEID = -1

// UE is the configuration of one UE context in a cell. Only who holds it ever changes, and only by RRC.
type UE struct {
	ID    UEID
	Index int // of the context in the cell. It stands for the C-RNTI, by which the air addresses a UE

	Choices     []Feedback // from which the eNB picks the next four by the UE's uplink
	Cells       []ServingCell
	Layers      int
	PUCCH       PUCCHGroup
	GrantBits   int
	SearchSpace [10]uint32 // Y_k, for each subframe of the frame

	vacancies []span // in which no UE sends periodic CSI, oldest first
}

// PUCCHGroup is the serving cells whose feedback shares one PUCCH: its procedure and its periodic resources.
type PUCCHGroup struct {
	*uci.Codec
	SR, CSI pucch.Periodic
}

// NewUE returns the cell's context of the given index, for a UE of a group. It is connected from the start.
func (c *Cell) NewUE(group, index int) UE {
	const firstCRNTI = 61 // 36.321 Table 7.1-1
	g := &c.Groups[group]
	u := UE{Index: index, Choices: g.Choices, SearchSpace: pdcch.SearchSpaceStarts(firstCRNTI + index)}
	u.Use(&g.Feedback)
	// An SR displaces CSI, so its occasion is moved on by one where there is another.
	sr := c.srOffsets
	u.PUCCH.SR = pucch.Periodic{Period: int32(c.params.SRPeriod), Offset: sr[(index+1)%len(sr)], Resource: c.PUCCH.SR.At(index / len(sr))}
	if csi := c.csiOffsets; c.CSIPeriod > 0 {
		u.PUCCH.CSI = pucch.Periodic{Period: int32(c.CSIPeriod), Offset: csi[index%len(csi)], Resource: c.PUCCH.CSI.At(index / len(csi))}
	}
	return u
}

// Use configures one of the Choices. Nothing may be awaited of the UE.
func (u *UE) Use(f *Feedback) {
	u.Cells = f.Cells
	u.Layers = f.Layers
	u.PUCCH.Codec = f.Codec
	u.GrantBits = f.GrantBits
}

// Settled reports whether a context has been vacant for so long that no feedback and no report is due from it.
func (u *UE) Settled(t int64) bool {
	return !u.Connected() && t >= u.vacancies[len(u.vacancies)-1].from+notice
}

// Clone returns a copy for another party. They share only the group's tables, which never change.
func (u *UE) Clone() UE {
	clone := *u
	clone.vacancies = slices.Clone(u.vacancies)
	return clone
}

// notice is how far ahead a change of the CSI reports takes effect: beyond the longest feedback window.
const notice = 14

// Vacate makes a new context one that waits for its first UE.
func (u *UE) Vacate() { u.Release(-2 * notice) }

// Connect gives a vacant context to a UE that arrives in subframe t.
func (u *UE) Connect(id UEID, t int64) {
	u.ID = id
	u.vacancies[len(u.vacancies)-1].until = t + notice
	u.vacancies = slices.DeleteFunc(u.vacancies, func(s span) bool { return s.until < t-notice }) // long since heard
}

// Release vacates the context of a UE that leaves in subframe t.
func (u *UE) Release(t int64) {
	u.ID = NoUE
	u.vacancies = append(u.vacancies, span{t + notice, math.MaxInt64})
}

// Connected reports whether a UE holds the context now.
func (u *UE) Connected() bool { return u.ID != NoUE }

// Reports tells whether a periodic report is sent in subframe n.
func (u *UE) Reports(n int64) bool { return u.PUCCH.CSI.Due(n) && !u.vacant(n) }

func (u *UE) vacant(n int64) bool {
	return slices.ContainsFunc(u.vacancies, func(s span) bool { return n >= s.from && n < s.until })
}

// NextReport is the first periodic report from subframe t on, or math.MaxInt64.
func (u *UE) NextReport(t int64) int64 {
	if u.PUCCH.CSI.Period == 0 {
		return math.MaxInt64
	}
	n := u.PUCCH.CSI.Next(t)
	for _, s := range u.vacancies {
		if n >= s.from && s.until == math.MaxInt64 {
			return math.MaxInt64
		} else if n >= s.from && n < s.until {
			n = u.PUCCH.CSI.Next(s.until)
		}
	}
	return n
}

// ReportedCarrier is the carrier whose turn it is in the periodic report of subframe n.
func (u *UE) ReportedCarrier(n int64) int {
	if len(u.Cells) == 1 {
		return PCell
	}
	turn := n / int64(u.PUCCH.CSI.Period)
	return u.Cells[turn%int64(len(u.Cells))].Carrier
}

// AperiodicBits is the size of the report that a request asks for.
func (u *UE) AperiodicBits(r csi.Request) (bits int) {
	for _, cell := range u.Cells[r.First : r.First+r.Carriers] {
		bits += cell.AperiodicBits
	}
	return bits
}

// Begin resets o to what the configuration says of the UE's uplink subframe n.
func (u *UE) Begin(o *uci.Occasion, n int64) {
	dcis := o.DCIs[:0]
	*o = uci.Occasion{} // a literal with fields would be built elsewhere and copied
	o.Subframe = n
	o.UE = u.Index
	o.DCIs = dcis
	o.SRResource = pucch.NoResource
	o.CSIResource = pucch.NoResource
	if u.PUCCH.SR.Due(n) {
		o.SRResource = u.PUCCH.SR.Resource
	}
	if u.Reports(n) {
		o.CSIResource = u.PUCCH.CSI.Resource
	}
}

// NewActivation returns one side's SCell timers for a UE that connects in subframe t.
func (c *Cell) NewActivation(u *UE, t int64) Activation {
	return NewActivation(len(u.Cells), c.MAC.SCellDeactivation, t)
}
