package air

import (
	"math/bits"

	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/radio/detect"
)

// PUCCH listens for the message that the eNB expects of a UE.
func (rx *Reception) PUCCH(ue int, want *uci.Message, h *HeardUCI) {
	c, r := rx.cell, rx.cell.radios[ue]
	var a arrival
	if want.Format == pucch.Selection {
		for choice, resource := range want.Resources {
			if pointsOn(want.Points, choice) != 0 {
				rx.gather(r, resource, &a)
			}
		}
	} else {
		rx.gather(r, want.Resource, &a)
	}
	rx.begin(h, ue, want, a.own != nil)
	h.fate.Collided = a.other != nil
	if a.own != nil && a.other != nil && a.sameResource() {
		c.Observer.Count(PUCCHCollision, ue, 0, 1)
	}
	d := newDetector(r, want, h)
	switch {
	case d.erased():
	case !isFormat2(want.Format):
		d.hear(&a, c.curveOf(want))
	case a.own != nil: // no other UE can point to a format 2 resource
		d.hearFormat2(a.own, a.ownSINR, c.curveOf(want))
	}
	if want.CSIBits > 0 {
		_, csi := want.SRAndCSI(&h.Heard)
		rx.countCSI(ue, h.Detected, a.own != nil && a.own.UCI.CSIBits > 0 && csi == a.own.PeriodicCSI)
	}
}

// arrival is the transmissions on the resources where the eNB listens for one UE.
type arrival struct {
	own        *transmission
	other      *transmission // the strongest of the other UEs
	ownSINR    float32
	othersSINR float32 // of all the other UEs together
}

// sameResource reports whether what arrived lies on one resource. Under channel selection it need not.
func (a *arrival) sameResource() bool {
	return a.own == nil || a.other == nil || a.own.UCI.Resource == a.other.UCI.Resource
}

// gather adds the transmissions on one resource.
func (rx *Reception) gather(r *UERadio, resource pucch.Resource, a *arrival) {
	var strongest float32
	for tx := rx.subframe.onResource[resource]; tx != nil; tx = tx.nextOnResource {
		sinr := tx.pucchSINR()
		if tx.radio == r {
			a.own = tx
			a.ownSINR = sinr
			continue
		}
		a.othersSINR += sinr
		if sinr >= strongest {
			a.other = tx
			strongest = sinr
		}
	}
}

// slotSINRs are those of a PUCCH's two slots, which lie at opposite edges of the band.
func (tx *transmission) slotSINRs() (first, second float32) {
	c, link := tx.radio.cell, &tx.radio.link
	level := tx.level / link.PUCCHIoT(tx.Subframe, c.RRC.PUCCH.Pairs[tx.UCI.Resource])
	gains := link.UplinkGains(tx.Subframe)
	return level * gains[0], level * gains[c.uplinkCarrier().PRBs-1]
}

// pucchSINR is the one SINR that stands for both slots.
func (tx *transmission) pucchSINR() float32 {
	c := tx.radio.cell
	first, second := tx.slotSINRs()
	if isFormat1(tx.UCI.Format) { // which is most of the PUCCH, and needs no curve for this
		return (first + second) / 2
	}
	return c.Control.PUCCHEffectiveSINR(c.curveOf(&tx.UCI), first, second)
}

// curveFormats names the error curves of each format.
var curveFormats = [pucch.Formats]detect.Format{
	pucch.F1: detect.Format1, pucch.F1a: detect.Format1a, pucch.F1b: detect.Format1b, pucch.Selection: detect.ChannelSelection,
	pucch.F2: detect.Format2, pucch.F2a: detect.Format2, pucch.F2b: detect.Format2,
	pucch.F3: detect.Format3, pucch.F4: detect.Format4, pucch.F5: detect.Format5, pucch.OnPUSCH: detect.OnPUSCH,
}

// curve describes a payload of a PUCCH format to the error curves.
func (c *Cell) curve(f pucch.Format, payloadBits, selectionPoints int) detect.UCI {
	points := 0
	switch f {
	case pucch.F1, pucch.F1a, pucch.F1b:
		points = 1 << uint(payloadBits)
	case pucch.Selection:
		points = selectionPoints
	}
	return detect.UCI{Format: curveFormats[f], Bits: payloadBits, PRBs: c.pucchPRBs(f), Points: points}
}

func (c *Cell) curveOf(m *uci.Message) detect.UCI {
	return c.curve(m.Format, payloadOf(m), bits.OnesCount16(m.Points))
}

func (c *Cell) pucchPRBs(f pucch.Format) int {
	if f == pucch.F4 {
		return c.RRC.PUCCH.LargePRBs
	}
	return 1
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
