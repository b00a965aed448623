package uci

import (
	"math/bits"
	"slices"

	"netsim/internal/lte/dai"
	"netsim/internal/lte/pucch"
)

// codebookOnPUCCH is 36.213 10.1.2.2.3 and 10.1.3.2.3.
func (c *Codec) codebookOnPUCCH(o *Occasion, m *Message) {
	if c.fallsBack(o) {
		if c.Dynamic() && c.DropImplausibleDAI { // the DAI of a lone PCell DCI can be implausible too
			c.assignPositions(o, m)
		}
		if m.Withheld == NotWithheld {
			c.fallBack(o, m)
		}
		return
	}
	size := c.assignPositions(o, m)
	if m.Withheld != NotWithheld {
		return
	}
	// Only the DAI of a falsely detected DCI can ask for more than the UE's formats hold.
	size = min(size, c.maxACKBits(o)/c.width)
	m.fillCodebook(o, size, c.width)
	format, pool, _, withCSI := c.pooledFormat(o, m.ACKBits)
	if pool.Size == 0 {
		m.reset()
		return
	}
	last := &o.DCIs[len(o.DCIs)-1]
	m.Format = format
	m.Resource = pool.ForARI(o.UE, int(last.ARI), 1)
	if o.SRResource != pucch.NoResource {
		m.Bits = append(m.Bits, o.SR)
	}
	if withCSI {
		c.appendCSI(o, m)
	}
}

// maxACKBits is what the UE's largest format leaves for HARQ-ACK. An SR occasion takes one bit.
func (c *Codec) maxACKBits(o *Occasion) int {
	if o.SRResource != pucch.NoResource {
		return c.capacity - 1
	}
	return c.capacity
}

// fallsBack reports whether the UE uses format 1a/1b, because it knows of just one PCell assignment,
// which carries no ARI.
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
	if c.singleDCI {
		m.bundleAll(o, c.width)
		return
	}
	var size int
	if o.ULDAI > 0 && c.sizedByULDAI() {
		size = c.assignPositionsByULDAI(o, m)
	} else {
		size = c.assignPositions(o, m)
	}
	if m.Withheld == NotWithheld {
		m.fillCodebook(o, size, c.width)
	}
}

// sizedByULDAI is false for the dynamic codebook and with the large formats (36.213 7.3.2.1).
func (c *Codec) sizedByULDAI() bool {
	return c.Mode != Codebook || !c.Dynamic() && c.capacity == pucch.Format3Bits
}

// assignPositions gives each DCI its codebook position in Positions, and returns the number of positions.
// It sets Withheld if a guard against falsely detected DCIs applies.
func (c *Codec) assignPositions(o *Occasion, m *Message) (size int) {
	if !c.Dynamic() {
		before := c.subframes[o.Subframe%10].before
		for i := range o.DCIs {
			d := &o.DCIs[i]
			indexInWindow, _ := c.Timing.IndexInWindow(int(d.Carrier), d.Subframe)
			m.Positions = append(m.Positions, before[d.Carrier]+indexInWindow)
		}
		return before[c.Carriers]
	}
	n := len(o.DCIs)
	m.received = slices.Grow(m.received[:0], n)[:n]
	m.Positions = slices.Grow(m.Positions, n)[:n]
	for i := range o.DCIs {
		d := &o.DCIs[i]
		m.received[i] = dai.Received{Value: d.DAI, Subframe: d.Subframe, Carrier: d.Carrier}
	}
	count, size := c.dynamic.Decode(m.received, m.Positions)
	switch {
	case c.DropLoneNACK && isLoneNACK(o.DCIs):
		m.Withheld = LoneNACK
	case c.DropImplausibleDAI && c.implausible(o, m, count):
		m.Withheld = ImplausibleDAI
	}
	return size
}

// isLoneNACK reports whether a window is one SCell DCI with no ACK, as a falsely detected DCI leaves it.
func isLoneNACK(window []DCI) bool {
	d := &window[0]
	return len(window) == 1 && d.Carrier > 0 && d.Answers[0] != ACK && d.Answers[1] != ACK
}

// implausible reports whether the DAIs imply more DCIs than the activated carriers could have carried.
func (c *Codec) implausible(o *Occasion, m *Message, count int) bool {
	// pairsBefore counts the window's pairs of activated carrier and subframe before the given one.
	pairsBefore := func(subframe int64, carrier uint8) (pairs int) {
		for other := range bits.Len32(o.Active) {
			if o.Active&(1<<other) == 0 {
				continue
			}
			for _, k := range c.Timing.Offsets(other, o.Subframe) {
				if t := o.Subframe - int64(k); t < subframe || t == subframe && other < int(carrier) {
					pairs++
				}
			}
		}
		return pairs
	}
	return c.dynamic.Implausible(m.received, m.Positions, count, pairsBefore, pairsBefore(o.Subframe, 0))
}

// assignPositionsByULDAI gives each cell as many codebook positions as the UL DAI says, and
// orders the cell's DCIs by their DL DAI. It returns the number of positions.
func (c *Codec) assignPositionsByULDAI(o *Occasion, m *Message) (size int) {
	var received [32]int // by carrier
	most := 0
	for i := range o.DCIs {
		received[o.DCIs[i].Carrier]++
		most = max(most, received[o.DCIs[i].Carrier])
	}
	w := o.ULDAI
	if c.longestWindow > 4 { // the two bits wrap
		w += (most - w + 3) / 4 * 4
	}
	var first, length [32]int // of each carrier's part of the codebook
	for carrier := range c.Carriers {
		first[carrier] = size
		length[carrier] = min(w, c.Timing.Window(carrier, o.Subframe))
		size += length[carrier]
	}
	var next [32]int // by carrier: the lowest index in its part that is still free
	for i := range o.DCIs {
		d := &o.DCIs[i]
		missed := (int(d.DAI) - next[d.Carrier]) & 3 // modulo 4, since the DAI has two bits
		index := next[d.Carrier] + missed
		next[d.Carrier] = index + 1
		if index >= length[d.Carrier] {
			index = size // beyond the codebook, so that the answer is left out
		}
		m.Positions = append(m.Positions, first[d.Carrier]+index)
	}
	return size
}
