package dai

// countMargin is how far past the most DCIs that can be sent the UE looks for a count. It is enough
// for whatever one falsely detected DCI implies, so that the bound does not correct such errors by itself.
const countMargin = 16

// Coder encodes and decodes one scheme. It never changes, so all UEs and the eNB may share one.
type Coder struct {
	scheme    *Scheme
	sequences [][]uint8 // by number of DCIs
	skips     []int     // by number of DCIs; nil where the scheme leaves no position empty
	limit     int       // the largest count that the UE tries
	maxSize   int
}

// NewCoder returns a coder for windows of at most maxDCIs DCIs and at most window subframes.
func NewCoder(s *Scheme, maxDCIs, window int) *Coder {
	limit := maxDCIs + countMargin
	c := &Coder{scheme: s, sequences: make([][]uint8, limit+1), limit: limit}
	if s.Skip != nil && window <= 1 {
		c.skips = make([]int, limit+1)
		for n := 1; n <= limit; n++ {
			c.skips[n] = s.Skip(n)
		}
	}
	values := make([]uint8, limit*(limit+1)/2)
	for n := 1; n <= limit; n++ {
		c.sequences[n] = values[:n]
		values = values[n:]
		for i := range n {
			c.sequences[n][i] = uint8(s.Sequence(i+c.skip(n), n) & (1<<s.Bits - 1))
		}
	}
	if s.standard {
		c.limit = 0 // no count is tried, which leaves only the open reading
		c.maxSize = 4*maxDCIs + 3
		return c
	}
	for n := range limit + maxDCIs + 1 {
		c.maxSize = max(c.maxSize, c.Size(n))
	}
	return c
}

// Value returns the DAI of the DCI with the given index in its window, from 0, when total DCIs
// have been sent up to and including its subframe.
func (c *Coder) Value(index, total int) uint8 { return c.sequences[total][index] }

// Size returns the positions in the codebook for total DCIs.
func (c *Coder) Size(total int) int {
	size := total + c.skip(total)
	if g := c.scheme.Granularity; g > 1 {
		return (size + g - 1) / g * g
	}
	return size
}

// MaxSize bounds the size that Decode returns for any list of at most maxDCIs values: 4*maxDCIs+3
// for rel13, and 2*maxDCIs+16, rounded up to the granularity, for the others.
func (c *Coder) MaxSize() int { return c.maxSize }

// Lone reports whether value is that of the only DCI of a window.
func (c *Coder) Lone(value uint8) bool { return value == c.Value(0, 1) }

// skip returns the codebook positions left empty before the first of total DCIs.
func (c *Coder) skip(total int) int {
	if total < len(c.skips) {
		return c.skips[total]
	}
	return 0
}
