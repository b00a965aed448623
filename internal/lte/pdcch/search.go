package pdcch

import (
	"math"
	"math/bits"
)

// Hash returns Y_k for each subframe k of the frame: where the search spaces of a UE start
// (36.213 9.1.1). The RNTI must not be 0.
func Hash(rnti int) [10]uint32 {
	var y [10]uint32
	last := uint64(rnti)
	for k := range y {
		last = 39827 * last % 65537
		y[k] = uint32(last)
	}
	return y
}

// BlindDecodes returns the decodes that a reduction leaves, rounded and at least 1.
func BlindDecodes(candidates int, reduction float64) int {
	return max(1, int(math.Round(float64(candidates)*(1-reduction))))
}

// thinned shares n decodes among the levels in proportion to 6:6:2:2 (Sainte-Laguë, ties to the
// higher level), except that the first goes to level 8, which alone reaches a UE at the cell edge.
var thinned = [...][4]int{
	{0, 0, 0, 0}, {0, 0, 0, 1}, {0, 1, 0, 1}, {1, 1, 0, 1}, {1, 1, 1, 1}, {1, 2, 1, 1},
	{2, 2, 1, 1}, {2, 3, 1, 1}, {3, 3, 1, 1}, {3, 4, 1, 1}, {4, 4, 1, 1}, {4, 4, 1, 2},
	{4, 4, 2, 2}, {4, 5, 2, 2}, {5, 5, 2, 2}, {5, 6, 2, 2}, {6, 6, 2, 2},
}

// Candidates returns a UE's candidates at aggregation levels 1, 2, 4 and 8. Decodes beyond the
// sixteenth go to further DCI sizes and add no candidate.
func Candidates(blindDecodes int) [4]int { return thinned[min(blindDecodes, len(thinned)-1)] }

// Region is the occupancy of one subframe's CCEs, of which there are at most 128.
type Region struct {
	taken [2]uint64
	nCCE  uint32
}

// Reset makes the region nCCE free CCEs.
func (r *Region) Reset(nCCE int) { *r = Region{nCCE: uint32(nCCE)} }

// Find returns the first CCE of the first free candidate at level 1, 2, 4 or 8 in the search space
// that starts at y. It takes nothing.
func (r *Region) Find(y uint32, level, candidates int) (firstCCE int, ok bool) {
	places := r.nCCE >> (bits.TrailingZeros64(uint64(level)) & 3)
	if places == 0 {
		return 0, false
	}
	first, end := int(y%places)*level, int(places)*level
	for ones := span(0, level); candidates > 0; candidates-- {
		if r.taken[first>>6]>>(first&63)&ones == 0 {
			return first, true
		}
		if first += level; first == end {
			first = 0
		}
	}
	return 0, false
}

// Take marks a candidate as used.
func (r *Region) Take(first, level int) { r.taken[first>>6] |= span(first, level) }

// Release frees a candidate that was taken.
func (r *Region) Release(first, level int) { r.taken[first>>6] &^= span(first, level) }

// Used returns the number of CCEs taken.
func (r *Region) Used() int { return bits.OnesCount64(r.taken[0]) + bits.OnesCount64(r.taken[1]) }

// Size returns the number of CCEs, taken or free.
func (r *Region) Size() int { return int(r.nCCE) }

// span is a candidate's bits in its word. Candidates are aligned, so none straddles two words.
func span(first, level int) uint64 { return (1<<(level&63) - 1) << (first & 63) }
