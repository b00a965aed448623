package uci

import (
	"math/bits"
	"slices"

	"netsim/internal/lte/pucch"
)

// codebookOnPUCCH is 36.213 10.1.2.2.3 and 10.1.3.2.3.
func (c *Codec) codebookOnPUCCH(o *Occasion, m *Message) {
	if c.fallsBack(o) {
		if c.Dynamic() && c.DropImplausibleDAI { // the DAI of a lone PCell DCI can be implausible too
			c.place(o, m)
		}
		if m.Withheld == NotWithheld {
			c.lone(o, m)
		}
		return
	}
	size := c.place(o, m)
	if m.Withheld != NotWithheld {
		return
	}
	// Only a false DAI can ask for more than the UE's formats hold.
	m.fill(o, min(size, (c.capacity-1+c.slack(o))/c.width), c.width)
	format, pool, _, withCSI := c.pooled(o, m.ACKBits)
	if pool.Size == 0 {
		m.reset()
		return
	}
	m.Format, m.Resource = format, pool.Choice(o.UE, int(o.DCIs[len(o.DCIs)-1].ARI), 1)
	if o.SRResource != pucch.NoResource {
		m.Bits = append(m.Bits, o.SR)
	}
	if withCSI {
		c.appendCSI(o, m)
	}
}

// slack is the bit that an SR would take, where there is none.
func (c *Codec) slack(o *Occasion) int {
	if o.SRResource == pucch.NoResource {
		return 1
	}
	return 0
}

// fallsBack reports whether the UE knows of one PCell assignment and of no ARI.
func (c *Codec) fallsBack(o *Occasion) bool {
	d := &o.DCIs[0]
	switch {
	case len(o.DCIs) > 1 || d.Carrier > 0:
		return false
	case !c.Timing.TDD() || c.MaxDCIs(o.Subframe) == 1:
		return true
	case c.Dynamic():
		return c.dynamic.Lone(d.DAI)
	}
	return d.DAI == 0
}

func (c *Codec) codebookOnPUSCH(o *Occasion, m *Message) {
	if c.onePlace {
		m.oneplace(o, c.width)
		return
	}
	var size int
	if o.ULDAI > 0 && c.sizedByULDAI() {
		size = c.placeByULDAI(o, m)
	} else {
		size = c.place(o, m)
	}
	if m.Withheld == NotWithheld {
		m.fill(o, size, c.width)
	}
}

// sizedByULDAI is false for the dynamic codebook and with the large formats (36.213 7.3.2.1).
func (c *Codec) sizedByULDAI() bool {
	return c.Mode != Codebook || !c.Dynamic() && c.capacity == pucch.Format3Bits
}

// place sets Places and returns the size of the codebook, or withholds the feedback.
func (c *Codec) place(o *Occasion, m *Message) (size int) {
	if !c.Dynamic() {
		before := c.subframes[o.Subframe%10].before
		for i := range o.DCIs {
			d := &o.DCIs[i]
			slot, _ := c.Timing.Slot(int(d.Carrier), d.Subframe)
			m.Places = append(m.Places, before[d.Carrier]+slot)
		}
		return before[c.Carriers]
	}
	n := len(o.DCIs)
	m.received, m.Places = slices.Grow(m.received[:0], n)[:n], slices.Grow(m.Places, n)[:n]
	for i := range o.DCIs {
		d, r := &o.DCIs[i], &m.received[i]
		r.Value, r.Subframe, r.Carrier = d.DAI, d.Subframe, d.Carrier
	}
	count, size := c.dynamic.Decode(m.received, m.Places)
	switch first := &o.DCIs[0]; {
	case c.DropLoneNACK && len(o.DCIs) == 1 && first.Carrier > 0 && first.Answers[0] != ACK && first.Answers[1] != ACK:
		m.Withheld = LoneNACK
	case c.DropImplausibleDAI && c.implausible(o, m, count):
		m.Withheld = ImplausibleDAI
	}
	return size
}

func (c *Codec) implausible(o *Occasion, m *Message, count int) bool {
	room := func(subframe int64, carrier uint8) (pairs int) {
		for rest := o.Active; rest != 0; rest &= rest - 1 {
			other := bits.TrailingZeros32(rest)
			for _, k := range c.Timing.Offsets(other, o.Subframe) {
				if t := o.Subframe - int64(k); t < subframe || t == subframe && other < int(carrier) {
					pairs++
				}
			}
		}
		return pairs
	}
	return c.dynamic.Implausible(m.received, m.Places, count, room, room(o.Subframe, 0))
}

// placeByULDAI gives each cell as many places as the UL DAI says, in the order of its own DAI.
func (c *Codec) placeByULDAI(o *Occasion, m *Message) (size int) {
	var received, next, first, places [32]int
	most := 0
	for i := range o.DCIs {
		received[o.DCIs[i].Carrier]++
		most = max(most, received[o.DCIs[i].Carrier])
	}
	w := o.ULDAI
	if c.longestWindow > 4 { // the two bits wrap
		w += (most - w + 3) / 4 * 4
	}
	for carrier := range c.Carriers {
		first[carrier], places[carrier] = size, min(w, c.Timing.Window(carrier, o.Subframe))
		size += places[carrier]
	}
	for i := range o.DCIs {
		d := &o.DCIs[i]
		rank := next[d.Carrier] + (int(d.DAI)-next[d.Carrier])&3
		next[d.Carrier] = rank + 1
		if rank >= places[d.Carrier] {
			rank = size
		}
		m.Places = append(m.Places, first[d.Carrier]+rank)
	}
	return size
}
