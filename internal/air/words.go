package air

import (
	"math/bits"

	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/radio/detect"
)

// read gives the bits that a clean channel would, though the message that was sent may not be the one expected.
func (d *detector) read(sent *uci.Message) {
	sentBits, wantedBits := len(sent.Bits), len(d.want.Bits)
	switch {
	case isFormat1(d.want.Format):
		d.readSymbol(sent)
	case sentBits == wantedBits, d.blockCoded(sentBits) && d.blockCoded(wantedBits): // the block code is nested
		d.heard.Detected = true
		copy(d.heard.Bits, sent.Bits)
	case wantedBits > pucch.Format3Bits:
		d.heard.BadCRC = true
	default:
		d.garble()
	}
}

// blockCoded reports whether a word takes one (32, O) block code (36.212 5.2.2.6.4).
func (d *detector) blockCoded(bits int) bool {
	return bits <= pucch.OneBlockBits && (bits > 2 || d.want.Format == pucch.F3)
}

// A point of the format 1 family is one of four QPSK symbols, on one of up to four resources. A set of points has a
// bit for each.
const symbols = 4

// pointsOn returns those of a set's points that lie on one of channel selection's resources.
func pointsOn(points uint16, choice int) uint16 { return points & (0b1111 << uint(symbols*choice)) }

// wantedPoints are those that the eNB looks for.
func (d *detector) wantedPoints() uint16 {
	switch d.want.Format {
	case pucch.F1:
		return 0b0001
	case pucch.F1a:
		return 0b1001
	case pucch.F1b:
		return 0b1111
	}
	return d.want.Points
}

// readSymbol takes the point that was sent, or else one at random of those that the eNB looks for.
func (d *detector) readSymbol(sent *uci.Message) {
	point := sent.Symbol()
	points := d.wantedPoints()
	for choice := 0; d.want.Format == pucch.Selection && choice < len(d.want.Resources); choice++ {
		if d.want.Resources[choice] == sent.Resource && pointsOn(points, choice) != 0 {
			point += symbols * choice
			points = pointsOn(points, choice)
			break
		}
	}
	if points&(1<<point) == 0 {
		point = d.anyOf(points)
	}
	d.setPoint(point)
}

func (d *detector) setPoint(point int) {
	h := d.heard
	h.Detected = true
	h.Choice = point / symbols
	if len(h.Bits) > 0 {
		h.Bits[0] = point&2 != 0
	}
	if len(h.Bits) > 1 {
		h.Bits[1] = point&1 != 0
	}
}

// anyOf draws one of a set of points.
func (d *detector) anyOf(points uint16) int {
	for range d.random.IntN(bits.OnesCount16(points)) {
		points &= points - 1
	}
	return bits.TrailingZeros16(points)
}

// garble makes up a word that has nothing to do with any that was sent.
func (d *detector) garble() {
	if isFormat1(d.want.Format) {
		d.setPoint(d.anyOf(d.wantedPoints()))
		return
	}
	d.heard.Detected = true
	for i := range d.heard.Bits {
		d.heard.Bits[i] = d.random.Chance(0.5)
	}
}

// corrupt turns the word that was heard into another.
func (d *detector) corrupt(curve detect.UCI) {
	h := d.heard
	if d.want.Format != pucch.Selection {
		d.flip(h.Bits, d.model.WrongBits(curve))
		return
	}
	point := symbols*h.Choice + int(2*uci.BitsToUint(h.Bits[:1])+uci.BitsToUint(h.Bits[1:]))
	if others := d.want.Points &^ (1 << point); others != 0 {
		d.setPoint(d.anyOf(others))
	}
}

// flip changes each bit with the given chance, and at least one.
func (d *detector) flip(word []bool, chance float64) {
	changed := false
	for i := range word {
		if d.random.Chance(chance) {
			word[i] = !word[i]
			changed = true
		}
	}
	if !changed && len(word) > 0 {
		i := d.random.IntN(len(word))
		word[i] = !word[i]
	}
}
