package control

import (
	"math"

	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// largeFormat is formats 4 and 5 (36.211 5.4.2B, 5.4.2C). The receiver estimates the channel
// of each PRB and slot from its one reference symbol, and combines by that estimate.
type largeFormat struct {
	*convolutional
	prbs   int
	energy float64 // REs that a QPSK symbol is spread over
}

func newLargeFormat(u detect.UCI) *largeFormat {
	f := &largeFormat{newConvolutional(u.Bits, crc8, u.CodedBits()), max(u.PRBs, 1), 1}
	if u.Format == detect.Format5 {
		f.prbs, f.energy = 1, 2
	}
	return f
}

func (f *largeFormat) send(r *rng.Stream, own, other *channel) Outcome {
	f.encode(r)
	n := len(f.coded) / slots
	for s := range slots {
		gain, crosstalk, deviation := f.combine(r, own[s], other[s])
		coded, soft := f.coded[s*n:][:n], f.soft[s*n:][:n]
		for i := 0; i < n; i += 2 {
			random := r.Uint64() // two scrambling bits, and the other UE's symbol
			x := qpsk(uint64(coded[i]|coded[i+1]<<1) ^ random)
			y := gain*x + crosstalk*qpsk(random>>2) + scale(gaussian(r), deviation)
			soft[i], soft[i+1] = real(y)*sign(uint8(random)), imag(y)*sign(uint8(random>>1))
		}
	}
	return f.decode()
}

// combine gives the channel that a symbol sees after the inverse DFT: each UE's mean gain over
// the PRBs, and the noise. Gains that differ between PRBs, as their estimates do, add to the noise.
func (f *largeFormat) combine(r *rng.Stream, own, other antennas) (gain, crosstalk complex128, deviation float64) {
	share, noise := 1/float64(f.prbs), 0.0
	for range f.prbs {
		estimate := received(r, own.plus(other), 12)
		g, c := scale(estimate.dot(own), math.Sqrt(f.energy)), scale(estimate.dot(other), math.Sqrt(f.energy))
		gain, crosstalk = gain+scale(g, share), crosstalk+scale(c, share)
		noise += share * (estimate.power() + power(g) + power(c))
	}
	return gain, crosstalk, math.Sqrt(noise - power(gain) - power(crosstalk))
}
