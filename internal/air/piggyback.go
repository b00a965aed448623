package air

import (
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/radio/detect"
)

// CSI is the channel report of a PUSCH: aperiodic, or else periodic.
type CSI struct {
	Reports  []Report
	Periodic uint8
}

// HearOnPUSCH listens for control information on a PUSCH in which HearPUSCH found energy: the
// message want, and a report of csiBits bits, which either arrives whole or is lost.
func (c *Cell) HearOnPUSCH(l *Listen, n int64, want *uci.Message, csiBits int, h *uci.Heard) (csi CSI, ok bool) {
	if want.ACKBits+csiBits == 0 && c.errors.pucch == auto {
		return csi, false
	}
	p, tx := c.ports[l.UE], l.tx
	var a arrival
	if tx != nil && tx.UCI.Format == pucch.OnPUSCH && tx.UCI.Resource == want.Resource {
		a.own, a.sinr = tx, tx.truth.sinr
	}
	p.begin(n, want, a.own, h)
	p.reception.Tuned, p.reception.Collided = tx != nil, tx != nil && tx.truth.overlapped
	noise := c.errors.pucch == auto || p.reception.Collided
	ackSymbols, csiSymbols := UCISymbols(&l.Format, want.ACKBits, csiBits)

	if c.errors.pucch != auto && p.pucch.Chance(float64(c.errors.pucch)) {
		p.reception.Corrupted = true
	} else {
		if want.ACKBits > 0 {
			p.hear(&a, detect.UCI{Format: detect.OnPUSCH, Bits: want.ACKBits, Symbols: ackSymbols}, noise, want, h)
		}
		if ok = csiBits > 0 && tx != nil && tx.CSIBits == csiBits; ok && noise {
			u, draw := detect.UCI{Format: detect.OnPUSCH, Bits: csiBits, Symbols: csiSymbols}, p.pucch.Float64()
			if !c.Control.Clears(u, tx.truth.sinr, draw) {
				dtx, wrong := c.Control.Errors(u, tx.truth.sinr)
				ok = draw >= dtx+wrong
			}
		}
	}
	if csiBits > 0 {
		c.countCSI(l.UE, ok, true)
	}
	if ok {
		csi = CSI{tx.Reports, tx.CSI}
	}
	return csi, ok
}

// RequestBits is the size of a mode 3-1 report: for each carrier the wideband CQI, two bits a
// subband, and with two ports the rank and the precoder.
func (c *Cell) RequestBits(ue int, r CSIRequest) (bits int) {
	for carrier := r.First; carrier < r.First+r.Carriers; carrier++ {
		bits += 2 * c.Config.Carriers[carrier].Subbands
	}
	return bits + r.Carriers*(4+3*(c.Config.UEs[ue].Layers-1))
}
