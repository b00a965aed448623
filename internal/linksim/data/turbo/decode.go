package turbo

// Iterations is the most that the decoder runs; each takes both constituent codes in turn.
const Iterations = 8

const (
	// unit is the fixed-point value of a log-likelihood ratio of 1.
	unit = 128
	// limit bounds the decoder's inputs, so that 32 bits hold a path metric of 6,147 steps.
	limit = 1 << 15
)

// Decoder is the working memory for decoding one block at a time.
type Decoder struct {
	code       *Code
	systematic [2][]int32 // each in its encoder's order, followed by the tail
	parity     [2][]int32
	prior      []int32 // systematic plus a priori values of the constituent being decoded
	extrinsic  []int32
	alpha      []metrics
}

// NewDecoder returns a decoder for the code.
func (c *Code) NewDecoder() *Decoder {
	steps := len(c.interleaver) + memory
	values := func() []int32 { return make([]int32, steps) }
	return &Decoder{
		code: c, systematic: [2][]int32{values(), values()}, parity: [2][]int32{values(), values()},
		prior: values(), extrinsic: values(), alpha: make([]metrics, steps),
	}
}

// Recovers reports whether decoding gives the block that was sent. llr has ln P(1)/P(0) for
// each bit of the codeword. Comparing with the block after each iteration stands in for a
// CRC that never passes by chance. A bit that stays undecided counts as wrong.
func (d *Decoder) Recovers(llr []float32, block []uint8) bool {
	d.load(llr)
	k, order := len(block), d.code.interleaver
	first, second := d.systematic[0], d.systematic[1]
	copy(d.prior, first)
	for range Iterations {
		maxLogMAP(d.extrinsic, d.prior, d.parity[0], d.alpha)
		for i, j := range order {
			d.prior[i] = second[i] + scale(d.extrinsic[j])
		}
		copy(d.prior[k:], second[k:])
		maxLogMAP(d.extrinsic, d.prior, d.parity[1], d.alpha)
		if d.agrees(block) {
			return true
		}
		for i, j := range order {
			d.prior[j] = first[j] + scale(d.extrinsic[i])
		}
		copy(d.prior[k:], first[k:])
	}
	return false
}

// scale takes three quarters of an extrinsic value, which max-log-MAP overstates.
func scale(extrinsic int32) int32 { return max(-limit, min(limit, extrinsic*3/4)) }

func (d *Decoder) agrees(block []uint8) bool {
	for i, j := range d.code.interleaver {
		if (d.prior[i]+d.extrinsic[i])*(2*int32(block[j])-1) <= 0 {
			return false
		}
	}
	return true
}

func (d *Decoder) load(llr []float32) {
	k := len(d.code.interleaver)
	for i := range k {
		d.systematic[0][i], d.parity[0][i], d.parity[1][i] = fixed(llr[3*i]), fixed(llr[3*i+1]), fixed(llr[3*i+2])
	}
	for i, j := range d.code.interleaver {
		d.systematic[1][i] = d.systematic[0][j]
	}
	for pair := range 2 * memory {
		encoder, step := pair/memory, k+pair%memory
		d.systematic[encoder][step], d.parity[encoder][step] = fixed(llr[3*k+2*pair]), fixed(llr[3*k+2*pair+1])
	}
}

func fixed(llr float32) int32 { return int32(max(-limit, min(limit, int64(llr*unit)))) }
