package uci

import "netsim/internal/lte/pucch"

// bundleOnPUCCH is TDD HARQ-ACK bundling (36.213 7.3.2.1). The resource is that of the last
// DCI detected, which is how the eNB learns that the last one sent was missed.
func (c *Codec) bundleOnPUCCH(o *Occasion, m *Message) {
	switch {
	case o.SR || o.CSIResource != pucch.NoResource:
		c.countACKs(o, m)
	case c.missedAny(o):
		m.Withheld = Silent
		return
	default:
		m.bundleAll(o, c.Layers)
	}
	c.sendOneOrTwoBits(o, m)
}

func (c *Codec) bundleOnPUSCH(o *Occasion, m *Message) {
	m.bundleAll(o, c.Layers)
	// The scrambling tells the eNB how many assignments the UE bundled (36.212 5.2.2.6).
	bundled := len(o.DCIs)
	missed := c.missedAny(o)
	if o.ULDAI > 0 {
		bundled = o.ULDAI
		missed = o.ULDAI%4 != len(o.DCIs)%4
		if missed {
			bundled += 2
		}
	}
	m.Resource = pucch.Resource(bundled % 4)
	if missed {
		clear(m.Bits)
	}
}

// missedAny compares each cell's last DAI with the number of DCIs detected there.
func (c *Codec) missedAny(o *Occasion) bool {
	if c.Mode == Codebook {
		return false // only a lone DCI gets here, and fallsBack has checked its DAI
	}
	var detected, last [2]uint8
	for i := range o.DCIs {
		d := &o.DCIs[i]
		detected[d.Carrier]++
		last[d.Carrier] = d.DAI + 1
	}
	return detected[0]%4 != last[0]%4 || detected[1]%4 != last[1]%4
}

// countACKs encodes the number of ACKs, which is all that TDD can say beside an SR or CSI.
func (c *Codec) countACKs(o *Occasion, m *Message) {
	acks := 0
	for i := range o.DCIs {
		if o.DCIs[i].bundled() {
			acks++
		}
	}
	if c.missedAny(o) {
		acks = 0
	}
	m.coding = ackCount
	m.ACKBits = 2
	m.Bits = appendBits(m.Bits, countCode(acks), 2)
}

// countCode is 36.213 Table 7.3-1, with b(0) lowest.
func countCode(acks int) uint8 {
	if acks == 0 {
		return 0
	}
	return [3]uint8{0b10, 0b11, 0b01}[acks%3]
}

// readCount is the eNB's answer for all of the DCIs that it sent: ACK only if the UE counted as many.
func readCount(sent int, h *Heard) Answer {
	if BitsToUint(h.Bits[:2]) == countCode(sent) {
		return ACK
	}
	return NACK
}
