package bler

// Sizes from TS 36.212 5.1.2 and 5.1.3.2.
const (
	crcBits      = 24
	maxBlockBits = 6144
	tailBits     = 12
)

// codeBlocks are the equal parts of a transport block. The standard's transport block sizes
// need no filler bits.
type codeBlocks struct {
	count       int
	bits, total float32 // the size of one code block and of all together, CRCs included
}

func segment(transportBits int) codeBlocks {
	total := transportBits + crcBits
	if total <= maxBlockBits {
		return codeBlocks{1, float32(total), float32(total)}
	}
	const payload = maxBlockBits - crcBits
	count := (total + payload - 1) / payload
	total += count * crcBits
	return codeBlocks{count, float32(total) / float32(count), float32(total)}
}

// lap returns the length of the circular buffer, in coded bits for each bit of the block.
func (b codeBlocks) lap() float32 { return 3 + tailBits/b.bits }

// anyOf returns the probability that any of n independent blocks fails.
func anyOf(n int, failure float32) float64 {
	// success becomes (1 - failure)^n by repeated squaring, which gives the same bits on every CPU.
	success := 1.0
	power := 1 - float64(failure)
	for ; n > 0; n /= 2 {
		if n%2 == 1 {
			success *= power
		}
		power *= power
	}
	return 1 - success
}
