package control

import (
	"math"
	"math/bits"

	"netsim/internal/num/rng"
	"netsim/internal/radio/detect"
)

// crc is a generator polynomial of 36.212 5.1.1, with its leading term.
type crc struct {
	bits       int
	polynomial uint32
}

var (
	crc8  = crc{detect.UCICRCBits, 0x19b}
	crc16 = crc{detect.DCICRCBits, 0x11021}
)

// parity is the CRC of a message. It is 0 for a message that ends in its own CRC.
func (c crc) parity(message []uint8) (register uint32) {
	for _, b := range message {
		register = register<<1 ^ uint32(b)<<c.bits
		register ^= c.polynomial * (register >> c.bits)
	}
	return register
}

// convolutional is a payload with its CRC, the tail-biting code and its rate matching.
type convolutional struct {
	crc           crc
	source        []int // for each coded bit, its index among the mother code's three per step
	word, decoded []uint8
	mother, coded []uint8
	soft          []float64 // positive for 0
	viterbi       viterbi
}

func newConvolutional(payload int, c crc, codedBits int) *convolutional {
	k := payload + c.bits
	return &convolutional{
		crc: c, source: rateMatching(k, codedBits),
		word: make([]uint8, k), decoded: make([]uint8, k),
		mother: make([]uint8, 3*k), coded: make([]uint8, codedBits), soft: make([]float64, codedBits),
		viterbi: newViterbi(k, float64(k)/float64(codedBits)),
	}
}

// rateMatching reads the circular buffer of 36.212 5.1.4.2 for k steps of the code.
func rateMatching(k, codedBits int) []int {
	const columns = 32
	rows := (k + columns - 1) / columns
	var buffer []int
	for stream := range 3 {
		for j := range uint8(columns) {
			column := int(bits.Reverse8(j)>>3 ^ 1) // Table 5.1.4-2
			for row := range rows {
				if step := row*columns + column - (rows*columns - k); step >= 0 {
					buffer = append(buffer, 3*step+stream)
				}
			}
		}
	}
	source := make([]int, codedBits)
	for i := range source {
		source[i] = buffer[i%len(buffer)]
	}
	return source
}

// encode fills coded from a random payload.
func (c *convolutional) encode(r *rng.Stream) {
	payload := c.word[:len(c.word)-c.crc.bits]
	for i := range payload {
		payload[i] = uint8(r.Uint64() & 1)
	}
	parity := c.crc.parity(payload)
	for i := range c.crc.bits {
		c.word[len(c.word)-1-i] = uint8(parity >> i & 1)
	}
	tailBiting(c.word, c.mother)
	for i, from := range c.source {
		c.coded[i] = c.mother[from]
	}
}

// decode combines and decodes soft, and compares the result with the word that was encoded.
func (c *convolutional) decode() (o Outcome) {
	sum := math.SmallestNonzeroFloat32
	for _, v := range c.soft {
		sum += math.Abs(v)
	}
	// Fine enough to lose nothing, and the path metrics still cannot overflow.
	unit := 256 * float64(len(c.mother)) / sum
	clear(c.viterbi.input)
	for i, from := range c.source {
		c.viterbi.input[from] += int32(c.soft[i] * unit)
	}
	c.viterbi.decode(c.decoded)
	o.Rejected = c.crc.parity(c.decoded) != 0 || sum == math.SmallestNonzeroFloat32
	for i := range len(c.word) - c.crc.bits {
		o.BitErrors += int(c.word[i] ^ c.decoded[i])
	}
	return o
}
