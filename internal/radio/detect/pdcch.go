package detect

import (
	"math"
	"math/bits"
)

// The sizes of the PDCCH (36.211 6.8.1, 36.212 5.3.3.2).
const (
	CCEBits    = 72
	DCICRCBits = 16
	maxDCIBits = 128
)

func dciRate(level, payloadBits int) float32 {
	return float32(payloadBits+DCICRCBits) / float32(level*CCEBits)
}

func (t *tables) expandPDCCH(entries []Entry) {
	rows := splitRows(entries, func(e *Entry) (int, float32) { return e.Size, dciRate(e.Size, e.Bits) })
	for i, r := range rows {
		for payload := range t.pdcch[i] {
			if rate := dciRate(r.key, payload); rate <= MaxRate {
				var e Entry
				r.at(rate, &e)
				t.pdcch[i][payload] = new(e.Noise)
			}
		}
	}
}

// dci returns the error curve at an aggregation level, or nil if that cannot carry the payload.
func (t *tables) dci(level, payloadBits int) *Knots {
	if payloadBits < 0 || payloadBits > maxDCIBits {
		return nil
	}
	return t.pdcch[bits.TrailingZeros(uint(level))][payloadBits]
}

// PDCCH is the chance of missing a DCI of payloadBits, before its CRC, on 1, 2, 4 or 8 CCEs.
func (m *Model) PDCCH(level, payloadBits int, sinr float32) float64 {
	if k := m.dci(level, payloadBits); k != nil {
		return k.errorRate(m.amplitude(sinr))
	}
	return 1
}

// PDCCHSurelyDecoded is a quick test that a draw is not below PDCCH. It may fail where the draw is close.
func (m *Model) PDCCHSurelyDecoded(level, payloadBits int, sinr float32, draw float64) bool {
	k := m.dci(level, payloadBits)
	return k != nil && k.clears(sinr*m.loss, draw)
}

// PDCCHThreshold is the SINR in dB at which PDCCH gives miss, or +Inf if the DCI does not fit.
func (m *Model) PDCCHThreshold(level, payloadBits int, miss float64) float32 {
	if k := m.dci(level, payloadBits); k != nil {
		return m.threshold(k, miss)
	}
	return never()
}

// PDCCHEffectiveSINR is the effective SINR of a PDCCH that is interleaved over subbands with these SINRs.
//
// The union bound of a convolutional code on QPSK depends on the mean of exp(-sinr/2).
// This keeps that mean, with (1 + sinr/8)^-4 for the exponential.
func (m *Model) PDCCHEffectiveSINR(sinrs []float32) float32 {
	if len(sinrs) == 0 {
		return 0
	}
	scale := 8 / float64(m.loss)
	sum := 0.0
	for _, s := range sinrs {
		u := scale / (scale + float64(s))
		u *= u
		sum += float64(u * u)
	}
	return float32(scale * (math.Sqrt(math.Sqrt(float64(len(sinrs))/sum)) - 1))
}
