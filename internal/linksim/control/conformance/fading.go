package main

import (
	"math"
	"math/cmplx"

	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
)

// profile is a tapped delay line of 36.101 B.2.1.
type profile struct {
	name     string
	delaysNS []float64
	powersDB []float64
}

var (
	epa = profile{"EPA", []float64{0, 30, 70, 90, 110, 190, 410}, []float64{0, -1, -2, -3, -8, -17.2, -20.8}}
	eva = profile{"EVA", []float64{0, 30, 150, 310, 370, 710, 1090, 1730, 2510}, []float64{0, -1.5, -1.4, -3.6, -0.6, -9.1, -7, -12, -16.9}}
	etu = profile{"ETU", []float64{0, 50, 120, 200, 230, 500, 1600, 2300, 5000}, []float64{-1, -1, -1, 0, 0, 0, -3, -5, -7}}
)

// place is where a channel is sampled.
type place struct {
	prb  float64 // from the band's lower edge
	slot int
}

// fading draws independent subframes. For each it gives, at each place, the sum over two
// receive antennas of the power gain, averaged over the transmit antennas. It shares no code
// with the simulator's fading, so that it tests the error curves alone.
func (p profile) fading(r *rng.Stream, dopplerHz float64, txAntennas int, places []place, subframes int) [][]float32 {
	const prbHz, slotSeconds = 180e3, 0.5e-3
	var total float64
	for _, db := range p.powersDB {
		total += fmath.Linear(db)
	}
	weights := make([][]complex128, len(places))
	for i, at := range places {
		for tap, delay := range p.delaysNS {
			amplitude := math.Sqrt(fmath.Linear(p.powersDB[tap]) / total / float64(2*txAntennas))
			weights[i] = append(weights[i], cmplx.Rect(amplitude, -2*math.Pi*at.prb*prbHz*delay*1e-9))
		}
	}
	kept := math.J0(2 * math.Pi * dopplerHz * slotSeconds) // Jakes's correlation between the slots
	old, fresh := complex(kept, 0), complex(math.Sqrt(1-kept*kept), 0)
	taps := make([][2]complex128, len(p.delaysNS))
	gains := make([][]float32, subframes)
	for n := range gains {
		gains[n] = make([]float32, len(places))
		for range 2 * txAntennas {
			for t := range taps {
				taps[t][0] = complex(r.NormalPair())
				taps[t][1] = old*taps[t][0] + fresh*complex(r.NormalPair())
			}
			for i, at := range places {
				var h complex128
				for t, w := range weights[i] {
					h += w * taps[t][at.slot]
				}
				gains[n][i] += float32(real(h)*real(h) + imag(h)*imag(h))
			}
		}
	}
	return gains
}
