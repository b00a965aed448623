// Package detect gives the error rates of the control channels' receivers.
//
// Every sinr is linear, instantaneous and per subcarrier, after the two receive antennas
// are combined and before despreading.
package detect

import (
	"math"

	"netsim/internal/fmath"
)

// Model is the set of error curves at one implementation margin. It is safe for concurrent use.
type Model struct{ marginDB float32 }

// New returns the curves of receivers that lose marginDB against the link simulation.
func New(marginDB float64) *Model { return &Model{float32(marginDB)} }

// Format is the way that uplink control information is sent.
type Format uint8

// The PUCCH formats of 36.211 5.4, and UCI multiplexed with data.
const (
	Format1 Format = iota
	Format1a
	Format1b
	ChannelSelection
	Format2
	Format3
	Format4
	Format5
	OnPUSCH
)

// UCI is what the eNB expects of one transmission of uplink control information.
type UCI struct {
	Format  Format
	Bits    int // payload of formats 2 to 5 and OnPUSCH, without CRC
	PRBs    int // format 4
	Points  int // 1b and channel selection: the (resource, symbol) points that the eNB chooses among
	Symbols int // OnPUSCH: modulation symbols Q', taken as QPSK
}

// Scheme is a way to send HARQ-ACK beside CQI on format 2a or 2b.
type Scheme uint8

// The schemes for one HARQ-ACK bit (SIMO) and for two (MIMO).
const (
	SIMONone Scheme = iota
	SIMOA
	SIMOB
	MIMOA
	MIMOB
)

// Hypothesis is 0 to 3 for the ACK bits, with the first codeword in bit 0, or DTX.
type Hypothesis uint8

// DTX is the hypothesis that the UE received no assignment.
const DTX Hypothesis = 4

func (m *Model) waterfall(sinr, onePercentDB float32) float64 {
	return 1 / (1 + 99*fmath.Exp(2*float64(fmath.FastDB(sinr)-onePercentDB)))
}

// Slots is the effective SINR of a transmission whose two slots have SINRs a and b.
func (m *Model) Slots(_ UCI, a, b float32) float32 { return (a + b) / 2 }

// Spread is the effective SINR of a PDCCH interleaved over subbands with these SINRs.
func (m *Model) Spread(sinrs []float32) float32 {
	var sum float32
	for _, s := range sinrs {
		sum += s
	}
	return sum / float32(max(len(sinrs), 1))
}

// PDCCH is the chance of missing a DCI.
func (m *Model) PDCCH(level, payloadBits int, sinr float32) float64 {
	return m.waterfall(sinr, m.PDCCHThreshold(level, payloadBits, 0.01))
}

// PDCCHThreshold is the SINR in dB at which PDCCH gives miss, or +Inf if the DCI does not fit.
func (m *Model) PDCCHThreshold(level, payloadBits int, miss float64) float32 {
	rate := float64(payloadBits+16) / float64(72*level)
	if rate > 1 {
		return float32(math.Inf(1))
	}
	return float32(fmath.DB(fmath.Pow(4, rate)-1)+4+math.Log((1/miss-1)/99)/2) + m.marginDB
}

// PHICH is the chance that an ACK or NACK is read as the other, and as silence.
func (m *Model) PHICH(sinr float32, threeState bool) (flipped, erased float64) {
	snr := 12 * float64(sinr) * fmath.Linear(-float64(m.marginDB))
	if threeState {
		return fmath.Exp(-2.25*snr) / 6, fmath.Exp(-snr/4) / 6
	}
	return fmath.Exp(-snr) / 2, 0
}

// SilentPHICH is the chance of reading NACK, and equally ACK, when nothing was sent.
func (m *Model) SilentPHICH(sinr float32, threeState bool) float64 {
	if !threeState {
		return 0.5
	}
	_, erased := m.PHICH(sinr, true)
	return erased
}

// Errors is the chance that a sent UCI is taken for silence or fails its CRC, and that it is
// accepted as another word.
func (m *Model) Errors(u UCI, sinr float32) (dtx, wrong float64) {
	p := m.waterfall(sinr, m.Required(u))
	wrong = p * m.FalseAlarm(u)
	return p - wrong, wrong
}

// WrongBits is the chance that a given bit differs in a wrong word.
func (m *Model) WrongBits(UCI) float64 { return 0.5 }

// FalseAlarm is the chance that a word is accepted when nothing was sent.
func (m *Model) FalseAlarm(UCI) float64 { return 0.01 }

// Collision is Errors when a second UE sends on the same resource; captured is the chance of
// hearing exactly its word.
func (m *Model) Collision(u UCI, sinr, other float32) (dtx, wrong, captured float64) {
	dtx, wrong = m.Errors(u, sinr/(1+other))
	if u.Format <= ChannelSelection {
		d, w := m.Errors(u, other/(1+sinr))
		captured = min(1-d-w, dtx)
	}
	return dtx - captured, wrong, captured
}

// Required is the SINR in dB at which 1% of the words are lost or wrong.
func (m *Model) Required(u UCI) float32 {
	symbols := 144 * max(u.PRBs, 1)
	if u.Format == OnPUSCH {
		symbols = max(u.Symbols, 1)
	}
	return float32(fmath.DB(3*float64(u.Bits+4)/float64(symbols))) + m.marginDB
}

// WithCQI is what an eNB that awaits HARQ-ACK hears on format 2a or 2b; draw is uniform in [0, 1).
func (m *Model) WithCQI(s Scheme, cqiBits int, sent Hypothesis, sinr float32, draw float64) (heard Hypothesis, cqiOK bool) {
	if sent == DTX && (s == SIMONone || s == MIMOA) {
		sent = 0
	}
	dtx, wrong := m.Errors(UCI{Format: Format2, Bits: cqiBits}, sinr)
	return sent, draw >= dtx+wrong
}
