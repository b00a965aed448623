// Package air carries messages between an eNB and its UEs, and alone decides what is heard: it loses, corrupts,
// overlays and invents.
//
// The eNB holds only an ENBSide, and a UE only a UESide. Neither leads to the Cell behind them, which has the truth.
// What one side sends is copied, so the two share no memory.
package air

import (
	"time"

	"netsim/internal/lte/rrc"
	"netsim/internal/radio"
	"netsim/internal/radio/bler"
	"netsim/internal/radio/detect"
	"netsim/internal/tti"
	"netsim/sim"
)

// Subframe is LTE's transmission time interval.
const Subframe = tti.Length(time.Millisecond)

// DecodingDelay is the number of subframes from an uplink subframe until the eNB can act on it.
const DecodingDelay = 4

// Config is what a scenario says of the air and the receivers.
type Config struct {
	Seed   uint64
	Errors Errors

	Data    *bler.Model   // error curves of the shared channels
	Control *detect.Model // error curves of the control channels

	UnlimitedPDCCHPower bool
	ULDecodeShare       float64 // blind decodes that can give a false grant, against those for the PCell's assignments
	PHICHPower          float32 // of one PHICH, against the nominal power of a resource element
	ThreeStatePHICH     bool    // a UE can also read a PHICH as silent
	CancelInterference  bool    // the eNB subtracts the PUSCHs that it has decoded

	// How HARQ-ACK shares PUCCH format 2 with CSI.
	OneBitBesideCSI, TwoBitsBesideCSI detect.Scheme
}

// Rate is a fixed error probability, or FromRadio.
type Rate float64

// FromRadio leaves an error to the radio link.
const FromRadio Rate = -1

// Fixed reports whether the rate is a number.
func (r Rate) Fixed() bool { return r != FromRadio }

// Errors are the rates that a scenario may fix. The zero value has no errors.
type Errors struct {
	DCIMiss, PDSCH, PUSCH, PUCCH, NACKToACK, ACKToNACK Rate

	FalseGrant         float64 // a blind decode passes the CRC by chance
	DCIMissCorrelation float64 // the share of subframes in which one draw decides all of a UE's DCIs
}

// Cell is the air of one cell.
type Cell struct {
	Config
	RRC      *rrc.Cell
	Clock    tti.Clock
	Observer Observer
	Script   *Script // nil but in scripted tests

	network *radio.Network
	index   int        // of the cell in the network
	radios  []*UERadio // by UE index

	downlink  downlinkSubframe
	power     []controlPower // by carrier
	phich     tti.Ring[phichSubframe]
	falseDCIs falseDCIs
	uplink    uplinkStore
	reception Reception
}

// lookAhead is more subframes than lie between the oldest that is still to be decoded and the latest that has been ordered.
const lookAhead = 16

// NewCell returns the air of a cell that has no UEs yet.
func NewCell(s *sim.Simulation, cfg Config, cell *rrc.Cell, network *radio.Network, index int, obs Observer) *Cell {
	c := &Cell{
		Config: cfg, RRC: cell, Clock: tti.NewClock(s, Subframe), Observer: obs, network: network, index: index,
		power:  make([]controlPower, len(cell.Carriers)),
		phich:  tti.NewRing[phichSubframe](lookAhead),
		uplink: newUplinkStore(cell.PUCCH.Resources),
	}
	c.reception = Reception{cell: c, interference: make([]float32, c.uplinkCarrier().PRBs)}
	return c
}

// uplinkCarrier has the PRBs and subbands of the uplink, which are those of its downlink.
func (c *Cell) uplinkCarrier() *rrc.Carrier { return &c.RRC.Carriers[c.RRC.Uplink.Carrier] }

// Calm sets every error rate to 0 from now on, so that a test can see the protocols recover.
func (c *Cell) Calm() { c.Errors = Errors{} }

// Connected reports whether a UE holds a context, for a test that audits the cell.
func (c *Cell) Connected(ue int) bool { return c.radios[ue].terminal.Connected() }
