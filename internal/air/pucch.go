package air

import (
	"math/bits"

	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/radio/detect"
)

// curves names the error curves of each format.
var curves = [pucch.Formats]detect.Format{
	pucch.F1: detect.Format1, pucch.F1a: detect.Format1a, pucch.F1b: detect.Format1b, pucch.Selection: detect.ChannelSelection,
	pucch.F2: detect.Format2, pucch.F2a: detect.Format2, pucch.F2b: detect.Format2,
	pucch.F3: detect.Format3, pucch.F4: detect.Format4, pucch.F5: detect.Format5, pucch.OnPUSCH: detect.OnPUSCH,
}

// Curve describes a payload of a PUCCH format to the error curves.
func (c *Cell) Curve(f pucch.Format, payload int) detect.UCI { return c.curve(f, payload, 16) }

func (c *Cell) curve(f pucch.Format, payload, selectionPoints int) detect.UCI {
	points, prbs := 0, 1
	switch f {
	case pucch.F1, pucch.F1a, pucch.F1b:
		points = 1 << (payload & 3)
	case pucch.Selection:
		points = selectionPoints
	case pucch.F4:
		prbs = c.Config.PUCCH.LargePRBs
	}
	return detect.UCI{Format: curves[f], Bits: payload, PRBs: prbs, Points: points}
}

func (c *Cell) curveOf(m *uci.Message) detect.UCI {
	if m.Format == pucch.Selection {
		return c.curve(m.Format, len(m.Bits), bits.OnesCount16(m.Points))
	}
	return c.curve(m.Format, payloadOf(m), 0)
}

// payloadOf leaves out what format 2 carries on its reference symbols.
func payloadOf(m *uci.Message) int {
	if isFormat2(m.Format) {
		return m.CSIBits
	}
	return len(m.Bits)
}

func isFormat1(f pucch.Format) bool { return f >= pucch.F1 && f <= pucch.Selection }
func isFormat2(f pucch.Format) bool { return f >= pucch.F2 && f <= pucch.F2b }

// powerPUCCH sets a transmission's power, for its own cell and the others.
func (c *Cell) powerPUCCH(tx *Transmission) {
	m, plan, link := &tx.UCI, &c.Config.PUCCH, &tx.port.link
	payload, prbs := payloadOf(m), 1
	switch m.Format {
	case pucch.Selection:
		payload = m.Blocks
	case pucch.F4:
		prbs = plan.LargePRBs
	}
	offsets := &c.offsets[m.Format]
	for n := len(*offsets); n <= payload; n++ {
		*offsets = append(*offsets, float32(pucch.PowerOffset(m.Format, n, prbs)))
	}
	tx.level = link.PUCCHLevel((*offsets)[payload], prbs)
	link.Radiate(tx.subframe, c.pcell.PRBs+plan.Pairs[m.Resource], prbs, tx.level)
}

// slotSINRs are those of a transmission's two slots, which lie at opposite edges of the band.
func (c *Cell) slotSINRs(tx *Transmission) (first, second float32) {
	link := &tx.port.link
	level, gains := tx.level/link.PUCCHRise(tx.subframe, c.Config.PUCCH.Pairs[tx.UCI.Resource]), link.UplinkGains(tx.subframe)
	return level * gains[0], level * gains[c.pcell.Subbands-1]
}

// pucchSINR is the one SINR that stands for both slots.
func (c *Cell) pucchSINR(tx *Transmission) float32 {
	first, second := c.slotSINRs(tx)
	if isFormat1(tx.UCI.Format) { // as Slots would say, without the cost of curveOf
		return (first + second) / 2
	}
	return c.Control.Slots(c.curveOf(&tx.UCI), first, second)
}

// arrival is the transmissions on the resources where the eNB listens for one UE.
type arrival struct {
	own, other *Transmission // other is the strongest of the other UEs
	sinr       float32
	otherSINR  float32 // of them all
}

func (c *Cell) gather(p *Port, n int64, resource pucch.Resource, a *arrival) {
	var strongest float32
	for tx := c.uplink[n&7].onResource[resource]; tx != nil; tx = tx.next {
		sinr := c.pucchSINR(tx)
		if tx.port == p {
			a.own, a.sinr = tx, sinr
			continue
		}
		if a.otherSINR += sinr; sinr >= strongest {
			a.other, strongest = tx, sinr
		}
	}
}

// HearPUCCH listens for the message that the eNB expects of a UE in subframe n.
func (c *Cell) HearPUCCH(ue int, n int64, want *uci.Message, h *uci.Heard) {
	p := c.ports[ue]
	var a arrival
	if want.Format == pucch.Selection {
		for r, resource := range want.Choices {
			if want.Points>>(4*r)&15 != 0 {
				c.gather(p, n, resource, &a)
			}
		}
	} else {
		c.gather(p, n, want.Resource, &a)
	}
	p.begin(n, want, a.own, h)
	p.reception.Collided = a.other != nil
	if a.own != nil && a.other != nil && a.own.UCI.Resource == a.other.UCI.Resource {
		c.Observer.Count(PUCCHCollision, ue, 0, 1)
	}
	switch {
	case c.errors.pucch != auto && p.pucch.Chance(float64(c.errors.pucch)):
		p.reception.Corrupted = true
	case isFormat2(want.Format):
		p.hearWithCSI(&a, want, h)
	default:
		p.hear(&a, c.curveOf(want), c.errors.pucch == auto, want, h)
	}
	if want.CSIBits > 0 {
		_, csi := want.Trailer(h)
		c.countCSI(ue, h.Detected, a.own != nil && a.own.UCI.CSIBits > 0 && csi == a.own.CSI)
	}
}

// begin starts a reception from silence. own is the UE's transmission if it is where the eNB listens.
func (p *Port) begin(n int64, want *uci.Message, own *Transmission, h *uci.Heard) {
	p.reception = Reception{Elsewhere: own == nil && p.sent[n&7] != nil && p.sent[n&7].UCI.ACKBits > 0}
	h.Silence(len(want.Bits))
}

func (c *Cell) countCSI(ue int, detected, right bool) {
	c.Observer.Count(CSIAwaited, ue, 0, 1)
	if !detected {
		c.Observer.Count(CSILost, ue, 0, 1)
	} else if !right {
		c.Observer.Count(CSIWrong, ue, 0, 1)
	}
}

// hear draws what a receiver makes of an arrival. Without noise, only another UE can mislead it.
func (p *Port) hear(a *arrival, u detect.UCI, noise bool, want *uci.Message, h *uci.Heard) {
	model, source := p.cell.Control, a.own
	if a.own == nil && a.other == nil && noise && p.pucch.Chance(model.FalseAlarm(u)) {
		p.reception.Corrupted = true
		p.garble(want, h)
		return
	}
	draw := p.pucch.Float64()
	var dtx, wrong, captured float64
	switch {
	case a.own == nil && a.other == nil:
		dtx = 1
	case a.other == nil && model.Clears(u, a.sinr, draw):
		p.read(&source.UCI, want, h)
		return
	case a.other != nil && (a.own == nil || !isFormat1(want.Format) || a.own.UCI.Symbol() != a.other.UCI.Symbol()) && a.sameResource():
		dtx, wrong, captured = model.Collision(u, a.sinr, a.otherSINR)
	default:
		sinr := a.sinr + a.otherSINR // equal symbols on one resource add up
		if !a.sameResource() {       // channel selection goes by the stronger
			if sinr = max(a.sinr, a.otherSINR); a.otherSINR > a.sinr {
				source, p.reception.Corrupted = a.other, true
			}
		}
		if noise {
			dtx, wrong = model.Errors(u, sinr)
		}
	}
	switch {
	case draw < dtx:
		p.reception.Corrupted = source != nil
		h.BadCRC = u.HasCRC() && p.senses(a, u, noise)
	case draw < dtx+captured:
		p.reception.Corrupted = true
		p.read(&a.other.UCI, want, h)
	case source == nil:
		p.reception.Corrupted = true
		p.garble(want, h)
	default:
		if p.read(&source.UCI, want, h); h.Detected && draw < dtx+captured+wrong {
			p.reception.Corrupted = true
			p.corrupt(u, want, h)
		}
	}
}

// senses reports whether the eNB, after a failed CRC, believes that something was sent. On the PUCCH
// it looks for the one reference symbol of each slot, as it does for the seven symbols of an SR.
// On the PUSCH data would fill the place, so it cannot tell.
func (p *Port) senses(a *arrival, u detect.UCI, noise bool) bool {
	if u.Format == detect.OnPUSCH || !noise {
		return u.Format == detect.OnPUSCH || a.own != nil || a.other != nil
	}
	silent, _ := p.cell.Control.Errors(detect.UCI{Format: detect.Format1}, (a.sinr+a.otherSINR)*float32(u.PRBs)/7)
	return !p.pucch.Chance(silent)
}

func (a *arrival) sameResource() bool {
	return a.own == nil || a.other == nil || a.own.UCI.Resource == a.other.UCI.Resource
}

// hearWithCSI is format 2, whose resource no other UE can point to. Its reference symbols carry
// HARQ-ACK if the eNB awaits any.
func (p *Port) hearWithCSI(a *arrival, want *uci.Message, h *uci.Heard) {
	if a.own == nil {
		return
	}
	c, sent, u := p.cell, &a.own.UCI, p.cell.curveOf(want)
	scheme, hypothesis := c.DTXScheme(p.Config.BitsBesideCSI()), detect.DTX
	if sent.ACKBits > 0 {
		hypothesis = detect.Hypothesis(uci.Number(sent.Bits[:sent.ACKBits]))
	}
	heard, right := hypothesis, true
	if hypothesis == detect.DTX && !scheme.SignalsDTX() {
		heard = 0
	}
	clean := heard
	switch draw := p.pucch.Float64(); {
	case want.ACKBits == 0 && sent.ACKBits > 0 && (scheme == detect.SIMOB || scheme == detect.MIMOB):
		right = false // the eNB decodes as if the extra bit were 0
	case c.errors.pucch != auto:
	case want.ACKBits > 0:
		first, second := c.slotSINRs(a.own)
		heard, right = c.Control.WithCQIOnSlots(scheme, want.CSIBits, hypothesis, first, second, draw)
	case !c.Control.Clears(u, a.sinr, draw):
		dtx, wrong := c.Control.Errors(u, a.sinr)
		if draw < dtx {
			return
		}
		right = draw >= dtx+wrong
	}
	h.Detected, h.NoACK, p.reception.Corrupted = true, heard == detect.DTX, heard != clean
	for i := range want.ACKBits {
		h.Bits[i] = heard>>i&1 == 1
	}
	if copy(h.Bits[want.ACKBits:], sent.Bits[sent.ACKBits:]); !right {
		p.flip(h.Bits[want.ACKBits:], c.Control.WrongBits(u))
	}
}

// DTXScheme is how one or two HARQ-ACK bits share format 2 with CSI.
func (c *Cell) DTXScheme(ackBits int) detect.Scheme {
	if ackBits == 2 {
		return c.dtxMIMO
	}
	return c.dtxSIMO
}

var (
	simoSchemes = map[string]detect.Scheme{"none": detect.SIMONone, "a": detect.SIMOA, "b": detect.SIMOB}
	mimoSchemes = map[string]detect.Scheme{"a": detect.MIMOA, "b": detect.MIMOB}
)
