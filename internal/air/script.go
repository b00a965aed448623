package air

import (
	"slices"

	"netsim/internal/tti"
)

// Script forces chosen faults, so that a test can tell one story and check what follows from it.
type Script struct {
	Steps []Step
	// These may set fields of the false DCIs, which are otherwise random.
	Assignment func(*Assignment)
	Grant      func(*Grant)
}

// Step is one fault, in the subframe of the channel that it hits.
type Step struct {
	Subframe tti.Index
	UE       int
	Carrier  int
	Fault    Fault
}

// Fault is what a Step does.
type Fault uint8

// ReadACK and ReadNACK decide a PHICH, whatever was sent on it.
const (
	MissAssignment Fault = iota
	MissGrant
	FailPDSCH
	FailPUSCH
	ReadACK
	ReadNACK
	FalseAssignment
	FalseGrant
)

func (r *UERadio) scripted(f Fault, t tti.Index, carrier int) bool {
	script := r.cell.Script
	return script != nil && script.has(Step{t, r.config.Index, carrier, f})
}

func (s *Script) has(step Step) bool { return slices.Contains(s.Steps, step) }

func (c *Cell) scriptFalseDCIs(t tti.Index) {
	if c.Script == nil {
		return
	}
	for _, s := range c.Script.Steps {
		switch {
		case s.Subframe != t:
		case s.Fault == FalseAssignment:
			c.radios[s.UE].passedAsAssignment(t, s.Carrier, 0)
		case s.Fault == FalseGrant:
			c.radios[s.UE].passedAsGrant(t, s.Carrier, 0)
		}
	}
}
