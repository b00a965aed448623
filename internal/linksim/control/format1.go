package control

import (
	"math"
	"math/bits"
	"math/cmplx"

	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// ackSymbols is 36.211 Tables 5.4.1-1 and 5.4.2-1 for two bits, with the first in bit 0.
// One bit uses the symbols of 00 and 11.
var ackSymbols = [4]complex128{1, 1i, -1i, -1}

// format1 is formats 1, 1a and 1b and channel selection: a choice among points on orthogonal
// resources (36.211 5.4.1). The receiver is non-coherent maximum likelihood.
type format1 struct {
	resources [][]complex128 // the symbols in use on each
	points    int
}

// newFormat1 deals the points out evenly.
func newFormat1(u detect.UCI) *format1 {
	f := &format1{points: u.Choices()}
	n := u.Resources()
	for i := range n {
		symbols := ackSymbols[:(f.points+n-1-i)/n]
		if len(symbols) == 2 {
			symbols = []complex128{ackSymbols[0], ackSymbols[3]}
		}
		f.resources = append(f.resources, symbols)
	}
	return f
}

func (f *format1) bits() int { return max(bits.Len(uint(f.points-1)), 1) }

func (f *format1) send(r *rng.Stream, own, other *channel) Outcome {
	const referenceREs, dataREs = 3 * 12, 4 * 12 // in a slot
	sent, first := r.IntN(f.points), 0
	best, heard, intruder := -1.0, 0, -1
	for _, symbols := range f.resources {
		var pilot, data channel
		if k, n := sent-first, len(symbols); k >= 0 && k < n {
			j := (k + 1 + r.IntN(n-1)) % n // another symbol, if there is one
			intruder = first + j
			for s := range slots {
				pilot[s] = own[s].plus(other[s])
				data[s] = own[s].times(symbols[k]).plus(other[s].times(symbols[j]))
			}
		}
		for s := range slots {
			pilot[s] = received(r, pilot[s], referenceREs).scaled(math.Sqrt(referenceREs))
			data[s] = received(r, data[s], dataREs).scaled(math.Sqrt(dataREs))
		}
		for k, x := range symbols {
			metric := 0.0
			for s := range slots {
				metric += pilot[s].plus(data[s].times(cmplx.Conj(x))).power()
			}
			if metric > best {
				best, heard = metric, first+k
			}
		}
		first += len(symbols)
	}
	return Outcome{metric: best, BitErrors: bits.OnesCount(uint(heard ^ sent)), Captured: heard == intruder && heard != sent}
}
