package dai

// reading is one way to understand the values received so far. It is the step machine that both
// Decode and the exact analysis drive: the first reading that takes every value is the UE's belief.
type reading struct {
	count int  // DCIs sent
	next  int  // DCIs up to and including the last one received
	open  bool // it takes any value, and its count follows the values
}

// start returns the reading that count DCIs were sent, of which the first done are accounted for.
// Past the limit comes the open reading, which is the only one for rel13.
func (c *Coder) start(done, count int) reading {
	return reading{count: count, next: done, open: count > c.limit}
}

// step gives a value the earliest position that fits, and reports whether there is one.
func (c *Coder) step(r reading, value uint8) (reading, bool) {
	if r.open {
		return c.stepOpen(r.next, int(value)), true
	}
	sequence := c.sequences[r.count]
	for r.next < len(sequence) {
		r.next++
		if sequence[r.next-1] == value {
			return r, true
		}
	}
	return r, false
}

func (c *Coder) stepOpen(next, value int) reading {
	if !c.scheme.standard {
		// No sequence holds the values, so the UE believes that it missed nothing.
		return reading{count: next + 1, next: next + 1, open: true}
	}
	// 36.213 7.3.1: the counter wraps unless it rises, and the total wraps if it is below the counter.
	counter, total := value&3, value>>2
	missed := (counter - next) & 3 // modulo 4
	next += missed + 1
	toCome := (total - counter) & 3
	return reading{count: next + toCome, next: next, open: true}
}

// position returns the codebook position of the last value taken.
func (c *Coder) position(r reading) int {
	if r.open {
		return r.next - 1
	}
	return r.next - 1 + c.skip(r.count)
}
