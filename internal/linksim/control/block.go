package control

import "math/bits"

// The basis sequences, with M(i, n) in bit n of element i.
var (
	// 36.212 Table 5.2.3.3-1.
	basis20 = [20]uint32{
		0x0c03, 0x0e07, 0x1f49, 0x1d0d, 0x1c8f, 0x1dd3, 0x1f55, 0x1d99,
		0x1e9b, 0x1e5d, 0x1ee5, 0x1d67, 0x1fa9, 0x1eab, 0x14b1, 0x16f3,
		0x1a77, 0x1939, 0x00fb, 0x0061,
	}
	// 36.212 Table 5.2.2.6.4-1.
	basis32 = [32]uint32{
		0x0403, 0x0607, 0x0749, 0x050d, 0x048f, 0x05d3, 0x0755, 0x0599,
		0x069b, 0x065d, 0x06e5, 0x0567, 0x07a9, 0x06ab, 0x04b1, 0x06f3,
		0x0277, 0x0139, 0x00fb, 0x0061, 0x0445, 0x060b, 0x0591, 0x0717,
		0x03df, 0x04e3, 0x032d, 0x03af, 0x0175, 0x01fd, 0x07ff, 0x0001,
	}
)

const maxBasis32Bits = 11

// blockCode is a linear code of one part, or of two that are decoded apart.
type blockCode struct {
	bits   int
	checks []uint32 // each coded bit is the parity of these bits of the word
	parts  []part
}

// part is a run of a word's bits.
type part struct{ shift, bits int }

func (p part) mask() uint32 { return 1<<p.bits - 1 }

// repeated is the first n coded bits of a code that is repeated without end.
func repeated(basis []uint32, p part, n int) []uint32 {
	checks := make([]uint32, n)
	for i := range checks {
		checks[i] = basis[i%len(basis)] & p.mask() << p.shift
	}
	return checks
}

func singleCode(basis []uint32, payload, n int) blockCode {
	whole := part{0, payload}
	return blockCode{payload, repeated(basis, whole, n), []part{whole}}
}

// code32 is the (32, O) code on a number of QPSK symbols. Above 11 bits each half of the
// payload has its own, and they take the symbols in turn (36.212 5.2.3.1).
func code32(payload, symbols int) blockCode {
	if payload <= maxBasis32Bits {
		return singleCode(basis32[:], payload, 2*symbols)
	}
	first := (payload + 1) / 2
	c := blockCode{bits: payload, parts: []part{{0, first}, {first, payload - first}}}
	halves := [2][]uint32{repeated(basis32[:], c.parts[0], symbols+1), repeated(basis32[:], c.parts[1], symbols+1)}
	for s := range symbols {
		c.checks = append(c.checks, halves[s%2][s&^1:][:2]...)
	}
	return c
}

// bit is coded bit i of a word.
func (c *blockCode) bit(word uint32, i int) uint8 {
	return uint8(bits.OnesCount32(word&c.checks[i]) & 1)
}

// codewords lists, for each value of a part, its first 64 coded bits.
func (c *blockCode) codewords(p part) []uint64 {
	words := make([]uint64, 1<<p.bits)
	for value := range words {
		for i := range c.checks {
			words[value] |= uint64(c.bit(uint32(value)<<p.shift, i)) << i
		}
	}
	return words
}

// correlate fills out with the correlation of the soft bits with each value of a part. For a
// linear code that is a Hadamard transform.
func (c *blockCode) correlate(p part, soft, out []float64) []float64 {
	out = out[:1<<p.bits]
	clear(out)
	for i, check := range c.checks {
		if k := check >> p.shift & p.mask(); k != 0 {
			out[k] += soft[i]
		}
	}
	h := 1
	if p.bits%2 == 1 {
		for i := 0; i < len(out); i += 2 {
			out[i], out[i+1] = out[i]+out[i+1], out[i]-out[i+1]
		}
		h = 2
	}
	for ; h < len(out); h *= 4 { // two stages at once
		for start := 0; start < len(out); start += 4 * h {
			q0, q1, q2, q3 := out[start:][:h], out[start+h:][:h], out[start+2*h:][:h], out[start+3*h:][:h]
			for i := range q0 {
				a, b, c, d := q0[i]+q1[i], q0[i]-q1[i], q2[i]+q3[i], q2[i]-q3[i]
				q0[i], q1[i], q2[i], q3[i] = a+c, b+d, a-c, b-d
			}
		}
	}
	return out
}

// largest fills best with the indices of the largest values, in falling order.
func largest(values []float64, best []int) {
	n, least := 0, 0.0
	for i, v := range values {
		if n == len(best) && v <= least {
			continue
		}
		n = min(n+1, len(best))
		k := n - 1
		for ; k > 0 && values[best[k-1]] < v; k-- {
			best[k] = best[k-1]
		}
		best[k] = i
		least = values[best[n-1]]
	}
}
