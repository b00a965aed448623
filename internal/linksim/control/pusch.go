package control

import (
	"math"
	"math/bits"
	"slices"

	"netsim/internal/num/rng"
)

// meanSINR is what UCI on the PUSCH sees. The receiver knows that channel, as it does for data.
func (h *channel) meanSINR() float64 { return (h[0].power() + h[1].power()) / slots }

// codedOnPUSCH is UCI of more than 22 bits on the PUSCH (36.212 5.2.2.6.4).
type codedOnPUSCH struct{ *convolutional }

func (f codedOnPUSCH) send(r *rng.Stream, own, _ *channel) Outcome {
	f.encode(r)
	coherent(r, f.coded, own.meanSINR(), f.soft)
	return f.decode()
}

// blockOnPUSCH is UCI of up to 22 bits on the PUSCH (36.212 5.2.2.6).
type blockOnPUSCH struct {
	code         blockCode
	soft         []float64
	correlations [1 << maxBasis32Bits]float64
}

func puschCode(payload, symbols int) blockCode {
	if payload == 2 {
		return singleCode([]uint32{0b01, 0b10, 0b11}, payload, 2*symbols)
	}
	return code32(payload, symbols) // for one bit that is repetition
}

// FewestSymbols is the least number of symbols on the PUSCH that tell all words of up to 22 bits apart.
func FewestSymbols(payload int) int {
	for symbols := 1; ; symbols++ {
		code := puschCode(payload, symbols)
		if !slices.ContainsFunc(code.parts, func(p part) bool { return slices.Contains(code.codewords(p)[1:], 0) }) {
			return symbols
		}
	}
}

func newBlockOnPUSCH(payload, symbols int) *blockOnPUSCH {
	return &blockOnPUSCH{code: puschCode(payload, symbols), soft: make([]float64, 2*symbols)}
}

func (f *blockOnPUSCH) send(r *rng.Stream, own, _ *channel) (o Outcome) {
	sent, amplitude := uint32(r.IntN(1<<f.code.bits)), math.Sqrt(own.meanSINR())
	for i := 0; i < len(f.soft); i += 2 {
		x, y := r.NormalPair()
		f.soft[i], f.soft[i+1] = amplitude*sign(f.code.bit(sent, i))+x, amplitude*sign(f.code.bit(sent, i+1))+y
	}
	for _, p := range f.code.parts {
		var best [1]int
		correlations := f.code.correlate(p, f.soft, f.correlations[:])
		largest(correlations, best[:])
		o.metric += correlations[best[0]]
		o.BitErrors += bits.OnesCount32(uint32(best[0]) ^ sent>>p.shift&p.mask())
	}
	return o
}
