package main

import (
	"netsim/internal/linksim/control"
	"netsim/internal/num/fmath"
	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// The tests are at 10 MHz.
const prbs = 50

// channel is a control channel and a criterion of error.
type channel interface {
	places() []place
	// predict is the error rate that the system's curves give for the SINRs at the places.
	predict(m *detect.Model, sinrs []float32) float64
	// link returns the bit-level counterpart of predict, which gives the errors of one transmission.
	link(r *rng.Stream) func(sinrs []float32) float64
}

func count(event bool) float64 {
	if event {
		return 1
	}
	return 0
}

type criterion int

const (
	ackMissed criterion = iota // per bit, as is the next
	nackToACK
	blockError
)

type pucch struct {
	detect.UCI
	criterion criterion
}

func (c pucch) places() []place {
	half := float64(max(c.PRBs, 1)) / 2
	return []place{{half, 0}, {prbs - half, 1}}
}

// rate weighs lost words, wrong words and the share of their bits that is wrong.
func (c pucch) rate(lost, wrong, wrongBits float64) float64 {
	return [...]float64{ackMissed: lost + wrong*wrongBits, nackToACK: wrong * wrongBits, blockError: lost + wrong}[c.criterion]
}

func (c pucch) predict(m *detect.Model, sinrs []float32) float64 {
	lost, wrong := m.Errors(c.UCI, m.PUCCHEffectiveSINR(c.UCI, sinrs[0], sinrs[1]))
	return c.rate(lost, wrong, m.WrongBits(c.UCI))
}

func (c pucch) link(r *rng.Stream) func([]float32) float64 {
	l := control.NewUplink(c.UCI, r, 10_000)
	return func(sinrs []float32) float64 {
		o := l.Send(r, [2]float64{float64(sinrs[0]), float64(sinrs[1])}, 0)
		return c.rate(count(o.Rejected), count(!o.Rejected && o.BitErrors > 0), float64(o.BitErrors)/float64(l.Bits))
	}
}

type pdcch struct{ level, bits int }

// places are the centres of the subbands of six PRBs.
func (pdcch) places() (places []place) {
	for first := 0.0; first < prbs; first += 6 {
		places = append(places, place{prb: (first + min(first+6, prbs)) / 2})
	}
	return places
}

func (c pdcch) predict(m *detect.Model, sinrs []float32) float64 {
	return m.PDCCH(c.level, c.bits, m.PDCCHEffectiveSINR(sinrs))
}

func (c pdcch) link(r *rng.Stream) func([]float32) float64 {
	l, wide := control.NewPDCCH(c.level, c.bits), make([]float64, len(c.places()))
	return func(sinrs []float32) float64 {
		for i, s := range sinrs {
			wide[i] = float64(s)
		}
		return count(l.Send(r, wide...).Failed())
	}
}

// phich is the first of a group with these powers. The test's SNR is taken to be the group's.
type phich struct{ share float64 }

func phichAmong(powersDB ...float64) phich {
	var total float64
	for _, db := range powersDB {
		total += fmath.Linear(db)
	}
	return phich{fmath.Linear(powersDB[0]) / total}
}

func (phich) places() []place { return []place{{prb: 0}, {prb: prbs / 3.0}, {prb: 2 * prbs / 3.0}} }

func (c phich) predict(m *detect.Model, sinrs []float32) float64 {
	flipped, _ := m.PHICH(float32(c.share)*(sinrs[0]+sinrs[1]+sinrs[2])/3, false)
	return flipped
}

func (c phich) link(r *rng.Stream) func([]float32) float64 {
	return func(s []float32) float64 {
		return count(control.PHICH(r, 1, [3]float64{c.share * float64(s[0]), c.share * float64(s[1]), c.share * float64(s[2])}, false) != 1)
	}
}
