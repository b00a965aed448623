package uci

import (
	"fmt"

	"netsim/internal/lte/dai"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/pucch"
)

// Mode is the feedback that a UE is configured with.
type Mode uint8

// Codebook is format 1a/1b, 3, and 4 or 5, as the payload requires.
const (
	Codebook Mode = iota
	ChannelSelection
	Bundling
)

// Config is a UE's configuration.
type Config struct {
	Timing    *frame.Timing
	PCellPRBs int
	Carriers  int // configured
	Activated int
	Layers    int

	Mode               Mode
	DAI                *dai.Scheme // nil for the fixed codebook
	SpatialBundling    bool
	DropLoneNACK       bool
	DropImplausibleDAI bool
	UnequalWindows     string
}

// Codec is the feedback procedure of all UEs that are configured alike. Once it has its
// Plan it never changes, so both sides may use one.
type Codec struct {
	Config
	Plan *pucch.Plan

	dynamic       *dai.Coder // nil unless the codebook is dynamic
	width         int        // bits per codebook position
	maxDCIs       int        // in any one window, over the activated carriers
	longestWindow int        // of any one carrier, in subframes
	capacity      int        // see Capacity
	singleDCI     bool       // a window never has more than one DCI: one FDD carrier
	subframes     [10]subframe
}

// subframe is what depends on an uplink subframe's index in the frame.
type subframe struct {
	before   []int // by carrier: its first position in the fixed codebook; the last element is the size
	activeDL int   // the most assignments that this subframe can report
	tables
}

// NewCodec fails if the mode cannot carry the windows.
func NewCodec(cfg Config) (*Codec, error) {
	c := &Codec{Config: cfg, width: cfg.Layers}
	if c.Mode == ChannelSelection && c.Carriers == 1 && !c.Timing.TDD() {
		c.Mode = Codebook // one cell and one subframe leave nothing to select
	}
	if c.SpatialBundling && cfg.Mode == Codebook && (c.Carriers > 1 || c.Timing.MaxWindow(0) > 1) { // a lone DCI is never bundled
		c.width = 1
	}
	for n := range c.subframes {
		s := &c.subframes[n]
		s.before = make([]int, c.Carriers+1)
		for carrier := range c.Carriers {
			s.before[carrier+1] = s.before[carrier] + c.Timing.Window(carrier, int64(n))
			c.longestWindow = max(c.longestWindow, c.Timing.Window(carrier, int64(n)))
		}
		s.activeDL = s.before[c.Activated]
		c.maxDCIs = max(c.maxDCIs, s.activeDL)
	}
	c.singleDCI = c.Carriers == 1 && !c.Timing.TDD()
	switch {
	case c.Mode == ChannelSelection:
		return c, c.buildTables()
	case c.Mode == Bundling && !c.Timing.TDD():
		return nil, fmt.Errorf("bundling is a TDD mode; use format auto, or a TDD frame")
	case c.Mode == Bundling && c.Carriers > 1:
		return nil, fmt.Errorf("bundling carries one cell, not %d; use format auto, or channel-selection for two", c.Carriers)
	case c.Mode == Codebook && c.DAI != nil && (c.maxDCIs > 1 || c.Carriers > 1):
		c.dynamic = dai.NewCoder(c.DAI, c.maxDCIs, c.windowSpan())
	}
	return c, nil
}

// windowSpan is the most subframes that one window has, over all carriers.
func (c *Codec) windowSpan() (longest int) {
	for n := range int64(10) {
		offsets := map[int]bool{}
		for carrier := range c.Activated {
			for _, k := range c.Timing.Offsets(carrier, n) {
				offsets[k] = true
			}
		}
		longest = max(longest, len(offsets))
	}
	return longest
}

// Dynamic reports whether the codebook follows the DAI.
func (c *Codec) Dynamic() bool { return c.dynamic != nil }

// DAIBits is the size of the DAI field in a DL DCI.
func (c *Codec) DAIBits() int {
	switch {
	case c.Dynamic():
		return c.DAI.Bits
	case c.Timing.TDD():
		return 2
	}
	return 0
}

// CSIBits is the size of a periodic report: the CQI, and the rank if there can be two layers.
func (c *Codec) CSIBits() int { return 3 + c.Layers }

// MaxDCIs is the most assignments that can report in subframe n.
func (c *Codec) MaxDCIs(n int64) int { return c.subframes[n%10].activeDL }

// ACKBits is the size of the codebook in subframe n when the eNB has sent count DCIs.
func (c *Codec) ACKBits(n int64, count int) int {
	switch {
	case c.Mode != Codebook:
		return 4
	case c.Dynamic():
		return c.width * c.dynamic.Size(count)
	}
	return c.width * c.subframes[n%10].before[c.Carriers]
}

// CodebookRange returns the smallest and the largest codebook that needs a resource of a pool,
// or zeros if format 1a/1b always does.
func (c *Codec) CodebookRange() (smallest, largest int) {
	if c.Mode != Codebook {
		return 0, 0
	}
	for n := range int64(10) {
		s := &c.subframes[n]
		if s.activeDL <= min(s.before[1], 1) {
			continue // at most one DCI, and that on the PCell
		}
		least := c.ACKBits(n, 1)
		if smallest == 0 || least < smallest {
			smallest = least
		}
		largest = max(largest, c.ACKBits(n, s.activeDL))
	}
	return smallest, largest
}

// NeedsLargeFormat reports whether a codebook and an SR can exceed format 3.
func NeedsLargeFormat(codebookBits int) bool { return codebookBits+1 > pucch.Format3Bits }

// ImplicitResource returns the resource that the first CCE of a PCell DCI points to (36.213 10.1.3.1).
func (c *Codec) ImplicitResource(d *DCI, n int64) pucch.Resource {
	if c.longestWindow == 1 {
		return c.Plan.Implicit.First + pucch.Resource(d.CCE)
	}
	_, m := c.Timing.IndexInWindow(0, d.Subframe)
	return c.Plan.Implicit.First + pucch.Resource(pdcch.ImplicitResource(c.PCellPRBs, m, c.Timing.Window(0, n), int(d.CCE)))
}
