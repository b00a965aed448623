// Package enbconfig is the eNB's own configuration: its policies, and the constants of its algorithms. What the UEs
// know too is in package rrc.
package enbconfig

import (
	"netsim/internal/lte/amc"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// Config is resolved from a scenario once. It has no error rate, and nothing of any UE's state.
type Config struct {
	Cell *rrc.Cell
	CQI  *amc.CQITable
	MCS  *amc.MCSTables

	Scheduler    *mac.Scheduler
	EqualULSplit bool // the uplink is shared equally among the UEs that have data, whatever their ranking

	DLHARQ harq.DLPolicy
	ULHARQ harq.ULPolicy

	// The rates at which first transmissions should fail, or 0 to hold the outer loop still.
	DLBLERTarget, ULBLERTarget float32

	PDCCHBlocking   bool // a DCI needs a free candidate in its UE's search space
	AdaptPDCCH      bool // DTX on the uplink drives a loop for each UE's aggregation level and power
	LimitByCoverage bool // a UE gets no more assignments in a window than its uplink can report

	// Whether formats 2a and 2b tell DTX from NACK.
	OneBitSignalsDTX, TwoBitsSignalDTX bool

	AperiodicCSIPeriod tti.Index // in which requests go round a UE's carriers, or 0 for no requests

	Tuning Tuning
}
