package control

import (
	"math"

	"netsim/internal/num/rng"
)

const (
	chunkBits      = 6
	referenceREs23 = 12 // in each of the two reference symbols of a slot of format 2 or 3
)

// matchedFilter receives a subframe of format 2 or 3 and gives xᴴy for any codeword x.
type matchedFilter struct {
	slotBits int     // coded bits in a slot
	energy   float64 // REs that a QPSK symbol is spread over

	references [slots][2]antennas
	weights    [slots][24]antennas // what each descrambled bit adds to xᴴy if it is 0
	// sums holds the share of xᴴy for each value of each chunk of a slot's bits.
	sums [slots][4][1 << chunkBits]antennas
}

// receive sends coded bits, scrambled at random, with a value on the second reference symbol.
// The other UE has the same reference symbols, but its own scrambling makes its data random.
func (f *matchedFilter) receive(r *rng.Stream, coded uint64, second complex128, own, other *channel) {
	scrambling, intruder := r.Uint64(), r.Uint64()
	coded ^= scrambling
	for s := range slots {
		for i, x := range [2]complex128{1, second} {
			f.references[s][i] = received(r, own[s].times(x).plus(other[s]), referenceREs23).scaled(math.Sqrt(referenceREs23))
		}
		for i := 0; i < f.slotBits; i += 2 {
			y := received(r, own[s].times(qpsk(coded)).plus(other[s].times(qpsk(intruder))), f.energy).scaled(math.Sqrt(f.energy / 2))
			f.weights[s][i] = y.scaled(sign(uint8(scrambling)))
			f.weights[s][i+1] = y.times(complex(0, -sign(uint8(scrambling>>1))))
			coded, scrambling, intruder = coded>>2, scrambling>>2, intruder>>2
		}
		for i := 0; i < f.slotBits; i += chunkBits {
			tabulate(&f.sums[s][i/chunkBits], f.weights[s][i:min(i+chunkBits, f.slotBits)])
		}
	}
}

func tabulate(sums *[1 << chunkBits]antennas, weights []antennas) {
	sums[0] = antennas{}
	for _, w := range weights {
		sums[0] = sums[0].plus(w)
	}
	for i, w := range weights {
		flip := w.scaled(-2)
		for k := range 1 << i {
			sums[k|1<<i] = sums[k].plus(flip)
		}
	}
}

// data is the data symbols' share of xᴴy in one slot.
func (f *matchedFilter) data(coded uint64, slot int) antennas {
	const mask = 1<<chunkBits - 1
	c, sums := coded>>(slot*f.slotBits)&(1<<f.slotBits-1), &f.sums[slot]
	sum := sums[0][c&mask].plus(sums[1][c>>chunkBits&mask])
	if f.slotBits > 2*chunkBits {
		sum = sum.plus(sums[2][c>>(2*chunkBits)&mask]).plus(sums[3][c>>(3*chunkBits)&mask])
	}
	return sum
}

// pilots is the reference symbols' share of xᴴy, if the second has this value.
func (f *matchedFilter) pilots(second complex128) (p channel) {
	for s := range p {
		p[s] = f.references[s][0].plus(f.references[s][1].times(complex(real(second), -imag(second))))
	}
	return p
}

// best returns the candidate with the largest sum of |xᴴy|² over slots and antennas: the
// maximum-likelihood choice for an unknown Rayleigh channel.
func (f *matchedFilter) best(candidates []uint64, second complex128) (index int, metric float64) {
	p := f.pilots(second)
	for i, coded := range candidates {
		if m := f.data(coded, 0).plus(p[0]).power() + f.data(coded, 1).plus(p[1]).power(); m > metric {
			index, metric = i, m
		}
	}
	return index, metric
}
