package detect

// Scheme is a way to send HARQ-ACK beside CQI on format 2a or 2b.
type Scheme uint8

// The schemes for one HARQ-ACK bit (SIMO) and for two (MIMO).
const (
	SIMONone Scheme = iota // the standard's 2a: DTX looks like NACK
	SIMOA                  // DTX is a third value of the second reference symbol
	SIMOB                  // an extra coded bit is 1 unless DTX
	MIMOA                  // the standard's 2b: DTX looks like two NACKs
	MIMOB                  // 2b with the extra coded bit
)

func (s Scheme) String() string {
	return [...]string{"simo-none", "simo-a", "simo-b", "mimo-a", "mimo-b"}[s]
}

// ACKBits is the number of HARQ-ACK bits that the scheme carries.
func (s Scheme) ACKBits() int {
	if s >= MIMOA {
		return 2
	}
	return 1
}

// SignalsDTX tells whether the eNB can tell DTX from NACK.
func (s Scheme) SignalsDTX() bool { return s != SIMONone && s != MIMOA }

// Hypothesis is 0 to 3 for the ACK bits, with the first codeword in bit 0, or DTX.
type Hypothesis uint8

// DTX is the hypothesis that the UE received no assignment.
const DTX Hypothesis = 4

// OnAir is the hypothesis that h looks like under the scheme.
func (s Scheme) OnAir(h Hypothesis) Hypothesis {
	if h == DTX && s.SignalsDTX() {
		return DTX
	}
	return h & (1<<s.ACKBits() - 1)
}

// The CQI sizes that WithCQI has tables for. Others take the nearest.
const (
	MinCQIBits = 4
	MaxCQIBits = 11
)

// WithCQI is WithCQIOnSlots for equal slots.
func (m *Model) WithCQI(s Scheme, cqiBits int, sent Hypothesis, sinr float32, draw float64) (heard Hypothesis, cqiOK bool) {
	return m.WithCQIOnSlots(s, cqiBits, sent, sinr, sinr, draw)
}

// WithCQIOnSlots is what an eNB that awaits HARQ-ACK hears on format 2a or 2b, whose slots have
// SINRs a and b; draw is uniform in [0, 1).
//
// No effective SINR can stand for the two. A faded slot does the reference symbol's bits little
// harm, but can take nearly all the distance between two CQIs, or between DTX and NACK.
func (m *Model) WithCQIOnSlots(s Scheme, cqiBits int, sent Hypothesis, a, b float32, draw float64) (heard Hypothesis, cqiOK bool) {
	heard = s.OnAir(sent)
	var skew float32
	if a != b {
		skew = Skews - 2*Skews/(1+sqrt(max(a, b)/min(a, b)))
	}
	i, w := gridInterval(skew, Skews)
	entries := &m.withCQI(s, clamp(cqiBits, MinCQIBits, MaxCQIBits))[heard]
	near, far := entries[i], entries[i+1]
	amplitude := m.amplitude((a + b) / 2)
	p, q := near.Noise.find(amplitude), far.Noise.find(amplitude)
	failed := tail(lerp(p.probit(), q.probit(), skew-float32(i))) // extrapolates beyond the last skew
	if draw >= failed {
		return heard, true
	}
	rest := float32(draw / failed) // uniform again, to pick the kind of error by its share
	for k := range near.Errors {
		way := &near.Errors[k]
		rest -= lerp(way.Share.at(p), far.Errors[k].Share.at(q), w)
		if rest < 0 {
			return way.Heard, way.CQIOK
		}
	}
	return heard, false // the rounded shares fell short of 1
}
