package air

import (
	"netsim/internal/mac"
	"netsim/internal/radio/bler"
)

// SoftBuffer is what a receiver has gathered of a block. The receiver owns it, but only the air can look inside.
// The zero value is empty.
type SoftBuffer struct {
	serial uint64 // of the block; 0 while the buffer is empty
	mixed  bool   // it has taken in two different blocks, and will never decode
	soft   bler.Soft
}

// Empty forgets all that was received.
func (s *SoftBuffer) Empty() {
	s.serial = 0
	s.mixed = false
	s.soft.Empty()
}

// take notes which block a reception really was.
func (s *SoftBuffer) take(pdu *mac.PDU) {
	if s.serial != 0 && s.serial != pdu.Serial {
		s.mixed = true
	}
	s.serial = pdu.Serial
}
