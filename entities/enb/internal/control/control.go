// Package control runs the eNB's control channels: it finds PDCCH candidates, PHICHs and PUCCH resources, assigns the
// DAI, asks for CSI, and keeps what the reports say. The downlink and uplink schedulers both go through it.
package control

import (
	"netsim/internal/air"
	"netsim/internal/enbconfig"
)

// Channels is what the two schedulers of a cell share.
type Channels struct {
	Config *enbconfig.Config
	Air    *air.ENBSide

	PDCCH       *PDCCH
	Agenda      *Agenda
	CSIRequests *CSIRequests

	// Out is the downlink subframe that is being put together.
	Out air.Downlink
}

// New returns the control channels of a cell that has no UEs yet.
func New(cfg *enbconfig.Config, side *air.ENBSide) *Channels {
	return &Channels{
		Config: cfg, Air: side,
		PDCCH:       newPDCCH(cfg, side.Sensitivity()),
		Agenda:      newAgenda(cfg, side.Sensitivity()),
		CSIRequests: &CSIRequests{config: cfg, sensitivity: side.Sensitivity()},
	}
}
