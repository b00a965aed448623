package control

import (
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// WithCQI is format 2a or 2b under one scheme of DTX signalling.
type WithCQI struct {
	// Hypotheses are those that an eNB which awaits HARQ-ACK chooses among.
	Hypotheses []detect.Hypothesis

	scheme  detect.Scheme
	cqiBits int
	format  *format2
}

// NewWithCQI returns the link for 1 to 12 CQI bits.
func NewWithCQI(s detect.Scheme, cqiBits int) *WithCQI {
	l := &WithCQI{scheme: s, cqiBits: cqiBits, format: newFormat2(cqiBits + 1)}
	for h := range detect.DTX + 1 {
		if s.OnAir(h) == h {
			l.Hypotheses = append(l.Hypotheses, h)
		}
	}
	return l
}

// waveforms gives the codeword for each CQI and the second reference symbol under a hypothesis.
func (l *WithCQI) waveforms(h detect.Hypothesis) (codewords []uint64, second complex128) {
	n := 1 << l.cqiBits
	codewords = l.format.codewords[:n]
	switch {
	case h == detect.DTX && l.scheme == detect.SIMOA:
		return codewords, 1i
	case h == detect.DTX:
		return codewords, 1
	case l.scheme == detect.SIMOB || l.scheme == detect.MIMOB:
		codewords = l.format.codewords[n:] // the extra bit, after the CQI, is 1
	}
	if l.scheme.ACKBits() == 1 {
		h *= 0b11
	}
	return codewords, ackSymbols[h]
}

// Send transmits a hypothesis beside a random CQI, with an SINR in each slot.
func (l *WithCQI) Send(r *rng.Stream, sent detect.Hypothesis, sinr [slots]float64) (heard detect.Hypothesis, cqiOK bool) {
	own := channelAt(r, sinr)
	return l.send(r, sent, &own, l.Hypotheses)
}

func (l *WithCQI) send(r *rng.Stream, sent detect.Hypothesis, own *channel, legal []detect.Hypothesis) (heard detect.Hypothesis, cqiOK bool) {
	codewords, second := l.waveforms(sent)
	cqi, best := r.IntN(len(codewords)), -1.0
	l.format.receive(r, codewords[cqi], second, own, &channel{})
	for _, h := range legal {
		if word, metric := l.format.best(l.waveforms(h)); metric > best {
			best, heard, cqiOK = metric, h, word == cqi
		}
	}
	return heard, cqiOK
}
