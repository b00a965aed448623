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
	outcome := p.attempt(codeword, buffer)
	p.sent.Outcomes[codeword] = outcome
	if outcome != Decoded {
		return nil
	}
	return p.sent.Blocks[codeword].PDU
}

func (p PDSCH) attempt(codeword int, buffer *SoftBuffer) Outcome {
	failure, unmixed := p.failure(codeword, buffer)
	switch draw := p.radio.pdsch.Float64(); {
	case draw >= failure:
		return Decoded
	case draw >= unmixed:
		return Mixed
	}
	return Failed
}

// failure combines the reception into the soft buffer. It returns the probability that this attempt fails, and what
// that would be without the buffer's wrong receptions.
func (p PDSCH) failure(codeword int, buffer *SoftBuffer) (failure, unmixed float64) {
	c := p.radio.cell
	fixedRate := c.Errors.PDSCH.Fixed()
	if p.sent.isFalse {
		if !fixedRate {
			c.Data.AddNoise(&buffer.soft, p.receive(codeword))
		}
		return 1, 1
	}
	buffer.take(p.sent.Blocks[codeword].PDU, c.Data, fixedRate)
	switch {
	case p.radio.scripted(FailPDSCH, p.subframe, p.sent.Carrier):
		return 1, 1
	case fixedRate:
		return float64(c.Errors.PDSCH), float64(c.Errors.PDSCH)
	}
	reception := p.receive(codeword)
	if !buffer.soft.Mixed() {
		failure = c.Data.Combine(&buffer.soft, reception)
		return failure, failure
	}
	clean := buffer.soft.Unmixed()
	return c.Data.Combine(&buffer.soft, reception), c.Data.Combine(&clean, reception)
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
	if a.isFalse { // it has a size but no RBGs, so its CCE stands in for a random place
		return c.Data.Information(qm, sinrs[a.CCE%carrier.Subbands])
	}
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
