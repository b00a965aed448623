// Package turbo is the turbo code of TS 36.212 5.1.3.2 with the rate matching of 5.1.4.1,
// and a max-log-MAP decoder for it.
package turbo

import "fmt"

// qpp holds f1 and f2 of Table 5.1.3-3 for the block sizes in use.
var qpp = map[int][2]int{
	40: {3, 10}, 64: {7, 16}, 104: {7, 26}, 152: {9, 38}, 256: {15, 32}, 504: {55, 84},
	1024: {31, 64}, 2560: {39, 80}, 6144: {263, 480},
}

// memory is the length of a constituent encoder's shift register, and so of its tail.
const memory = 3

// Code is the turbo code of one block size.
//
// A codeword is the streams d(0), d(1) and d(2) interlaced: d(s)[k] is at 3k+s. In that order
// the 12 tail bits are the first encoder's three (x, z) pairs and then the second's.
type Code struct {
	interleaver []int32
	buffer      []int32 // the circular buffer without its dummy bits, as places in the codeword
	start       [4]int  // where in buffer each redundancy version begins
}

// New returns the code for blocks of k bits.
func New(k int) (*Code, error) {
	f, ok := qpp[k]
	if !ok {
		return nil, fmt.Errorf("turbo: no interleaver for blocks of %d bits", k)
	}
	c := &Code{interleaver: make([]int32, k)}
	for i := range k {
		c.interleaver[i] = int32((f[0] + f[1]*i) % k * i % k)
	}
	c.collect()
	return c, nil
}

// Len returns the length of a codeword.
func (c *Code) Len() int { return 3*len(c.interleaver) + 4*memory }

// Encode writes the codeword of a block. Both hold one bit in each byte.
func (c *Code) Encode(word, block []uint8) {
	var first, second register
	for i, j := range c.interleaver {
		word[3*i], word[3*i+1], word[3*i+2] = block[i], first.shift(block[i]), second.shift(block[j])
	}
	tail := word[3*len(block):]
	first.terminate(tail)
	second.terminate(tail[2*memory:])
}

// register is a constituent encoder, with the newest bit in bit 2.
type register uint8

// feedback is g0 = 1 + D² + D³.
func (r register) feedback() uint8 { return uint8(r>>1^r) & 1 }

// shift takes in a bit and returns the parity bit, by g1 = 1 + D + D³.
func (r *register) shift(bit uint8) uint8 {
	in := bit ^ r.feedback()
	parity := in ^ uint8(*r>>2^*r)&1
	*r = *r>>1 | register(in)<<2
	return parity
}

func (r *register) terminate(tail []uint8) {
	for i := range memory {
		x := r.feedback()
		tail[2*i], tail[2*i+1] = x, r.shift(x)
	}
}
