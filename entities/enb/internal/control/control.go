// Package control runs the eNB's control channels: it finds PDCCH candidates, PHICHs and PUCCH resources, assigns the
// DAI, asks for CSI, and keeps what the reports say. The downlink and uplink schedulers both go through it.
package control

import (
	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/mac"
)

// Channels is what the two schedulers of a cell share.
type Channels struct {
	Config *enbconfig.Config
	Air    *air.ENBSide

	PDCCH       *PDCCH
	Agenda      *Agenda
	CSIRequests *CSIRequests

	coherence         mac.Coherence // of all UEs' downlinks, for a UE that has shown too little of its own
	widebandCoherence mac.Coherence // for a cell that has no subband reports

	// Out is the downlink subframe that is being put together.
	Out air.Downlink
}

// New returns the control channels of a cell that has no UEs yet.
func New(cfg *enbconfig.Config, side *air.ENBSide) *Channels {
	c := &Channels{
		Config: cfg, Air: side,
		Agenda:      newAgenda(cfg, side.Sensitivity()),
		CSIRequests: &CSIRequests{config: cfg, sensitivity: side.Sensitivity()},
	}
	c.PDCCH = newPDCCH(c)
	return c
}

// AddAssignment puts a DL DCI in Out, for the scheduler to complete.
func (c *Channels) AddAssignment(u *UE, carrier int, candidate *Candidate) *air.Assignment {
	u.cells[carrier].assignment = len(c.Out.Assignments)
	c.Out.Assignments = append(c.Out.Assignments, air.Assignment{})
	a := c.Assignment(u, carrier)
	a.PDCCH = candidate.PDCCH
	a.CCE = candidate.CCE
	a.Carrier = carrier
	return a
}

// Assignment returns the one that has been added for a UE on a carrier. It is valid until the next is added.
func (c *Channels) Assignment(u *UE, carrier int) *air.Assignment {
	return &c.Out.Assignments[u.cells[carrier].assignment]
}
