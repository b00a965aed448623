// Package rrc is the configuration that the eNB and its UEs both know before a run starts:
// carriers, timing, search spaces, feedback procedures and PUCCH resources.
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

	params                Params
	srOffsets, csiOffsets []int32
}

// Carrier is the resource grid of one carrier.
type Carrier struct {
	PRBs, RBGSize, RBGs   int
	SubbandPRBs, Subbands int
	Subframes             [10]Subframe
	subbandOf             [32]uint8
	rbgsOf                [16]uint32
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
func (c *Carrier) SubbandOf(rbg int) int { return int(c.subbandOf[rbg&31]) }

// RBGsOf returns the resource block groups of a subband, as a mask.
func (c *Carrier) RBGsOf(subband int) uint32 { return c.rbgsOf[subband&15] }

// Group is what UEs that are configured alike have in common.
type Group struct {
	*uci.Codec
	Index          int
	AssignmentBits []int // the DL DCI's payload on each carrier
	GrantBits      int
}

// Error is a configuration that the standard cannot carry.
type Error struct {
	Reason string
	Keys   []string // the scenario keys that bear on it, the likeliest first
}

func (e *Error) Error() string { return e.Reason }

// New works a cell out. Its error is an *Error.
func New(p Params) (*Cell, error) {
	var counts []int
	for _, g := range p.Groups {
		counts = append(counts, g.Count)
	}
	cells, err := build(p, [][]int{counts})
	if err != nil {
		return nil, err
	}
	return cells[0], nil
}

// Network returns cells like this one, each with its own count of each group. All have
// the PUCCH that the fullest needs.
func (c *Cell) Network(counts [][]int) ([]*Cell, error) { return build(c.params, counts) }

func build(p Params, counts [][]int) (cells []*Cell, err error) {
	c := &Cell{
		Timing: p.Timing, BlindDecodes: p.BlindDecodes, Candidates: pdcch.Candidates(p.BlindDecodes),
		PHICHGroups: pdcch.PHICHGroups(p.PRBs[0]), Groups: make([]Group, len(p.Groups)), params: p,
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
	fullest := 0
	for _, groups := range counts {
		ues := 0
		for _, count := range groups {
			ues += count
		}
		fullest = max(fullest, ues)
	}
	if err := c.planPUCCH(&p, fullest); err != nil {
		return nil, err
	}
	for _, groups := range counts {
		cell := *c
		for group, count := range groups {
			for range count {
				cell.addUE(&c.Groups[group])
			}
		}
		cells = append(cells, &cell)
	}
	return cells, nil
}

func (c *Cell) addUE(g *Group) {
	const firstCRNTI = 61 // 36.321 Table 7.1-1
	i, sr, csi := len(c.UEs), c.srOffsets, c.csiOffsets
	u := UE{Group: g, Codec: g.Codec, ID: i, Hash: pdcch.Hash(firstCRNTI + i)}
	// An SR displaces CSI, so its occasion is moved on by one where there is another.
	u.SR = pucch.Periodic{Period: int32(c.params.SRPeriod), Offset: sr[(i+1)%len(sr)], Resource: c.PUCCH.SR.At(i / len(sr))}
	if c.CSIPeriod > 0 {
		u.CSI = pucch.Periodic{Period: int32(c.CSIPeriod), Offset: csi[i%len(csi)], Resource: c.PUCCH.CSI.At(i / len(csi))}
	}
	c.UEs = append(c.UEs, u)
}

func newCarrier(p *Params, index int) Carrier {
	prbs := p.PRBs[index]
	c := Carrier{PRBs: prbs, RBGSize: tbs.RBGSize(prbs), SubbandPRBs: tbs.SubbandSize(prbs)}
	c.RBGs, c.Subbands = ceilDiv(prbs, c.RBGSize), ceilDiv(prbs, c.SubbandPRBs)
	for rbg := range c.RBGs {
		c.subbandOf[rbg] = uint8(rbg * c.RBGSize / c.SubbandPRBs)
		c.rbgsOf[c.subbandOf[rbg]] |= 1 << rbg
	}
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
	*group = Group{Codec: codec, Index: index, GrantBits: pdcch.GrantBits(p.PRBs[0], p.Timing.TDD(), g.Carriers > 1, codec.DAIBits())}
	for _, prbs := range p.PRBs[:g.Carriers] {
		group.AssignmentBits = append(group.AssignmentBits, pdcch.AssignmentBits(prbs, cfg.Layers == 2, p.Timing.TDD(), codec.DAIBits()))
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
