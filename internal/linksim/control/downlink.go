package control

import (
	"math"

	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// PDCCH is one DCI on its CCEs (36.212 5.3.3), for a UE that knows the channel.
type PDCCH struct{ code *convolutional }

// NewPDCCH returns the link for a payload, before its CRC, at an aggregation level.
func NewPDCCH(level, payloadBits int) PDCCH {
	return PDCCH{newConvolutional(payloadBits, crc16, level*detect.CCEBits)}
}

// Send transmits a random DCI whose REGs are dealt out in turn to places with these SINRs.
func (p PDCCH) Send(r *rng.Stream, sinrs ...float64) Outcome {
	const regBits = 8
	p.code.encode(r)
	for i := 0; i < len(p.code.coded); i += regBits {
		coherent(r, p.code.coded[i:i+regBits], sinrs[i/regBits%len(sinrs)], p.code.soft[i:])
	}
	return p.code.decode()
}

// PHICH sends +1, -1 or, for silence, 0 on three REGs with these SINRs (36.211 6.9.1), and
// returns which of them a UE that knows the channel reads.
func PHICH(r *rng.Stream, sent int, sinrs [3]float64, threeState bool) int {
	const chips = 4
	var sum, expected float64
	for _, sinr := range sinrs {
		for range chips {
			sum += sinr*float64(sent) + math.Sqrt(sinr)*real(gaussian(r))
			expected += sinr
		}
	}
	switch {
	case threeState && math.Abs(sum) < expected/2:
		return 0
	case sum < 0:
		return -1
	}
	return 1
}
