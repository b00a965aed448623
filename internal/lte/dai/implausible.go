package dai

// EndOfSubframe is the carrier that Implausible passes to pairsBefore to ask about a subframe's end.
// It comes after all 32 carriers.
const EndOfSubframe = 32

// Implausible reports whether the positions and count that Decode gave for got cannot be true: no
// sequence holds the values, or they need more missed DCIs than there is room for before, between
// or after those received. pairsBefore gives how many pairs of activated carrier and subframe of the
// window come before the given one, and total is the number of such pairs.
//
// A count covers its own subframe only, so the DCIs that it adds after the last one received must
// fit into that subframe. Feedback of the right size and order is never implausible unless a false
// grant is part of it.
func (c *Coder) Implausible(got []Received, positions []int, count int, pairsBefore func(subframe int64, carrier uint8) int, total int) bool {
	lastPosition, lastPair := c.skip(count)-1, -1
	for len(got) > 0 {
		n := c.group(got)
		for i, dci := range got[:n] {
			pair := pairsBefore(dci.Subframe, dci.Carrier)
			if positions[i]-lastPosition > pair-lastPair {
				return true
			}
			lastPosition, lastPair = positions[i], pair
		}
		running, found := c.runningTotal(got[:n], positions[:n], count)
		if !found {
			return true
		}
		after := running + c.skip(running) - 1 - lastPosition
		if after > 0 && lastPair+after >= min(total, pairsBefore(got[n-1].Subframe, EndOfSubframe)) {
			return true
		}
		got, positions = got[n:], positions[n:]
	}
	return false
}

// runningTotal recovers the count that Decode reached with one group of DCIs, if a sequence held them.
func (c *Coder) runningTotal(got []Received, positions []int, count int) (int, bool) {
	if c.scheme.standard {
		return count, true
	}
	for n := max(1, positions[len(positions)-1]+1-c.skip(count)); n <= min(count, c.limit); n++ {
		if c.holds(n, got, positions) {
			return n, true
		}
	}
	return 0, false
}

func (c *Coder) holds(total int, got []Received, positions []int) bool {
	for i, dci := range got {
		index := positions[i] - c.skip(total)
		if index < 0 || index >= total || c.Value(index, total) != dci.Value {
			return false
		}
	}
	return true
}
