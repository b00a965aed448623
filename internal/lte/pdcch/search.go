package pdcch

import (
	"math"
	"math/bits"
)

// SearchSpaceStarts returns Y_k for each subframe k of the frame: where the search spaces of a UE start
// (36.213 9.1.1). The RNTI must not be 0.
func SearchSpaceStarts(rnti int) [10]uint32 {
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
	taken [2]uint64 // a bit for each CCE
	nCCE  uint32
}

// Reset makes the region nCCE free CCEs.
func (r *Region) Reset(nCCE int) { *r = Region{nCCE: uint32(nCCE)} }

// Find returns the first CCE of the first free candidate at level 1, 2, 4 or 8 in the search space
// that starts at y. It takes nothing.
func (r *Region) Find(y uint32, level, candidates int) (firstCCE int, ok bool) {
	positions := r.nCCE / uint32(level) // at which a candidate can start (36.213 9.1.1)
	if positions == 0 {
		return 0, false
	}
	first := int(y%positions) * level
	end := int(positions) * level
	for range candidates {
		if r.isFree(first, level) {
			return first, true
		}
		first += level
		if first == end {
			first = 0
		}
	}
	return 0, false
}

func (r *Region) isFree(first, level int) bool {
	word, mask := cceBits(first, level)
	return r.taken[word]&mask == 0
}

// Take marks a candidate as used.
func (r *Region) Take(first, level int) {
	word, mask := cceBits(first, level)
	r.taken[word] |= mask
}

// Release frees a candidate that was taken.
func (r *Region) Release(first, level int) {
	word, mask := cceBits(first, level)
	r.taken[word] &^= mask
}

// Used returns the number of CCEs taken.
func (r *Region) Used() int { return bits.OnesCount64(r.taken[0]) + bits.OnesCount64(r.taken[1]) }

// Size returns the number of CCEs, taken or free.
func (r *Region) Size() int { return int(r.nCCE) }

// cceBits returns where a candidate lies in Region.taken. Candidates start at a multiple of their
// level, so none straddles two words.
func cceBits(first, level int) (word uint, mask uint64) {
	cce := uint(first)
	return cce / 64, (1<<uint(level) - 1) << (cce % 64)
}
