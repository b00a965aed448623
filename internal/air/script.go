package air

import "slices"

// Script forces chosen faults, so that a test can tell one story and check what follows from it.
type Script struct {
	Steps []Step
	// These may set fields of the false DCIs, which are otherwise random.
	Assignment func(*Assignment)
	Grant      func(*Grant)
}

// Step is one fault, in the subframe of the channel that it hits.
type Step struct {
	Subframe int64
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

func (c *Cell) scripted(f Fault, p *Port, t int64, carrier int) bool {
	return c.Script != nil && c.Script.has(f, p, t, carrier)
}

func (s *Script) has(f Fault, p *Port, t int64, carrier int) bool {
	return slices.Contains(s.Steps, Step{t, p.Config.ID, carrier, f})
}

func (c *Cell) scriptFalseDCIs(t int64) {
	if c.Script == nil {
		return
	}
	for _, s := range c.Script.Steps {
		if s.Subframe == t && s.Fault == FalseAssignment {
			c.noteFalse(&c.falseDL, DLFalseGrant, c.ports[s.UE], t, s.Carrier, s.Carrier)
		} else if s.Subframe == t && s.Fault == FalseGrant {
			c.noteFalse(&c.falseUL, ULFalseGrant, c.ports[s.UE], t, 0, c.Config.Timing.Controls(t)[0])
		}
	}
}
