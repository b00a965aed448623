// Package rrc is the configuration that the eNB and its UEs both know before a run starts:
// carriers, timing, search spaces, feedback procedures and PUCCH resources. It never changes.
package rrc

import (
	"netsim/internal/lte/frame"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/tbs"
	"netsim/internal/lte/uci"
)

// Params is what a scenario says about a cell.
type Params struct {
	Timing *frame.Timing
	PRBs   []int // of each carrier
	Ports  int
	Groups []GroupParams

	ControlSymbols int
	BlindDecodes   int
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

// Cell is the configuration of a cell and its UEs.
type Cell struct {
	Timing       *frame.Timing
	Carriers     []Carrier
	PUCCH        pucch.Plan
	BlindDecodes int
	Candidates   [4]int // at aggregation levels 1, 2, 4 and 8
	PHICHGroups  int
	CSIPeriod    int
	Groups       []Group
	UEs          []UE
}

// Carrier is the resource grid of one carrier.
type Carrier struct {
	PRBs, RBGSize, RBGs   int
	SubbandPRBs, Subbands int
	Subframes             [10]Subframe
}

// Subframe is the downlink's capacity at one place in the frame: all zeros in an uplink subframe.
type Subframe struct {
	CCEs, ControlREs int
	DataREs          int // per PRB
	Special          bool
}

// RBGPRBs is the size of a resource block group; the last may be short.
func (c *Carrier) RBGPRBs(rbg int) int { return min(c.RBGSize, c.PRBs-rbg*c.RBGSize) }

// SubbandOf returns the subband that holds a resource block group.
func (c *Carrier) SubbandOf(rbg int) int { return rbg * c.RBGSize / c.SubbandPRBs }

// Group is what UEs that are configured alike have in common.
type Group struct {
	*uci.Codec
	Index          int
	AssignmentBits []int // the DL DCI's payload on each carrier
	GrantBits      int
}

// UE is one UE's configuration.
type UE struct {
	*Group
	ID      int // its index in the cell
	Hash    [10]uint32
	SR, CSI pucch.Periodic
}

// Occasion returns what the configuration says of the UE's uplink subframe n.
func (u *UE) Occasion(n int64) uci.Occasion {
	o := uci.Occasion{Subframe: n, UE: u.ID, SRResource: pucch.NoResource, CSIResource: pucch.NoResource}
	if u.SR.Due(n) {
		o.SRResource = u.SR.Resource
	}
	if u.CSI.Due(n) {
		o.CSIResource = u.CSI.Resource
	}
	return o
}

// ReportedCarrier is the carrier whose turn it is in the periodic report of subframe n.
func (u *UE) ReportedCarrier(n int64) int { return int(n / u.CSI.Period % int64(u.Activated)) }

// Error is a configuration that the standard cannot carry.
type Error struct {
	Reason string
	Keys   []string // the scenario keys that bear on it, the likeliest first
}

func (e *Error) Error() string { return e.Reason }

// New works a cell out. Its error is an *Error.
func New(p Params) (*Cell, error) {
	c := &Cell{
		Timing: p.Timing, BlindDecodes: p.BlindDecodes, Candidates: pdcch.Candidates(p.BlindDecodes),
		PHICHGroups: pdcch.PHICHGroups(p.PRBs[0]), Groups: make([]Group, len(p.Groups)),
	}
	for i := range p.PRBs {
		c.Carriers = append(c.Carriers, newCarrier(&p, i))
	}
	for i, g := range p.Groups {
		if err := c.addGroup(&p, i, g); err != nil {
			return nil, err
		}
	}
	if err := c.checkSearchSpaces(); err != nil {
		return nil, err
	}
	return c, c.planPUCCH(&p)
}

func newCarrier(p *Params, index int) Carrier {
	prbs := p.PRBs[index]
	c := Carrier{PRBs: prbs, RBGSize: tbs.RBGSize(prbs), SubbandPRBs: tbs.SubbandSize(prbs)}
	c.RBGs, c.Subbands = ceilDiv(prbs, c.RBGSize), ceilDiv(prbs, c.SubbandPRBs)
	for t := range int64(10) {
		if !p.Timing.HasDL(index, t) {
			continue
		}
		s, dlSymbols := &c.Subframes[t], 14
		if s.Special = p.Timing.Kind(index, t) == frame.Special; s.Special {
			dlSymbols = p.Timing.DwPTSSymbols()
		}
		// Subframe 6 has the short control region even where it is not special (36.211 Table 6.7-1).
		symbols := pdcch.Symbols(p.ControlSymbols, prbs, p.Timing.TDD() && t%5 == 1)
		s.CCEs = pdcch.CCEs(prbs, symbols, p.Timing.PHICHFactor(index, t))
		s.ControlREs, s.DataREs = pdcch.REs(prbs, symbols), tbs.PDSCHREs(symbols, dlSymbols, p.Ports)
	}
	return c
}

func (c *Cell) addGroup(p *Params, index int, g GroupParams) error {
	if g.Count == 0 {
		return nil
	}
	cfg := p.Feedback
	cfg.Timing, cfg.PCellPRBs = p.Timing, p.PRBs[0]
	cfg.Carriers, cfg.Activated, cfg.Layers = g.Carriers, g.Activated, min(g.Layers, p.Ports)
	codec, err := uci.NewCodec(cfg)
	if err != nil {
		return &Error{err.Error(), []string{"harq_ack.format"}}
	}
	group := &c.Groups[index]
	*group = Group{Codec: codec, Index: index, GrantBits: pdcch.GrantBits(p.PRBs[0], p.Timing.TDD(), g.Carriers > 1)}
	for _, prbs := range p.PRBs[:g.Carriers] {
		group.AssignmentBits = append(group.AssignmentBits, pdcch.AssignmentBits(prbs, cfg.Layers == 2, p.Timing.TDD(), codec.DAIBits()))
	}
	for range g.Count {
		const firstCRNTI = 61 // 36.321 Table 7.1-1
		c.UEs = append(c.UEs, UE{Group: group, ID: len(c.UEs), Hash: pdcch.Hash(firstCRNTI + len(c.UEs))})
	}
	return nil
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
