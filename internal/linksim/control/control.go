// Package control simulates LTE's control channels bit by bit, on despread symbols.
//
// Its generator writes the tables of internal/radio/detect, and its conformance command holds
// those against the standard's minimum requirements. See docs/model/link-control.md.
// A link holds its buffers, so each goroutine needs its own.
package control

//go:generate go run ./gen -out ../../radio/detect/tables

import (
	"math"
	"math/cmplx"

	"netsim/internal/num/rng"
)

const slots = 2

// antennas is one complex value at each of the two receive antennas.
type antennas struct{ a, b complex128 }

func (x antennas) plus(y antennas) antennas    { return antennas{x.a + y.a, x.b + y.b} }
func (x antennas) times(c complex128) antennas { return antennas{x.a * c, x.b * c} }
func (x antennas) scaled(f float64) antennas   { return antennas{scale(x.a, f), scale(x.b, f)} }
func (x antennas) power() float64              { return power(x.a) + power(x.b) }

// dot is xᴴy.
func (x antennas) dot(y antennas) complex128 { return cmplx.Conj(x.a)*y.a + cmplx.Conj(x.b)*y.b }

func scale(c complex128, f float64) complex128 { return complex(real(c)*f, imag(c)*f) }
func power(c complex128) float64               { return real(c)*real(c) + imag(c)*imag(c) }

// gaussian is a circular normal variate of power 1.
func gaussian(r *rng.Stream) complex128 { return scale(complex(r.NormalPair()), math.Sqrt2/2) }

func gaussians(r *rng.Stream) antennas { return antennas{gaussian(r), gaussian(r)} }

// received is a symbol of the given energy in noise of power 1.
func received(r *rng.Stream, signal antennas, energy float64) antennas {
	return signal.scaled(math.Sqrt(energy)).plus(gaussians(r))
}

// channel is a UE's gain in each slot. It is constant over the slot and the allocation.
type channel [slots]antennas

// channelAt draws a channel with these SINRs after combining, in a random direction.
func channelAt(r *rng.Stream, sinr [slots]float64) (h channel) {
	for s := range h {
		if sinr[s] > 0 {
			g := gaussians(r)
			h[s] = g.scaled(math.Sqrt(sinr[s] / g.power()))
		}
	}
	return h
}

// sign maps bit 0 to +1 and bit 1 to -1.
func sign(bit uint8) float64 { return float64(1 - 2*int(bit&1)) }

// qpsk maps the two lowest bits (36.211 7.1.2).
func qpsk(bits uint64) complex128 {
	return scale(complex(sign(uint8(bits)), sign(uint8(bits>>1))), math.Sqrt2/2)
}

// coherent fills soft with what a receiver that knows the channel makes of coded bits, an even
// number, on QPSK at an SINR: half their log-likelihood ratios.
func coherent(r *rng.Stream, coded []uint8, sinr float64, soft []float64) {
	amplitude := math.Sqrt(sinr)
	for i := 0; i < len(coded); i += 2 {
		x, y := r.NormalPair()
		soft[i] = sinr*sign(coded[i]) + amplitude*x
		soft[i+1] = sinr*sign(coded[i+1]) + amplitude*y
	}
}
