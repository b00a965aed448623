// Package rrc is the configuration that the eNB and its UEs both know: carriers, timing, search spaces, feedback
// procedures and PUCCH resources. A Cell never changes, so all may read one. Each side has its own copy of a UE.
package rrc

import (
	"netsim/internal/lte/dci"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/uci"
)

// PCell is the number of the primary carrier.
const PCell = 0

// Params is what a scenario says about a cell.
type Params struct {
	Timing *frame.Timing
	PRBs   []int // of each carrier
	Ports  int
	Groups []GroupParams
	MAC    MAC

	ControlSymbols int
	BlindDecodes   int
	PHICHByCCE     bool
	FitCoverage    bool       // groups get choices of feedback for weak uplinks
	Feedback       uci.Config // less what differs between groups

	LargeFormat                           pucch.Format
	Format3Pool, LargePool, SelectionPool int
	Format4PRBs                           int // 0: as the largest codebook needs
	SRPeriod, CSIPeriod, CSIPRBs          int // CSIPeriod may be AutoPeriod, or 0 for none
}

// AutoPeriod asks for the shortest CSI period that fits.
const AutoPeriod = -1

// GroupParams describes UEs that are configured alike.
type GroupParams struct{ Count, Carriers, Activated, Layers int }

// MAC is the configuration of every UE's MAC.
type MAC struct {
	ULHARQ            harq.ULConfig
	LocalNACK         bool  // the UE tells RLC of a block that was NACKed at the transmission limit
	FreeHeaders       bool  // a BSR and one PDU's headers take no room in a block
	SCellDeactivation int64 // sCellDeactivationTimer in subframes, or 0 if SCells stay active
}

// Cell is the configuration of a cell.
type Cell struct {
	Timing       *frame.Timing
	Ports        int
	Carriers     []Carrier
	Uplink       UplinkCarrier
	PUCCH        pucch.Plan
	MAC          MAC
	BlindDecodes int
	Candidates   [4]int // at aggregation levels 1, 2, 4 and 8
	CSIPeriod    int
	Groups       []Group

	params                Params
	srOffsets, csiOffsets []int32
}

// UplinkCarrier is the shared channel of an uplink carrier, and the PHICH that answers it.
type UplinkCarrier struct {
	Carrier int              // the downlink carrier that it is paired with, which has its grants
	PUSCH   pusch.Allocation // what the PUCCH leaves of the band

	phichGroups int
	phichByCCE  bool
}

// PHICHResource is where the answer to a granted PUSCH, and to its non-adaptive retransmissions, is sent.
func (u *UplinkCarrier) PHICHResource(g *dci.Grant) int {
	if u.phichByCCE {
		return (g.CCE + g.CyclicShift) % (u.phichGroups * pdcch.PHICHSequences)
	}
	return pdcch.PHICH(g.First, g.CyclicShift, u.phichGroups)
}

// Group is what UEs that are configured alike have in common.
type Group struct {
	Feedback            // as the scenario asks. Its Codec is nil if the group has no UEs
	Choices  []Feedback // that one, and then those for ever weaker uplinks
}

// ServingCell is a carrier that a UE is configured with.
type ServingCell struct {
	Carrier        int
	AssignmentBits int // the payload of a DL DCI
	AperiodicBits  int // the size of an aperiodic CSI report
}

// Error is a configuration that the standard cannot carry.
type Error struct {
	Reason string
	Keys   []string // the scenario keys that bear on it, the likeliest first
}

func (e *Error) Error() string { return e.Reason }

// New works a cell out. Its error is an *Error.
func New(p Params) (*Cell, error) {
	ues := 0
	for _, g := range p.Groups {
		ues += g.Count
	}
	return build(p, ues)
}

// SizedFor returns a cell like this one, whose PUCCH has room for so many UEs.
func (c *Cell) SizedFor(ues int) (*Cell, error) { return build(c.params, ues) }

func build(p Params, ues int) (*Cell, error) {
	c := &Cell{
		Timing: p.Timing, Ports: p.Ports, MAC: p.MAC, BlindDecodes: p.BlindDecodes, Candidates: pdcch.Candidates(p.BlindDecodes),
		params: p,
	}
	for i := range p.PRBs {
		c.Carriers = append(c.Carriers, newCarrier(&p, i))
	}
	for _, g := range p.Groups {
		group, err := c.newGroup(g)
		if err != nil {
			return nil, err
		}
		c.Groups = append(c.Groups, group)
	}
	if err := c.checkSearchSpaces(); err != nil {
		return nil, err
	}
	if err := c.planPUCCH(&p, ues); err != nil {
		return nil, err
	}
	c.Uplink = UplinkCarrier{
		Carrier: PCell, PUSCH: pusch.Allocation{First: c.PUCCH.PRBs / 2, PRBs: p.PRBs[PCell] - c.PUCCH.PRBs},
		phichGroups: pdcch.PHICHGroups(p.PRBs[PCell]), phichByCCE: p.PHICHByCCE,
	}
	return c, nil
}

// checkSearchSpaces refuses a carrier on which no candidate ever fits.
func (c *Cell) checkSearchSpaces() error {
	smallest := 0
	for c.Candidates[smallest] == 0 {
		smallest++
	}
	for _, carrier := range c.Carriers {
		if carrier.Subframes[0].CCEs < 1<<smallest {
			return &Error{
				"a carrier's control region is smaller than any search-space candidate that is left; use more control symbols or blind decodes",
				[]string{"pdcch.blind_decode_reduction", "pdcch.candidates", "pdcch.symbols"},
			}
		}
	}
	return nil
}

func ceilDiv(a, b int) int { return (a + b - 1) / b }
