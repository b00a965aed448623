package turbo

import "math/bits"

// columns is the width of the sub-block interleaver.
const columns = 32

// collect builds the circular buffer (5.1.4.1.1 and 5.1.4.1.2), with no soft buffer limit.
func (c *Code) collect() {
	length := c.Len() / 3
	rows := (length + columns - 1) / columns
	padded := rows * columns
	for w := range 3 * padded {
		for rv := range c.start {
			if w == rows*(24*rv+2) {
				c.start[rv] = len(c.buffer)
			}
		}
		stream, k := 0, w
		if w >= padded {
			stream, k = 1+(w-padded)%2, (w-padded)/2
		}
		// Table 5.1.4-1 reverses the five bits of the column number.
		y := int(bits.Reverse8(uint8(k/rows))>>3) + columns*(k%rows)
		if stream == 2 {
			y = (y + 1) % padded
		}
		if d := y - (padded - length); d >= 0 {
			c.buffer = append(c.buffer, int32(3*d+stream))
		}
	}
}

// Select returns the places in the codeword of the n bits that a redundancy version sends.
func (c *Code) Select(rv, n int) []int32 {
	places := make([]int32, n)
	for i := range places {
		places[i] = c.buffer[(c.start[rv]+i)%len(c.buffer)]
	}
	return places
}
