package uci

import (
	"netsim/internal/lte/chsel"
	"netsim/internal/lte/pucch"
)

// Read sets the Answers of the eNB's DCIs from what it heard of the message m that it expected.
func (c *Codec) Read(o *Occasion, m *Message, h *Heard) {
	all := Unused // the answer to every codeword, unless each has its own bit
	switch {
	case m.coding == selection || m.coding == rmCode && h.Detected:
		c.readSelection(o, m, h)
		return
	case h.BadCRC:
		all = Erased
	case !h.Detected || h.NoACK:
		all = DTX
	case m.coding == ackCount:
		all = readCount(len(o.DCIs), h)
	}
	for i := range o.DCIs {
		d := &o.DCIs[i]
		if all != Unused {
			d.answerAll(all)
			continue
		}
		if d.Answers[0] != Unused && !h.Bits[m.bit(i, 0)] {
			d.Answers[0] = NACK
		}
		if d.Answers[1] != Unused && !h.Bits[m.bit(i, 1)] {
			d.Answers[1] = NACK
		}
	}
}

// SRAndCSI returns the SR and the CSI that follow the HARQ-ACK bits of a message that was detected.
func (m *Message) SRAndCSI(h *Heard) (sr bool, csi uint8) {
	if len(m.Bits) == m.ACKBits {
		return false, 0
	}
	csiAt := len(m.Bits) - m.CSIBits
	hasSRBit := csiAt > m.ACKBits
	return hasSRBit && h.Bits[m.ACKBits], BitsToUint(h.Bits[csiAt:])
}

// RevealsDTX reports whether the eNB, which expects m, reads DTX if any one of its DCIs is missed.
// Elsewhere a miss passes for a NACK. besideCSI says that formats 2a and 2b can signal DTX.
func (c *Codec) RevealsDTX(o *Occasion, m *Message, besideCSI bool) bool {
	lone := len(o.DCIs) == 1
	switch {
	case m.Format == pucch.F2a, m.Format == pucch.F2b:
		return lone && besideCSI
	case m.Format != pucch.OnPUSCH && m.Resource == o.SRResource:
		return false
	case c.Mode == Bundling:
		return true
	case m.Format == pucch.OnPUSCH:
		// A larger codebook has a CRC, and the eNB cannot tell silence from any other failure of it.
		return lone && !c.promptedByULDAI(o) && m.ACKBits <= pucch.Format3Bits
	case m.Format == pucch.Selection && lone: // some tables are silent for a NACK too
		d := &o.DCIs[0]
		return m.mapping.ReadSilence(m.scheduled)[d.Carrier][c.entry(m, d, 0)] == chsel.DTX
	}
	return lone
}
