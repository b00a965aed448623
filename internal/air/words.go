package air

import (
	"math/bits"

	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/radio/detect"
)

// read is what a clean channel gives a receiver that expects one message and is sent another.
func (p *Port) read(sent, want *uci.Message, h *uci.Heard) {
	have, size := len(sent.Bits), len(want.Bits)
	blockCoded := func(n int) bool { return n <= pucch.OneBlockBits && (n > 2 || want.Format == pucch.F3) }
	switch {
	case sent.Format == pucch.F1a && want.Format == pucch.F1a:
		h.Detected, h.Bits[0] = true, sent.Bits[0]
	case isFormat1(want.Format):
		p.readSymbol(sent, want, h)
	case have == size, blockCoded(have) && blockCoded(size): // the block code is nested
		h.Detected = true
		copy(h.Bits, sent.Bits)
	case size > pucch.Format3Bits:
		h.BadCRC = true
	default:
		p.garble(want, h)
	}
}

// readSymbol takes the point that was sent, or else one at random of those that the eNB looks for.
func (p *Port) readSymbol(sent, want *uci.Message, h *uci.Heard) {
	point, points := sent.Symbol(), pointsOf(want)
	for r, resource := range want.Choices {
		if want.Format == pucch.Selection && resource == sent.Resource && points>>(4*r)&15 != 0 {
			point, points = 4*r+sent.Symbol(), points&(15<<(4*r))
			break
		}
	}
	if points>>point&1 == 0 {
		point = p.pick(points)
	}
	setPoint(h, point)
}

func pointsOf(m *uci.Message) uint16 {
	return [...]uint16{pucch.F1: 0b0001, pucch.F1a: 0b1001, pucch.F1b: 0b1111, pucch.Selection: m.Points}[m.Format]
}

func setPoint(h *uci.Heard, point int) {
	h.Detected, h.Choice = true, point/4
	copy(h.Bits, []bool{point&2 != 0, point&1 != 0})
}

func (p *Port) pick(points uint16) int {
	for range p.pucch.IntN(bits.OnesCount16(points)) {
		points &= points - 1
	}
	return bits.TrailingZeros16(points)
}

// garble makes up a word that has nothing to do with any that was sent.
func (p *Port) garble(want *uci.Message, h *uci.Heard) {
	if isFormat1(want.Format) {
		setPoint(h, p.pick(pointsOf(want)))
		return
	}
	h.Detected = true
	for i := range h.Bits {
		h.Bits[i] = p.pucch.Chance(0.5)
	}
}

// corrupt turns the word that was heard into another.
func (p *Port) corrupt(u detect.UCI, want *uci.Message, h *uci.Heard) {
	if want.Format != pucch.Selection {
		p.flip(h.Bits, p.cell.Control.WrongBits(u))
		return
	}
	point := 4*h.Choice + int(2*uci.Number(h.Bits[:1])+uci.Number(h.Bits[1:]))
	if others := want.Points &^ (1 << point); others != 0 {
		setPoint(h, p.pick(others))
	}
}

// flip changes each bit with the given chance, and at least one.
func (p *Port) flip(word []bool, chance float64) {
	changed := false
	for i := range word {
		if p.pucch.Chance(chance) {
			word[i], changed = !word[i], true
		}
	}
	if !changed && len(word) > 0 {
		i := p.pucch.IntN(len(word))
		word[i] = !word[i]
	}
}
