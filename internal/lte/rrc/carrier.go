package rrc

import (
	"netsim/internal/lte/csi"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/tbs"
	"netsim/internal/num/bitset"
)

// Carrier is the downlink resource grid of one carrier.
type Carrier struct {
	PRBs, RBGSize, RBGs   int
	SubbandPRBs, Subbands int
	Subframes             [10]Subframe // by position in the frame

	subbandOf [32]uint8
	prbsOf    [32]uint8 // by resource block group
	rbgsOf    [csi.MaxSubbands]bitset.Set
}

// Subframe is the downlink's capacity at one position in the frame: all zeros in an uplink subframe.
type Subframe struct {
	CCEs, ControlREs int
	DataREs          int // per PRB
	Special          bool
}

// At returns the capacity of subframe t.
func (c *Carrier) At(t int64) *Subframe { return &c.Subframes[uint64(t)%10] }

// RBGPRBs is the size of a resource block group. The last may be short.
func (c *Carrier) RBGPRBs(rbg int) int { return int(c.prbsOf[rbg]) }

// PRBsOf is the size of some resource block groups together.
func (c *Carrier) PRBsOf(rbgs bitset.Set) int {
	prbs := rbgs.Len() * c.RBGSize
	if last := c.RBGs - 1; rbgs.Has(last) {
		prbs -= c.RBGSize - c.RBGPRBs(last)
	}
	return prbs
}

// SubbandOf returns the subband that holds a resource block group.
func (c *Carrier) SubbandOf(rbg int) int { return int(c.subbandOf[rbg]) }

// RBGsOf returns the resource block groups of a subband.
func (c *Carrier) RBGsOf(subband int) bitset.Set { return c.rbgsOf[subband] }

func newCarrier(p *Params, index int) Carrier {
	prbs := p.PRBs[index]
	c := Carrier{PRBs: prbs, RBGSize: tbs.RBGSize(prbs), SubbandPRBs: tbs.SubbandSize(prbs)}
	c.RBGs = ceilDiv(prbs, c.RBGSize)
	c.Subbands = ceilDiv(prbs, c.SubbandPRBs)
	for rbg := range c.RBGs {
		subband := rbg * c.RBGSize / c.SubbandPRBs
		c.subbandOf[rbg] = uint8(subband)
		c.prbsOf[rbg] = uint8(min(c.RBGSize, prbs-rbg*c.RBGSize))
		c.rbgsOf[subband].Add(rbg)
	}
	for t := range int64(len(c.Subframes)) {
		if p.Timing.HasDL(index, t) {
			c.Subframes[t] = newSubframe(p, index, t)
		}
	}
	return c
}

func newSubframe(p *Params, carrier int, t int64) Subframe {
	prbs := p.PRBs[carrier]
	special := p.Timing.Kind(carrier, t) == frame.Special
	dlSymbols := 14
	if special {
		dlSymbols = p.Timing.DwPTSSymbols()
	}
	// Subframe 6 has the short control region even where it is not special (36.211 Table 6.7-1).
	controlSymbols := pdcch.Symbols(p.ControlSymbols, prbs, p.Timing.TDD() && t%5 == 1)
	return Subframe{
		CCEs:       pdcch.CCEs(prbs, controlSymbols, p.Timing.PHICHFactor(carrier, t)),
		ControlREs: pdcch.REs(prbs, controlSymbols),
		DataREs:    tbs.PDSCHREs(controlSymbols, dlSymbols, p.Ports),
		Special:    special,
	}
}
