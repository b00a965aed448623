package uci

import (
	"netsim/internal/lte/pucch"
	"netsim/internal/num/fmath"
)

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
		m.Places = m.Places[:0]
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
	appendNumber(&m.Bits, o.CSI, m.CSIBits)
}

// small sends the one or two HARQ-ACK bits already in m: on the SR resource, beside the CSI,
// or on the implicit resource of the last DCI (36.213 10.1.1).
func (c *Codec) small(o *Occasion, m *Message) {
	two := pucch.Format(m.ACKBits - 1)
	switch {
	case o.SR:
		m.Format, m.Resource = pucch.F1a+two, o.SRResource
	case o.CSIResource != pucch.NoResource:
		m.Format, m.Resource = pucch.F2a+two, o.CSIResource
		c.appendCSI(o, m)
	default:
		m.Format, m.Resource = pucch.F1a+two, c.Implicit(&o.DCIs[len(o.DCIs)-1], o.Subframe)
	}
}

// lone is the fallback for a single PCell assignment. Beside CSI the size follows the
// transmission mode, since a UE that missed the DCI must use the same constellation.
func (c *Codec) lone(o *Occasion, m *Message) {
	switch {
	case o.SR && c.Timing.TDD():
		c.count(o, m)
	case !o.SR && o.CSIResource != pucch.NoResource:
		m.oneplace(o, c.Layers)
	default:
		m.oneplace(o, o.DCIs[0].codewords())
	}
	c.small(o, m)
}

// BitsBesideCSI is the number of HARQ-ACK bits on format 2a or 2b.
func (c *Codec) BitsBesideCSI() int {
	if c.Mode != Codebook && c.Timing.TDD() {
		return 2
	}
	return c.Layers
}

// oneplace ANDs all DCIs into a single place.
func (m *Message) oneplace(o *Occasion, width int) {
	m.coding, m.width, m.ACKBits = byPlace, width, width
	m.Places = m.Places[:0]
	acks, nacks := 0, 0
	for i := range o.DCIs {
		a := &o.DCIs[i].Answers
		acks |= fmath.Bit(a[0] == ACK) | width*fmath.Bit(a[1] == ACK)
		nacks |= fmath.Bit(a[0] == NACK) | width*fmath.Bit(a[1] == NACK)
		m.Places = append(m.Places, 0)
	}
	appendNumber(&m.Bits, uint8(acks&^nacks), width)
}

// fill writes the answers at their Places, which all differ, in a codebook of size places. The rest is NACK,
// and a place outside the codebook is left out.
func (m *Message) fill(o *Occasion, size, width int) {
	m.coding, m.width, m.ACKBits = byPlace, width, size*width
	appendNumber(&m.Bits, 0, size*width)
	dcis, bits := o.DCIs, m.Bits
	for i, place := range m.Places[:len(dcis)] {
		switch a := &dcis[i].Answers; {
		case place >= size:
		case width == 1:
			bits[place] = dcis[i].bundled()
		default:
			bits[2*place], bits[2*place+1] = a[0] == ACK, a[1] == ACK
		}
	}
}

func (m *Message) bit(dci, codeword int) int { return m.Places[dci]*m.width + codeword&(m.width-1) }

// prompted reports whether a UL DAI below 4 tells a UE that detected nothing to send NACKs.
func (c *Codec) prompted(o *Occasion) bool { return o.ULDAI%4 != 0 && c.sizedByULDAI() }

// onPUSCH follows 36.213 7.3.
func (c *Codec) onPUSCH(o *Occasion, m *Message) {
	if len(o.DCIs) == 0 && !c.prompted(o) {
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
