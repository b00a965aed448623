package bler

import (
	"math"

	"netsim/internal/num/fmath"
)

// softBit is the distribution of a bit's summed log-likelihood ratio, signed so that a positive one is right.
//
// One reception of strength s gives a normal ratio with the mean 2s and the variance 4s. A wrong reception's has the
// other sign half of the time. So the sum has the mean 2(own ± other), and the variance 4(own + other + noise).
type softBit struct{ own, other, noise float32 }

func (b *softBit) add(c content, strength, passes float32) {
	switch c {
	case ownBlock:
		b.own += float32(passes * strength)
	case otherBlock:
		b.other += float32(passes * strength)
	case noise:
		b.noise += float32(passes * power(strength))
	}
}

// sinr is that at which QPSK's soft bits have the same ratio of squared mean to variance.
func (b softBit) sinr() float32 {
	if b.own == 0 {
		return 0
	}
	return b.own * b.own / (b.own + power(b.other) + b.noise)
}

// softBits is the distinct soft bits of a buffer.
type softBits []softColumns

type softColumns struct {
	softBit
	columns float32
}

func (all *softBits) add(bit softBit, columns float32) {
	if bit == (softBit{}) { // never received
		return
	}
	for i := range *all {
		if known := &(*all)[i]; known.softBit == bit {
			known.columns += columns
			return
		}
	}
	*all = append(*all, softColumns{bit, columns})
}

// The normal distribution is summed at so many points each side of its mean, so many standard deviations apart.
const (
	normalPoints = 5
	normalStep   = 0.8
)

// trustingDecoder is a decoder that takes soft bits at face value, but for a factor that is common to all of them.
// Max-log-MAP is one, since no such factor changes its decisions.
type trustingDecoder struct {
	doubt   curve // log2(1 + e^-x)
	weights [2*normalPoints + 1]float32
}

func (d *trustingDecoder) fill() {
	d.doubt.fill(func(x float64) float64 { return math.Log(1+fmath.Exp(-x)) / math.Ln2 })
	for i := range d.weights {
		z := float64(i-normalPoints) * normalStep
		d.weights[i] = float32(fmath.Exp(-z*z/2) * normalStep / (math.Sqrt2 * math.SqrtPi))
	}
}

// information returns the generalised mutual information, summed over the columns: the most that any common factor
// gives. It is concave in the factor, so the search goes down from 1 until it stops growing.
func (d *trustingDecoder) information(all softBits) float32 {
	const step, least = 0.8, 1e-4
	best := float32(-math.MaxFloat32)
	for factor := float32(1); factor > least; factor *= step {
		var sum float32
		for _, b := range all {
			sum += float32(b.columns * (1 - d.bitDoubt(b.softBit, factor)))
		}
		if sum < best {
			break
		}
		best = sum
	}
	return max(best, 0)
}

// bitDoubt is the mean of log2(1 + e^-x), where x is a soft bit times a factor.
func (d *trustingDecoder) bitDoubt(b softBit, factor float32) float32 {
	deviation := 2 * factor * float32(math.Sqrt(float64(b.own+b.other+b.noise)))
	agreeing := d.normalDoubt(2*factor*(b.own+b.other), deviation)
	if b.other == 0 {
		return agreeing
	}
	return (agreeing + d.normalDoubt(2*factor*(b.own-b.other), deviation)) / 2
}

func (d *trustingDecoder) normalDoubt(mean, deviation float32) (sum float32) {
	for i, weight := range d.weights {
		x := float32(mean) + float32(deviation*float32(i-normalPoints)*normalStep)
		doubt := d.doubt.at(locate(max(x, -x))) + max(-x, 0)/math.Ln2
		sum += float32(weight * doubt)
	}
	return sum
}
