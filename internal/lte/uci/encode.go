package uci

import "netsim/internal/lte/pucch"

// Encode fills m with what a UE sends at an occasion. Its Format is None if that is nothing.
func (c *Codec) Encode(o *Occasion, m *Message) {
	m.reset()
	if o.PUSCH {
		c.onPUSCH(o, m)
		return
	}
	if len(o.DCIs) > 0 {
		switch c.Mode {
		case Codebook:
			c.codebookOnPUCCH(o, m)
		case Bundling:
			c.bundleOnPUCCH(o, m)
		case ChannelSelection:
			c.selectOnPUCCH(o, m)
		}
	}
	if m.Format == pucch.None {
		m.Positions = m.Positions[:0]
		c.withoutACK(o, m)
	}
}

// Expect fills m with what the eNB listens for, given the DCIs that it sent. It marks
// them all ACK, which is the one state in which a UE never withholds its feedback.
func (c *Codec) Expect(o *Occasion, m *Message) {
	for i := range o.DCIs {
		o.DCIs[i].answerAll(ACK)
	}
	c.Encode(o, m)
}

// withoutACK sends an SR, which takes precedence, or else the CSI (36.213 7.2.2).
func (c *Codec) withoutACK(o *Occasion, m *Message) {
	switch {
	case o.SR:
		m.Format, m.Resource = pucch.F1, o.SRResource
	case o.CSIResource != pucch.NoResource:
		m.Format, m.Resource = pucch.F2, o.CSIResource
		c.appendCSI(o, m)
	}
}

func (c *Codec) appendCSI(o *Occasion, m *Message) {
	m.CSIBits = c.CSIBits()
	m.Bits = appendBits(m.Bits, o.CSI, m.CSIBits)
}

// sendOneOrTwoBits picks the format and resource for the HARQ-ACK bits already in m: the SR resource,
// that of the CSI, or the implicit resource of the last DCI (36.213 10.1.1).
func (c *Codec) sendOneOrTwoBits(o *Occasion, m *Message) {
	alone, besideCSI := pucch.F1a, pucch.F2a
	if m.ACKBits == 2 {
		alone, besideCSI = pucch.F1b, pucch.F2b
	}
	switch {
	case o.SR:
		m.Format, m.Resource = alone, o.SRResource
	case o.CSIResource != pucch.NoResource:
		m.Format, m.Resource = besideCSI, o.CSIResource
		c.appendCSI(o, m)
	default:
		m.Format, m.Resource = alone, c.ImplicitResource(&o.DCIs[len(o.DCIs)-1], o.Subframe)
	}
}

// fallBack is format 1a/1b for a single PCell assignment. Beside CSI the size follows the
// transmission mode, since a UE that missed the DCI must use the same constellation.
func (c *Codec) fallBack(o *Occasion, m *Message) {
	switch {
	case o.SR && c.Timing.TDD():
		c.countACKs(o, m)
	case !o.SR && o.CSIResource != pucch.NoResource:
		m.bundleAll(o, c.Layers)
	default:
		m.bundleAll(o, o.DCIs[0].codewords())
	}
	c.sendOneOrTwoBits(o, m)
}

// BitsBesideCSI is the number of HARQ-ACK bits on format 2a or 2b.
func (c *Codec) BitsBesideCSI() int {
	if c.Mode != Codebook && c.Timing.TDD() {
		return 2
	}
	return c.Layers
}

// bundleAll ANDs all DCIs into a single codebook position of width bits. A bit is ACK if it covers
// at least one ACK and no NACK. With a width of 1, both codewords share the bit.
func (m *Message) bundleAll(o *Occasion, width int) {
	m.coding = byPosition
	m.width = width
	m.ACKBits = width
	m.Positions = m.Positions[:0]
	var acked, nacked [2]bool
	for i := range o.DCIs {
		m.Positions = append(m.Positions, 0)
		for codeword, answer := range o.DCIs[i].Answers {
			switch answer {
			case ACK:
				acked[m.bitInPosition(codeword)] = true
			case NACK:
				nacked[m.bitInPosition(codeword)] = true
			}
		}
	}
	for bit := range width {
		m.Bits = append(m.Bits, acked[bit] && !nacked[bit])
	}
}

// fillCodebook makes m a codebook of size positions, of width bits each. It writes each DCI's answers at
// its position in Positions, which all differ. The other bits are NACK, and a position beyond size is left out.
func (m *Message) fillCodebook(o *Occasion, size, width int) {
	m.coding = byPosition
	m.width = width
	m.ACKBits = size * width
	m.Bits = zeroBits(m.Bits, m.ACKBits)
	for i := range o.DCIs {
		d := &o.DCIs[i]
		position := m.Positions[i]
		if position >= size {
			continue
		}
		if width == 1 {
			m.Bits[position] = d.bundled()
		} else {
			m.Bits[2*position] = d.Answers[0] == ACK
			m.Bits[2*position+1] = d.Answers[1] == ACK
		}
	}
}

// bit returns the index in Bits of the answer to one codeword of the window's DCI number dci.
func (m *Message) bit(dci, codeword int) int {
	return m.Positions[dci]*m.width + m.bitInPosition(codeword)
}

// bitInPosition returns which bit of a codebook position answers a codeword.
func (m *Message) bitInPosition(codeword int) int { return min(codeword, m.width-1) }

// promptedByULDAI reports whether a UL DAI below 4 tells a UE that detected no DCI to send NACKs.
func (c *Codec) promptedByULDAI(o *Occasion) bool { return o.ULDAI%4 != 0 && c.sizedByULDAI() }

// onPUSCH follows 36.213 7.3.
func (c *Codec) onPUSCH(o *Occasion, m *Message) {
	if len(o.DCIs) == 0 && !c.promptedByULDAI(o) {
		return
	}
	switch c.Mode {
	case Codebook:
		c.codebookOnPUSCH(o, m)
	case Bundling:
		c.bundleOnPUSCH(o, m)
	case ChannelSelection:
		c.selectOnPUSCH(o, m)
	}
	if m.ACKBits > 0 {
		m.Format = pucch.OnPUSCH
	}
}
