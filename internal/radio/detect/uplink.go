package detect

// entry returns the measurements for u, or nil if the payload does not fit. The result is
// valid until a call for another UCI.
func (m *Model) entry(u UCI) *Entry {
	switch u.Format {
	case Format1a:
		return &m.format1b[1]
	case Format1, Format1b:
		return &m.format1b[u.Choices()-1]
	case ChannelSelection:
		return &m.selection[u.Choices()-1]
	case Format2:
		return byBits(m.format2, u.Bits)
	case Format3:
		return byBits(m.format3, u.Bits)
	}
	const golden = 0x9e3779b9
	known := &m.recent[uint32(u.Symbols<<12+u.Bits<<3+u.PRBs)*golden>>(32-recentBits)]
	if known.UCI != u {
		known.UCI = u
		known.fits = m.interpolate(u, &known.entry)
	}
	if !known.fits {
		return nil
	}
	return &known.entry
}

func (t *tables) interpolate(u UCI, out *Entry) (fits bool) {
	rate := u.rate()
	switch {
	case u.Format > OnPUSCH, u.HasCRC() && rate > MaxRate:
		return false
	case u.Format == Format4:
		t.format4[rowAtOrBelow(t.format4, u.PRBs)].at(rate, out)
	case u.Format == Format5:
		t.format5[0].at(rate, out)
	case u.HasCRC():
		t.codedOnPUSCH(u.Bits, rate, out)
	default:
		// A row ends at the fewest symbols that still tell all words apart.
		r := &t.blocks[max(u.Bits, 1)-1]
		if u.Symbols < r.entries[len(r.entries)-1].Size {
			return false
		}
		r.at(rate, out)
	}
	return true
}

func byBits(entries []Entry, bits int) *Entry {
	if bits > len(entries) {
		return nil
	}
	return &entries[max(bits, 1)-1]
}

func (t *tables) codedOnPUSCH(bits int, rate float32, out *Entry) {
	i := rowAtOrBelow(t.coded, bits)
	t.coded[i].at(rate, out)
	if i+1 < len(t.coded) {
		var next Entry
		t.coded[i+1].at(rate, &next)
		low, high := sqrt(float32(t.coded[i].key)), sqrt(float32(t.coded[i+1].key))
		out.blend(&next, (sqrt(float32(bits))-low)/(high-low))
	}
}

// PUCCHEffectiveSINR is the effective SINR of a PUCCH whose first and second slot have SINRs a and b.
func (m *Model) PUCCHEffectiveSINR(u UCI, a, b float32) float32 {
	mean := (a + b) / 2
	if u.Format <= ChannelSelection || u.Format >= OnPUSCH || a == b {
		return mean // the format 1 family repeats its symbol, so only the energy counts
	}
	e := m.entry(u)
	if e == nil {
		return mean
	}
	const nodes = len(e.Slots)
	i, w := gridInterval(float32(nodes-1)/(1+sqrt(b/a)), nodes)
	gain := lerp(e.Slots[i], e.Slots[i+1], w)
	return mean * gain * gain
}

// Errors is the chance that a sent UCI is taken for silence or fails its CRC, and that it is
// accepted as another word. A payload that does not fit is always lost.
func (m *Model) Errors(u UCI, sinr float32) (dtx, wrong float64) {
	e := m.entry(u)
	if e == nil {
		return 1, 0
	}
	p := e.Noise.find(m.amplitude(sinr))
	failed := tail(p.probit())
	if u.HasCRC() {
		wrong = float64(failed * u.FalseAlarm())
	} else {
		wrong = float64(failed * float64(e.Wrong.at(p)))
	}
	return failed - wrong, wrong
}

// SurelyDecoded is a quick test that a draw is not below the sum of Errors. It may fail where the draw is close.
func (m *Model) SurelyDecoded(u UCI, sinr float32, draw float64) bool {
	e := m.entry(u)
	return e != nil && e.Noise.clears(sinr*m.loss, draw)
}

// WrongBits is the chance that a given bit differs in a wrong word.
func (m *Model) WrongBits(u UCI) float64 {
	if e := m.entry(u); e != nil && e.WrongBits > 0 {
		return float64(e.WrongBits)
	}
	return 0.5
}

// FalseAlarm is the chance that a random word is accepted when nothing was sent.
func (m *Model) FalseAlarm(u UCI) float64 { return u.FalseAlarm() }

// Required is the SINR in dB at which 1% of the words are lost or wrong, or +Inf if the
// payload does not fit.
func (m *Model) Required(u UCI) float32 {
	if e := m.entry(u); e != nil {
		return m.threshold(&e.Noise, 0.01)
	}
	return never()
}
