// Package harq has both halves of downlink and uplink HARQ (36.321 5.3.2, 5.4.2), as state machines. They hold no
// data and no soft buffer: each is told what its side heard, and says what to do.
package harq

// NextRV steps through the redundancy versions in the order 0, 2, 3, 1.
func NextRV(rv uint8) uint8 { return [4]uint8{2, 0, 3, 1}[rv] }

// Signal is the state of a PHICH.
type Signal uint8

// Silence is a PHICH that is not sent, or that three-state detection takes for that.
const (
	Silence Signal = iota
	ACK
	NACK
)

// Labels names the signals in result tables.
func (Signal) Labels() []string { return []string{"silence", "ack", "nack"} }

// ULConfig is what RRC tells both sides of uplink HARQ.
type ULConfig struct {
	MaxTransmissions int  // occasions of a block, silent ones included
	KeepBufferOnACK  bool // the UE keeps a block after an ACK, so that a grant can still fetch it
}
