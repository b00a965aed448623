package uci

import (
	"fmt"
	"math/bits"
	"slices"

	"netsim/internal/lte/chsel"
	"netsim/internal/lte/pucch"
)

// tables are the channel selection mappings of one uplink subframe.
type tables struct {
	onPUCCH *chsel.Mapping
	onPUSCH [chsel.MaxWindow + 1]*chsel.Mapping // element w has each window cut to w subframes; nil for w < 3
	window  [2]int                              // M_c of the PCell and the SCell
	alone   bool                                // one cell reports, by the one-cell procedure
}

func (c *Codec) buildTables() error {
	switch {
	case c.Carriers > 2:
		return fmt.Errorf("channel selection carries at most two cells, not %d; use format auto, or give the UEs carriers: 2", c.Carriers)
	case c.longestWindow > chsel.MaxWindow:
		return fmt.Errorf("channel selection carries windows of at most %d subframes, and these frames have one of %d "+
			"(DL-reference configuration 5); use format auto, or other frames", chsel.MaxWindow, c.longestWindow)
	}
	method, err := chsel.ParseMethod(c.UnequalWindows)
	built := map[[2]int]*chsel.Mapping{}
	build := func(window [2]int) *chsel.Mapping {
		if built[window] == nil && err == nil {
			built[window], err = chsel.New(chsel.Setup{
				FDD: !c.Timing.TDD(), Cells: c.Carriers, Window: window, Codewords: [2]int{c.Layers, c.Layers}, Method: method,
			})
		}
		return built[window]
	}
	for n := range c.subframes {
		t := &c.subframes[n].tables
		for cell := range c.Carriers {
			t.window[cell] = c.Timing.Window(cell, int64(n))
		}
		if t.window == [2]int{} {
			continue
		}
		t.onPUCCH = build(t.window)
		t.alone = c.Carriers == 1 || method != chsel.MaxSize && min(t.window[0], t.window[1]) == 0
		for w := 3; w <= max(t.window[0], t.window[1]) && !t.alone; w++ {
			t.onPUSCH[w] = build([2]int{min(w, t.window[0]), min(w, t.window[1])})
		}
	}
	return err
}

// ImplicitSpan is how many resources, from its implicit one on, a PCell DCI may lead to in subframe n.
func (c *Codec) ImplicitSpan(n int64) int {
	if c.Mode != ChannelSelection {
		return 1
	}
	return c.subframes[n%10].implicitSpan()
}

func (t *tables) implicitSpan() int {
	span := 1
	for r := 0; r < 4 && t.onPUCCH != nil; r++ {
		if s := t.onPUCCH.Source(r); s.Cell == 0 {
			span = max(span, s.Offset+1)
		}
	}
	return span
}

// selectOnPUCCH is format 1b with channel selection, and what replaces it beside an SR or CSI.
func (c *Codec) selectOnPUCCH(o *Occasion, m *Message) {
	var scell *DCI
	for i := range o.DCIs {
		if o.DCIs[i].Carrier > 0 {
			scell = &o.DCIs[i]
		}
	}
	switch {
	case !o.SR && (o.CSIResource == pucch.NoResource || scell != nil):
		c.selectPoint(o, m, scell)
		return
	case c.Timing.TDD():
		c.countACKs(o, m)
	case o.SR:
		c.assignPositions(o, m)
		m.fillCodebook(o, 2, 1)
	default:
		m.bundleAll(o, c.Layers)
	}
	c.sendOneOrTwoBits(o, m)
}

// selectPoint picks the resource and symbol from the subframe's table. scell is the last SCell DCI, or nil.
func (c *Codec) selectPoint(o *Occasion, m *Message, scell *DCI) {
	m.coding = selection
	m.mapping = c.subframes[o.Subframe%10].onPUCCH
	responses := c.responses(o, m)
	for r := range m.Resources {
		m.Resources[r] = c.resource(o, m, m.mapping.Source(r), scell)
	}
	m.Points = m.mapping.Possible(m.scheduled)
	point, sends := m.mapping.Select(&responses)
	if !sends || m.Resources[point.Resource()] == pucch.NoResource {
		m.Withheld = Silent
		return
	}
	m.Format = pucch.Selection
	m.Resource = m.Resources[point.Resource()]
	m.ACKBits = 2
	m.Bits = append(m.Bits, point.Symbol()&2 != 0, point.Symbol()&1 != 0)
	m.NHARQ = c.nHARQ(m)
}

// nHARQ is n_HARQ for channel selection (36.213 10.1), or 1 where power does not follow it.
func (c *Codec) nHARQ(m *Message) int {
	pcell := bits.OnesCount8(uint8(m.scheduled) & (1<<chsel.MaxWindow - 1))
	scell := bits.OnesCount8(uint8(m.scheduled) >> chsel.MaxWindow)
	switch {
	case c.Carriers == 1:
		return 1
	case m.mapping.Order(0) == chsel.ByDAI:
		return 2 * (min(pcell, 1) + min(scell, 1))
	}
	return pcell + scell
}

// resource returns the PUCCH resource that a source names, or NoResource if this side knows no DCI
// that gives it.
func (c *Codec) resource(o *Occasion, m *Message, s chsel.Source, scell *DCI) pucch.Resource {
	if s.Cell == 1 && scell != nil {
		return c.Plan.Selection.ForARI(o.UE, int(scell.ARI), m.mapping.Explicit()) + pucch.Resource(s.Offset)
	}
	found := pucch.NoResource
	for i := range o.DCIs {
		d := &o.DCIs[i]
		if s.Cell == 0 && d.Carrier == 0 && (m.mapping.Order(0) == chsel.ByCodeword || c.entry(m, d, 0) == s.Entry) {
			found = c.ImplicitResource(d, o.Subframe) + pucch.Resource(s.Offset)
		}
	}
	return found
}

// entry is the index among its cell's responses of one codeword of a DCI.
func (c *Codec) entry(m *Message, d *DCI, codeword int) int {
	byTime, byK := c.Timing.IndexInWindow(int(d.Carrier), d.Subframe)
	switch order := m.mapping.Order(int(d.Carrier)); {
	case order == chsel.ByCodeword && d.codewords() == 2:
		return codeword
	case order == chsel.ByCodeword:
		return 0
	case order == chsel.ByDAI || m.byDAI:
		return int(d.DAI)
	case order == chsel.ByK:
		return byK
	}
	return byTime
}

// responses turns the answers into the table's HARQ-ACK(j), and marks the entries in m.scheduled.
// Codewords that share an entry are bundled.
func (c *Codec) responses(o *Occasion, m *Message) (r chsel.Responses) {
	for i := range o.DCIs {
		d := &o.DCIs[i]
		for cw, a := range d.Answers {
			e := c.entry(m, d, cw)
			if a == Unused || e >= m.mapping.Entries(int(d.Carrier)) {
				continue
			}
			m.scheduled |= 1 << (int(d.Carrier)*chsel.MaxWindow + e)
			if a == NACK {
				r[d.Carrier][e] = chsel.NACK
			} else if r[d.Carrier][e] == chsel.DTX {
				r[d.Carrier][e] = chsel.ACK
			}
		}
	}
	return r
}

// readSelection takes a response for Erased, not NACK, if even a window of ACKs could not have
// conveyed it. The eNB knows that from its schedule, and must not blame the data channel.
func (c *Codec) readSelection(o *Occasion, m *Message, h *Heard) {
	best := m.readTable(slices.Index(m.Resources[:], m.Resource), m.Bits) // m is the message for all ACKs
	got := m.mapping.ReadSilence(m.scheduled)
	if h.Detected {
		got = m.readTable(h.Choice, h.Bits)
	}
	for i := range o.DCIs {
		d := &o.DCIs[i]
		sent := *d
		for cw, a := range sent.Answers {
			switch e := c.entry(m, &sent, cw); {
			case a == Unused:
			case got[d.Carrier][e] == chsel.NACK && best[d.Carrier][e] != chsel.ACK:
				d.Answers[cw] = Erased
			default:
				d.Answers[cw] = [...]Answer{chsel.DTX: DTX, chsel.NACK: NACK, chsel.ACK: ACK}[got[d.Carrier][e]]
			}
		}
	}
}

func (m *Message) readTable(choice int, word []bool) chsel.Responses {
	if m.coding == rmCode {
		return m.mapping.ReadCode(BitsToUint(word), m.scheduled)
	}
	symbol := 2*BitsToUint(word[:1]) + BitsToUint(word[1:])
	return m.mapping.Read(chsel.Point(4*uint8(choice)+symbol), m.scheduled)
}

// selectOnPUSCH is 36.213 7.3.2.1 and 7.3.2.2: short windows send a bit for each entry, and long ones
// the input bits of the two-cell table.
func (c *Codec) selectOnPUSCH(o *Occasion, m *Message) {
	t := &c.subframes[o.Subframe%10].tables
	longest := max(t.window[0], t.window[1])
	w := longest
	if o.ULDAI > 0 {
		w = min(w, o.ULDAI)
	}
	m.byDAI = o.ULDAI > 0
	m.mapping = t.onPUSCH[w]
	if m.mapping != nil {
		responses := c.responses(o, m)
		m.coding = rmCode
		m.ACKBits = m.mapping.CodeBits()
		m.Bits = appendBits(m.Bits, m.mapping.Code(&responses), m.ACKBits)
		return
	}
	cells := 2
	if t.alone {
		cells = 1
	}
	width := 1
	if longest == 1 || w == 1 && !t.alone {
		width = c.Layers
	}
	if m.byDAI { // as if format 3 were configured, and so with no padding
		m.fillCodebook(o, c.assignPositionsByULDAI(o, m), width)
		return
	}
	for i := range o.DCIs {
		d := &o.DCIs[i]
		entry, _ := c.Timing.IndexInWindow(int(d.Carrier), d.Subframe)
		m.Positions = append(m.Positions, int(d.Carrier)%cells*w+entry)
	}
	m.fillCodebook(o, cells*w, width)
}
