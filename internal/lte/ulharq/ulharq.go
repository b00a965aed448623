// Package ulharq is the UE's rule for synchronous uplink HARQ (36.321 5.4.2).
package ulharq

// Grant is what the UE detected on the PDCCH for a process.
type Grant uint8

// A grant is for new data if its NDI has toggled or the buffer is empty.
const (
	NoGrant Grant = iota
	ForRetransmission
	ForNewData
)

// Action is what the UE does at a transmission occasion.
type Action uint8

// Wait sends nothing; a Repeat uses the old PRBs, and an AdaptiveRepeat those of the grant.
const (
	Wait Action = iota
	Repeat
	AdaptiveRepeat
	SendNew
)

// Decide lets a grant, which has a CRC, win over the PHICH. At the transmission limit the
// block is given up, and a NACK for it is a local NACK to RLC.
func Decide(grant Grant, nack, atLimit bool) (action Action, localNACK bool) {
	switch {
	case grant == ForRetransmission && !atLimit:
		action = AdaptiveRepeat
	case grant != NoGrant:
		action = SendNew
	case nack && !atLimit:
		action = Repeat
	}
	return action, nack && atLimit
}

// NextRV steps through the redundancy versions in the order 0, 2, 3, 1.
func NextRV(rv uint8) uint8 { return [4]uint8{2, 0, 3, 1}[rv] }
