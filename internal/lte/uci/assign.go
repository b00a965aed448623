package uci

import "netsim/internal/lte/pucch"

// Need is what the eNB must set aside for a UE's feedback.
type Need struct {
	Format pucch.Format // None if the implicit resources do
	Pool   pucch.Pool
	Width  int // resources that one ARI value selects
	Bits   int // the whole payload
}

// Need returns what an occasion takes once it has one more DCI, on the given carrier.
func (c *Codec) Need(o *Occasion, carrier int) Need {
	switch {
	case c.Mode == ChannelSelection && carrier > 0:
		width := c.subframes[o.Subframe%10].onPUCCH.Explicit()
		return Need{Format: pucch.Selection, Pool: c.Plan.Selection, Width: width, Bits: 4}
	case c.Mode != Codebook, carrier == 0 && len(o.DCIs) == 0:
		return Need{}
	}
	format, pool, bits, _ := c.pooledFormat(o, c.ACKBits(o.Subframe, len(o.DCIs)+1))
	return Need{Format: format, Pool: pool, Width: 1, Bits: bits}
}

// pooledFormat picks format 3, 4 or 5 for a codebook, its SR and its CSI (36.213 10.1.2.2.3).
// CSI is dropped where it does not fit.
func (c *Codec) pooledFormat(o *Occasion, ackBits int) (format pucch.Format, pool pucch.Pool, bits int, withCSI bool) {
	bits = ackBits
	if o.SRResource != pucch.NoResource {
		bits++
	}
	withCSI = o.CSIResource != pucch.NoResource && bits+c.CSIBits() <= c.capacity
	if withCSI {
		bits += c.CSIBits()
	}
	if bits <= pucch.Format3Bits {
		return pucch.F3, c.Plan.Format3, bits, withCSI
	}
	return c.Plan.LargeFormat, c.Plan.Large, bits, withCSI
}

// UsePlan completes the codec with the cell's resources.
func (c *Codec) UsePlan(p *pucch.Plan) {
	c.Plan = p
	c.capacity = pucch.Format3Bits
	if _, largest := c.CodebookRange(); NeedsLargeFormat(largest) {
		c.capacity = pucch.Capacity(p.LargeFormat, p.LargePRBs)
	}
}

// Capacity is the largest payload of the UE's PUCCH formats.
func (c *Codec) Capacity() int { return c.capacity }

// AssignDAI gives the DCIs of the window's latest subframe their DAI values (36.213 7.3).
func (c *Codec) AssignDAI(window []DCI) {
	if c.DAIBits() == 0 {
		return
	}
	latest := window[len(window)-1].Subframe
	var perCarrier [32]uint8
	for i := range window {
		d := &window[i]
		switch {
		case d.Subframe != latest: // it was sent already, with its DAI
		case c.Dynamic():
			d.DAI = c.dynamic.Value(i, len(window))
		default:
			d.DAI = perCarrier[d.Carrier] % 4
		}
		perCarrier[d.Carrier]++
	}
}

// ULDAI is the value for a grant sent in subframe t, or 0 if grants have none: the largest count
// on any cell. Subframes of the window that are still to come count as assigned.
func (c *Codec) ULDAI(o *Occasion, t int64) int {
	if !c.Timing.HasULDAI() {
		return 0
	}
	var perCarrier [32]int
	for i := range o.DCIs {
		perCarrier[o.DCIs[i].Carrier]++
	}
	most := 0
	for carrier := range c.Activated {
		for _, k := range c.Timing.Offsets(carrier, o.Subframe) {
			if o.Subframe-int64(k) > t {
				perCarrier[carrier]++
			}
		}
		most = max(most, perCarrier[carrier])
	}
	return (most+3)%4 + 1 // two bits: 4 also stands for 0 and 8 (36.213 Table 7.3-X)
}

// LargestNeed is what the largest codebook takes of a pool, with an SR and CSI beside it. It has no Bits if format 1a
// or 1b always does.
func (c *Codec) LargestNeed() Need {
	_, largest := c.CodebookRange()
	if largest == 0 {
		return Need{}
	}
	format, pool, bits, _ := c.pooledFormat(&Occasion{SRResource: 0, CSIResource: 0}, largest)
	return Need{format, pool, 1, bits}
}
