package dai

// EndOfSubframe is the carrier that Implausible passes to room to ask about a subframe's end.
// It comes after all 32 carriers.
const EndOfSubframe = 32

// Implausible reports whether the places and count that Decode gave for got cannot be true: no
// sequence holds the values, or they need more missed DCIs than there is room for before, between
// or after those received. room gives how many pairs of activated carrier and subframe of the
// window come before the given one, and total is the number of such pairs.
//
// A count covers its own subframe only, so the DCIs that it adds after the last one received must
// fit into that subframe. Feedback of the right size and order is never implausible unless a false
// grant is part of it.
func (c *Coder) Implausible(got []Received, places []int, count int, room func(subframe int64, carrier uint8) int, total int) bool {
	lastPlace, lastPair := c.skip(count)-1, -1
	for len(got) > 0 {
		n := c.group(got)
		for i, dci := range got[:n] {
			pair := room(dci.Subframe, dci.Carrier)
			if places[i]-lastPlace > pair-lastPair {
				return true
			}
			lastPlace, lastPair = places[i], pair
		}
		running, found := c.runningTotal(got[:n], places[:n], count)
		if !found {
			return true
		}
		after := running + c.skip(running) - 1 - lastPlace
		if after > 0 && lastPair+after >= min(total, room(got[n-1].Subframe, EndOfSubframe)) {
			return true
		}
		got, places = got[n:], places[n:]
	}
	return false
}

// runningTotal recovers the count that Decode reached with one group of DCIs, if a sequence held them.
func (c *Coder) runningTotal(got []Received, places []int, count int) (int, bool) {
	if c.scheme.standard {
		return count, true
	}
	for n := max(1, places[len(places)-1]+1-c.skip(count)); n <= min(count, c.limit); n++ {
		if c.holds(n, got, places) {
			return n, true
		}
	}
	return 0, false
}

func (c *Coder) holds(total int, got []Received, places []int) bool {
	for i, dci := range got {
		rank := places[i] - c.skip(total)
		if rank < 0 || rank >= total || c.Value(rank, total) != dci.Value {
			return false
		}
	}
	return true
}
