// Package dai codes the downlink assignment index of a dynamic HARQ-ACK codebook: the values that
// the eNB puts into its DCIs, and the size and order that a UE concludes from those it received.
package dai

// Scheme is a sequence of DAI values for each number of DCIs, and a codebook size.
type Scheme struct {
	Name        string
	Doc         string
	Bits        int // of the DAI field, at most 4
	Granularity int // the codebook size is a multiple of this

	// Sequence gives the value of DCI i of n, with i from 0. It is taken modulo 2^Bits.
	Sequence func(i, n int) int

	// Skip gives the codebook positions left empty before the first of n DCIs, and moves the sequence
	// on by as many. It is nil for none, and applies only to windows of one subframe.
	Skip func(n int) int

	standard bool // decoded by 36.213 7.3.1, not by the rule of the smallest count
}

// All lists the schemes: the standard's, then the twelve of the RAN1 contribution in its order.
var All = []Scheme{
	{Name: "rel13", Bits: 4, Granularity: 1, Sequence: counterAndTotal, standard: true, Doc: "The standard's 2-bit counter and 2-bit total."},
	{Name: "counter", Bits: 2, Granularity: 1, Sequence: up, Doc: "A 2-bit counter."},
	{Name: "counter-g2", Bits: 2, Granularity: 2, Sequence: up, Doc: "A 2-bit counter; the size is even."},
	{Name: "counter-g4", Bits: 2, Granularity: 4, Sequence: up, Skip: oneIfAloneInFour, Doc: "A 2-bit counter that starts at 1 for 4k+1 DCIs; the size is a multiple of 4."},
	{Name: "total-last4", Bits: 2, Granularity: 1, Sequence: totalLast4, Doc: "A 2-bit counter whose last four values are the total."},
	{Name: "total-first", Bits: 2, Granularity: 1, Sequence: totalFirst, Doc: "A 2-bit counter whose first value is the total."},
	{Name: "direction", Bits: 2, Granularity: 1, Sequence: direction, Doc: "A 2-bit counter that runs up for an odd count and down for an even one."},
	{Name: "direction-g2", Bits: 2, Granularity: 2, Sequence: directionOfPairs, Doc: "A 2-bit counter that runs down if the size, which is even, is a multiple of 4."},
	{Name: "last-flag", Bits: 3, Granularity: 1, Sequence: lastFlag, Doc: "A 2-bit counter and a bit that marks the last DCI."},
	{Name: "parity-flag", Bits: 3, Granularity: 1, Sequence: parityFlag, Doc: "A 2-bit counter and a bit that marks an odd count."},
	{Name: "size-flag", Bits: 3, Granularity: 2, Sequence: sizeFlag, Doc: "A 2-bit counter and a bit that is clear if the size, which is even, is a multiple of 4."},
	{Name: "direction3-g2", Bits: 3, Granularity: 2, Sequence: directionOfPairs, Doc: "A 3-bit counter that runs down if the size, which is even, is a multiple of 4."},
	{Name: "increment", Bits: 3, Granularity: 1, Sequence: increment, Doc: "A 3-bit counter whose step of 1, 3, 5 or 7 gives the count modulo 4."},
}

// ByName returns the scheme of that name, or nil if there is none.
func ByName(name string) *Scheme {
	for i := range All {
		if All[i].Name == name {
			return &All[i]
		}
	}
	return nil
}

func counterAndTotal(i, n int) int { return i%4 + 4*((n-1)%4) }

func up(i, _ int) int { return i }

func oneIfAloneInFour(n int) int {
	if n%4 == 1 {
		return 1
	}
	return 0
}

func totalLast4(i, n int) int {
	if i >= n-4 {
		return n
	}
	return i
}

func totalFirst(i, n int) int {
	if i == 0 {
		return n
	}
	return i
}

func direction(i, n int) int {
	if n%2 == 0 {
		return -1 - i
	}
	return i
}

func directionOfPairs(i, n int) int { return direction(i, pairs(n)) }

func lastFlag(i, n int) int {
	if i == n-1 {
		return i%4 + 4
	}
	return i % 4
}

func parityFlag(i, n int) int { return i%4 + 4*(n%2) }

func sizeFlag(i, n int) int { return parityFlag(i, pairs(n)) }

func increment(i, n int) int { return (i + 1) * (2*n - 1) }

func pairs(n int) int { return (n + 1) / 2 }
