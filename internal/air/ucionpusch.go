package air

import (
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/radio/detect"
)

// UCIOnPUSCH listens for control information on the ith awaited PUSCH, in which energy was found: the HARQ-ACK of the
// message want, and a report of csiBits bits.
func (rx *Reception) UCIOnPUSCH(i int, want *uci.Message, csiBits int, h *HeardUCI) {
	c, p := rx.cell, &rx.puschs[i]
	tx := p.tx
	var a arrival
	if tx != nil && tx.UCI.Format == pucch.OnPUSCH && tx.UCI.Resource == want.Resource {
		a = arrival{own: tx, ownSINR: tx.sinr}
	}
	rx.begin(h, p.UE, want, a.own != nil)
	h.fate.SamePUSCH = tx != nil
	h.fate.Collided = tx != nil && tx.fate.Overlap

	d := newDetector(c.radios[p.UE], want, h)
	d.noisy = d.noisy || h.fate.Collided
	ackSymbols, csiSymbols := p.UCISymbols(want.ACKBits, csiBits)
	if !d.erased() {
		if want.ACKBits > 0 {
			d.hear(&a, detect.UCI{Format: detect.OnPUSCH, Bits: want.ACKBits, Symbols: ackSymbols})
		}
		if csiBits > 0 && tx != nil && tx.CSIBits == csiBits {
			d.hearReport(tx, detect.UCI{Format: detect.OnPUSCH, Bits: csiBits, Symbols: csiSymbols})
		}
	}
	if csiBits > 0 {
		rx.countCSI(p.UE, h.HasCSI, true)
	}
}

// hearReport decodes CSI on the PUSCH that has the size that the eNB expects.
func (d *detector) hearReport(tx *transmission, curve detect.UCI) {
	if d.noisy {
		draw := d.random.Float64()
		if !d.model.SurelyDecoded(curve, tx.sinr, draw) {
			dtx, wrong := d.model.Errors(curve, tx.sinr)
			if draw < dtx+wrong {
				return
			}
		}
	}
	d.heard.HasCSI = true
	d.heard.PeriodicCSI = tx.PeriodicCSI
	d.heard.AperiodicCSI = append(d.heard.AperiodicCSI, tx.AperiodicCSI...)
}
