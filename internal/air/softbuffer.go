package air

import (
	"netsim/internal/mac"
	"netsim/internal/radio/bler"
)

// SoftBuffer is what a receiver has gathered of a block. The receiver owns it, but only the air can look inside.
// The zero value is empty.
type SoftBuffer struct {
	serial uint64 // of the latest block that it took in; 0 if there was none
	soft   bler.Soft
}

// Empty forgets all that was received.
func (s *SoftBuffer) Empty() {
	s.serial = 0
	s.soft.Empty()
}

// take notes which block the next reception really is. What the buffer holds of another block is noise to it, except
// at a fixed error rate: there earlier receptions neither help nor harm.
func (s *SoftBuffer) take(pdu *mac.PDU, model *bler.Model, fixedRate bool) {
	switch {
	case s.serial == 0, s.serial == pdu.Serial:
	case fixedRate:
		s.soft.Empty()
	default:
		model.Disown(&s.soft)
	}
	s.serial = pdu.Serial
}
