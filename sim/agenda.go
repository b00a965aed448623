package sim

// agenda is a binary heap of batches. Many timers share an instant and a phase, so most are
// set and fired without a change to the heap. Stopping or moving one leaves nothing behind.
type agenda struct {
	heap    []entry
	batches uint64      // begun so far
	newest  [256]*batch // by a hash of instant and phase; a collision only begins another batch
	spare   []*batch
}

// batch is a list of timers of one instant and phase, in the order in which they were set.
type batch struct {
	at          Time
	phase       Phase
	index       int // in the heap
	first, last *Timer
}

// entry holds its own sort key, so that comparing follows no pointer.
type entry struct {
	at    Time
	order uint64 // the phase in the top byte, above the batch's number
	batch *batch
}

func (e entry) before(other entry) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// add puts a timer that is not armed behind all others of its instant and phase.
func (a *agenda) add(t *Timer, at Time) {
	const golden = 0x9e3779b97f4a7c15
	newest := &a.newest[(uint64(at)+uint64(t.phase))*golden>>56]
	b := *newest
	if b != nil && b.at == at && b.phase == t.phase && b.first != nil {
		b.last.next = t
	} else {
		b = a.begin(at, t.phase)
		b.first = t
		*newest = b
	}
	t.batch = b
	t.previous = b.last
	b.last = t
}

// begin puts an empty batch into the heap, behind all others of its instant and phase.
func (a *agenda) begin(at Time, phase Phase) *batch {
	if len(a.spare) == 0 {
		a.spare = append(a.spare, new(batch))
	}
	b := a.spare[len(a.spare)-1]
	a.spare = a.spare[:len(a.spare)-1]
	b.at, b.phase = at, phase
	a.batches++
	order := uint64(int(phase)+128)<<56 | a.batches
	a.heap = append(a.heap, entry{})
	a.sift(len(a.heap)-1, entry{at: at, order: order, batch: b})
	return b
}

// remove takes a timer out of its batch, and the batch out of the heap if that leaves it empty.
func (a *agenda) remove(t *Timer) {
	b := t.batch
	if t.previous == nil {
		b.first = t.next
	} else {
		t.previous.next = t.next
	}
	if t.next == nil {
		b.last = t.previous
	} else {
		t.next.previous = t.previous
	}
	t.batch = nil
	t.previous, t.next = nil, nil
	if b.first != nil {
		return
	}
	n := len(a.heap) - 1
	last := a.heap[n]
	a.heap = a.heap[:n]
	a.spare = append(a.spare, b)
	if b.index < n {
		a.sift(b.index, last)
	}
}

// sift fills the hole at i with e, moving it up or down to where it belongs.
func (a *agenda) sift(i int, e entry) {
	h := a.heap
	for i > 0 && e.before(h[(i-1)/2]) {
		a.put(i, h[(i-1)/2])
		i = (i - 1) / 2
	}
	for child := 2*i + 1; child < len(h); child = 2*i + 1 {
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if !h[child].before(e) {
			break
		}
		a.put(i, h[child])
		i = child
	}
	a.put(i, e)
}

func (a *agenda) put(i int, e entry) {
	a.heap[i] = e
	e.batch.index = i
}

func (a *agenda) clear() {
	for len(a.heap) > 0 {
		a.remove(a.heap[len(a.heap)-1].batch.first)
	}
}
