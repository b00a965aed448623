package harq

import (
	"netsim/internal/lte/dci"
	"netsim/internal/lte/pusch"
)

// GrantKind is what the UE detected on the PDCCH for a process.
type GrantKind uint8

// A grant is for new data if its NDI has toggled or the buffer is empty.
const (
	NoGrant GrantKind = iota
	ForRetransmission
	ForNewData
)

// UEAction is what the UE does at a transmission occasion.
type UEAction uint8

// Wait sends nothing. A non-adaptive retransmission uses the old PRBs, and an adaptive one those of the grant.
const (
	Wait UEAction = iota
	RetransmitNonAdaptive
	RetransmitAdaptive
	SendNew
)

// Decide lets a grant, which has a CRC, win over the PHICH (36.321 5.4.2.1). At the transmission limit the block is
// given up, and a NACK for it is a local NACK to RLC.
func Decide(grant GrantKind, nack, atLimit bool) (action UEAction, localNACK bool) {
	switch {
	case grant == ForRetransmission && !atLimit:
		action = RetransmitAdaptive
	case grant != NoGrant:
		action = SendNew
	case nack && !atLimit:
		action = RetransmitNonAdaptive
	}
	return action, nack && atLimit
}

// ULSender is the UE's half of an uplink process. The zero value is empty.
type ULSender struct {
	Params    pusch.Params // of the latest transmission
	ndi       bool
	full      bool // the buffer holds a block
	occasions int  // of that block so far: CURRENT_TX_NB + 1
}

// ULDecision is the outcome of an occasion.
type ULDecision struct {
	Action    UEAction
	LocalNACK bool // for the block that the buffer held until now
}

// Skip counts an occasion at which the UE had no reason to send. It reports false once more of them make no difference.
func (s *ULSender) Skip(cfg ULConfig) bool {
	if !s.full || s.occasions >= cfg.MaxTransmissions {
		return false
	}
	s.occasions++
	return true
}

// OnOccasion weighs a grant for data, or nil, against the PHICH. Unless the action is Wait, Params then say how to send.
func (s *ULSender) OnOccasion(grant *dci.Grant, phich Signal, cfg ULConfig) (d ULDecision) {
	atLimit := s.occasions >= cfg.MaxTransmissions
	kind := s.kindOf(grant)
	// A grant with another RV than 0 gives no size (36.213 Table 8.6.1-1), so it cannot start a block.
	if kind != NoGrant && grant.RV != 0 && (kind == ForNewData || atLimit) {
		kind = NoGrant
	}
	d.Action, d.LocalNACK = Decide(kind, phich == NACK, atLimit)
	switch d.Action {
	case Wait:
		s.wait(phich, cfg)
	case RetransmitNonAdaptive:
		s.Params.RV = NextRV(s.Params.RV)
		s.occasions++
	case RetransmitAdaptive:
		s.Params.Allocation = grant.Allocation
		s.Params.RV = grant.RV
		s.occasions++
	case SendNew:
		*s = ULSender{Params: grant.Params, ndi: grant.NDI, full: true, occasions: 1}
	}
	return d
}

// OnCSIOnlyGrant is an occasion that goes to a PUSCH without data. A retransmission that a NACK asks for is not sent.
func (s *ULSender) OnCSIOnlyGrant(phich Signal, cfg ULConfig) (d ULDecision) {
	_, d.LocalNACK = Decide(NoGrant, phich == NACK, s.occasions >= cfg.MaxTransmissions)
	s.wait(phich, cfg)
	return d
}

func (s *ULSender) wait(phich Signal, cfg ULConfig) {
	if phich == ACK && !cfg.KeepBufferOnACK {
		s.full = false
	}
}

func (s *ULSender) kindOf(grant *dci.Grant) GrantKind {
	switch {
	case grant == nil:
		return NoGrant
	case s.full && grant.NDI == s.ndi:
		return ForRetransmission
	}
	return ForNewData
}
