package air

import (
	"netsim/internal/mac"
	"netsim/internal/radio"
	"netsim/internal/radio/bler"
	"netsim/internal/tti"
)

// PDSCH is the signal that an assignment points to. It can be decoded only while the UE is handed it.
type PDSCH struct {
	radio    *UERadio
	subframe tti.Index
	sent     *SentAssignment
}

// Decode combines a codeword into a soft buffer. It returns the block if that passes its CRC, and otherwise nil.
func (p PDSCH) Decode(codeword int, buffer *SoftBuffer) *mac.PDU {
	pdu := p.sent.Blocks[codeword].PDU
	buffer.take(pdu)
	switch {
	case buffer.mixed:
		p.sent.Outcomes[codeword] = Mixed
		return nil
	case p.radio.pdsch.Chance(p.failure(codeword, buffer)):
		p.sent.Outcomes[codeword] = Failed
		return nil
	}
	p.sent.Outcomes[codeword] = Decoded
	return pdu
}

// failure is the probability that this attempt fails.
func (p PDSCH) failure(codeword int, buffer *SoftBuffer) float64 {
	c := p.radio.cell
	switch {
	case p.sent.isFalse, p.radio.scripted(FailPDSCH, p.subframe, p.sent.Carrier):
		return 1
	case c.Errors.PDSCH.Fixed():
		return float64(c.Errors.PDSCH)
	}
	return c.Data.Combine(&buffer.soft, p.receive(codeword))
}

func (p PDSCH) receive(codeword int) bler.Transmission {
	a := p.sent
	cw := &a.Codewords[codeword]
	if a.informationQm != cw.Qm { // both layers have the same SINR, so two codewords mostly share this
		a.informationQm = cw.Qm
		a.information = p.information(cw.Qm)
	}
	res := a.PRBs * p.radio.cell.RRC.Carriers[a.Carrier].At(p.subframe).DataREs
	return bler.Transmission{Bits: cw.TBS, CodedBits: res * cw.Qm, Qm: cw.Qm, RV: int(cw.RV), Information: a.information}
}

// information averages the mutual information over the assignment's PRBs.
func (p PDSCH) information(qm int) float32 {
	c, a := p.radio.cell, p.sent
	carrier := &c.RRC.Carriers[a.Carrier]
	var sinrs radio.Subbands
	p.radio.link.Data(a.Carrier, p.subframe, a.Rank == 2, &sinrs)
	var sum, information float32
	subband := -1
	for rbg := range a.RBGs.All() {
		if carrier.SubbandOf(rbg) != subband {
			subband = carrier.SubbandOf(rbg)
			information = c.Data.Information(qm, sinrs[subband])
		}
		sum += information * float32(carrier.RBGPRBs(rbg))
	}
	return sum / float32(a.PRBs)
}
