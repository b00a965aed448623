package dai

// Received is a DCI that the UE detected.
type Received struct {
	Value    uint8
	Subframe int64
	Carrier  uint8
}

// Decode fills positions[i] with the codebook position of got[i], and returns the number of DCIs that the
// UE believes were sent and the codebook size. got is ordered by subframe, then carrier. The positions
// rise and stay below size whatever the values are.
//
// For each subframe the UE takes the smallest count whose sequence, after the count so far, holds
// the values in order, and gives each the earliest position that fits. If there is no such count they
// take the next positions, one each. rel13 follows the standard's procedure instead.
func (c *Coder) Decode(got []Received, positions []int) (count, size int) {
	for len(got) > 0 {
		n := c.group(got)
		count = c.decodeGroup(count, got[:n], positions[:n])
		got, positions = got[n:], positions[n:]
	}
	return count, c.Size(count)
}

// group returns how many of the first DCIs lead to one count: a subframe's, but for rel13 the whole
// window's, since the standard reads only the last total.
func (c *Coder) group(got []Received) int {
	if c.scheme.standard || got[0].Subframe == got[len(got)-1].Subframe {
		return len(got)
	}
	n := 1
	for got[n].Subframe == got[0].Subframe {
		n++
	}
	return n
}

// decodeGroup returns the smallest count that fits one group of DCIs, when done were sent before the
// group. The search ends at the latest with the open reading, which fits anything.
func (c *Coder) decodeGroup(done int, got []Received, positions []int) int {
counts:
	for count := done + len(got); ; count++ {
		r := c.start(done, count)
		for i := range got {
			var fits bool
			r, fits = c.step(r, got[i].Value)
			if !fits {
				continue counts
			}
			positions[i] = c.position(r)
		}
		return r.count
	}
}
