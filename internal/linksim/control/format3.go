package control

import (
	"math/bits"

	"netsim/internal/num/rng"
)

// shortList is how many values of each half the dual code's receiver keeps.
const shortList = 8

// format3 is the (32, O) code, or two of them, on 12 symbols a slot that are each spread over
// five (36.211 5.4.2A).
type format3 struct {
	matchedFilter
	code         blockCode
	codewords    [][]uint64 // by part
	correlations [1 << maxBasis32Bits]float64
}

func newFormat3(payload int) *format3 {
	f := &format3{matchedFilter: matchedFilter{slotBits: 24, energy: 5}, code: code32(payload, 24)}
	for _, p := range f.code.parts {
		f.codewords = append(f.codewords, f.code.codewords(p))
	}
	return f
}

func (f *format3) send(r *rng.Stream, own, other *channel) Outcome {
	sent, coded := r.IntN(1<<f.code.bits), uint64(0)
	for i, p := range f.code.parts {
		coded ^= f.codewords[i][uint32(sent)>>p.shift&p.mask()]
	}
	f.receive(r, coded, 1, own, other)
	heard, metric := f.decode()
	return Outcome{metric: metric, BitErrors: bits.OnesCount(uint(heard ^ sent))}
}

// decode tries every word of the single code. The dual code has too many, so it lists the
// likeliest values of each half by the reference symbols' channel estimate, and tries their pairs.
func (f *format3) decode() (word int, metric float64) {
	if len(f.codewords) == 1 {
		return f.best(f.codewords[0], 1)
	}
	var soft [48]float64
	estimate := f.pilots(1)
	for i := range soft {
		s := i / f.slotBits
		soft[i] = real(estimate[s].dot(f.weights[s][i%f.slotBits]))
	}
	var lists [2][shortList]int
	for i, p := range f.code.parts {
		largest(f.code.correlate(p, soft[:], f.correlations[:]), lists[i][:])
	}
	var pairs [shortList * shortList]uint64
	for i := range pairs {
		pairs[i] = f.codewords[0][lists[0][i/shortList]] ^ f.codewords[1][lists[1][i%shortList]]
	}
	i, metric := f.best(pairs[:], 1)
	return lists[0][i/shortList] | lists[1][i%shortList]<<f.code.parts[1].shift, metric
}
