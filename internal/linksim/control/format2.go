package control

import (
	"math/bits"

	"netsim/internal/num/rng"
)

// format2 is the (20, A) code on five data symbols a slot (36.211 5.4.2).
type format2 struct {
	matchedFilter
	codewords []uint64
}

func newFormat2(payload int) *format2 {
	code := singleCode(basis20[:], payload, len(basis20))
	return &format2{matchedFilter{slotBits: 10, energy: 12}, code.codewords(code.parts[0])}
}

func (f *format2) send(r *rng.Stream, own, other *channel) Outcome {
	sent := r.IntN(len(f.codewords))
	f.receive(r, f.codewords[sent], 1, own, other)
	heard, metric := f.best(f.codewords, 1)
	return Outcome{metric: metric, BitErrors: bits.OnesCount(uint(heard ^ sent))}
}
