package sim

// agenda is a binary heap of the armed timers. Each timer knows its place, so that stopping
// or moving it leaves nothing behind.
type agenda struct {
	heap      []entry
	scheduled uint64 // insertions so far
}

// entry holds its own sort key, so that comparing follows no pointer.
type entry struct {
	at    Time
	order uint64 // the phase in the top byte, above the insertion number
	timer *Timer
}

func (e entry) before(other entry) bool {
	return e.at < other.at || e.at == other.at && e.order < other.order
}

// set inserts a timer, or moves it if it is armed.
func (a *agenda) set(t *Timer, at Time) {
	a.scheduled++
	e := entry{at, uint64(int(t.phase)+128)<<56 | a.scheduled, t}
	if t.place == 0 {
		a.heap = append(a.heap, e)
		t.place = len(a.heap)
	}
	a.settle(t.place-1, e)
}

func (a *agenda) remove(t *Timer) {
	i, n := t.place-1, len(a.heap)-1
	last := a.heap[n]
	a.heap[n].timer = nil
	a.heap = a.heap[:n]
	t.place = 0
	if i < n {
		a.settle(i, last)
	}
}

// settle fills the hole at i with e, moving it up or down to where it belongs.
func (a *agenda) settle(i int, e entry) {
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
	e.timer.place = i + 1
}

func (a *agenda) clear() {
	for _, e := range a.heap {
		e.timer.place = 0
	}
	a.heap = nil
}
