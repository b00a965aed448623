package detect

// phichDistance is how far an ACK or NACK lies from silence, in standard deviations of the
// noise: BPSK on 12 REs (36.211 6.9.1).
func (m *Model) phichDistance(sinr float32) float32 { return m.amplitude(2 * 12 * max(sinr, 0)) }

// PHICH is the chance that an ACK or NACK is read as the other, and as silence. A three-state
// receiver takes the nearest of the three: its thresholds are at half the expected amplitude.
func (m *Model) PHICH(sinr float32, threeState bool) (flipped, erased float64) {
	d := m.phichDistance(sinr)
	if !threeState {
		return tail(d), 0
	}
	flipped = tail(1.5 * d)
	return flipped, tail(d/2) - flipped
}

// PHICHSurelyDecoded is a quick test that a draw lies further from both 0 and 1 than the sum of PHICH's
// chances. It may fail where the draw is close.
func (m *Model) PHICHSurelyDecoded(sinr float32, threeState bool, draw float64) bool {
	const z, q = 3, 0.0014 // Q(z), rounded up
	if threeState {
		sinr /= 4
	}
	return 2*12*sinr*m.loss > z*z && draw > q && draw < 1-q
}

// SilentPHICH is the chance of reading NACK, and equally ACK, when nothing was sent to a UE
// that expects a PHICH at sinr.
func (m *Model) SilentPHICH(sinr float32, threeState bool) float64 {
	if !threeState {
		return 0.5
	}
	return tail(m.phichDistance(sinr) / 2)
}
