package rlc

import (
	"fmt"
	"slices"
	"testing"

	"netsim/internal/num/rng"
)

// badLink loses, delays and duplicates blocks, and resets a failed bearer after 100 subframes.
type badLink struct {
	*bearer
	random    rng.Stream
	loss      float64
	maxDelay  int
	maxBlock  int
	perTTI    int
	due       map[int64][]func()
	recovered map[*end]int // failures for which a reset is due or done
}

func pick[T any](r *rng.Stream, values ...T) T { return values[r.IntN(len(values))] }

func newBadLink(t *testing.T, am bool, loss float64, seed uint64) *badLink {
	r := rng.New(seed, "rlc", uint64(100*loss))
	cfg := Config{
		AM: am, SNBits: pick(&r, 10, 10, 16), TReordering: pick(&r, 0, 10, 50), TStatusProhibit: pick(&r, 0, 10, 50),
		TPollRetransmit: pick(&r, 5, 45, 120), PollPDU: pick(&r, 1, 16, 32768), PollBytes: pick[int64](&r, 1000, 1e9),
		MaxRetx: pick(&r, 1, 4, 32), Framing: testFraming,
	}
	if (cfg.MaxRetx+1)*cfg.TPollRetransmit < cfg.TStatusProhibit {
		cfg.MaxRetx = 32 // or even a perfect link fails for ever, before a report may be sent
	}
	l := &badLink{
		bearer: newBearer(t, cfg, pick[int64](&r, 3, 40, 1500, 3000)), loss: loss,
		maxDelay: pick(&r, 1, 30, 150), maxBlock: pick(&r, 14, 200, 3000), perTTI: pick(&r, 1, 2, 16),
		due: map[int64][]func(){}, recovered: map[*end]int{},
	}
	l.maxBlock = min(l.maxBlock, 30*int(l.a.data.sduSize))
	l.random = r
	return l
}

func (l *badLink) later(delay int, action func()) {
	at := l.now + int64(delay)
	l.due[at] = append(l.due[at], action)
}

func (l *badLink) subframe() {
	l.wait(1)
	for _, action := range l.due[l.now] {
		action()
	}
	delete(l.due, l.now)
	for _, e := range []*end{l.a, l.b} {
		for i := 0; i < l.perTTI && e.Backlog() > 0; i++ {
			l.transmit(e)
		}
		if e.failures > l.recovered[e] {
			l.recovered[e]++
			l.later(100, func() { Reset(l.a.Entity, l.b.Entity) })
		}
		waiting, _ := e.data.Waiting()
		if sum := e.data.delivered + e.data.lost + waiting + InFlight(e.Entity, l.peer(e).Entity); sum != e.data.offered() {
			l.t.Fatalf("%d bytes offered, %d accounted for", e.data.offered(), sum)
		}
	}
}

func (l *badLink) transmit(e *end) {
	backlog, size := e.Backlog(), 1+l.random.IntN(l.maxBlock)
	if backlog < 4*l.maxBlock && l.random.Chance(0.2) {
		size = backlog
	}
	p := l.block(e, size)
	if want := countBytes(e, p); p.Bytes() != want || want > size || p.Empty() != (want == 0) {
		l.t.Fatalf("%s: %d bytes in a block of %d, counted %d", describe(p), p.Bytes(), size, want)
	}
	if size >= backlog && e.Backlog() > 0 {
		l.t.Fatalf("%s: a block of %d leaves %d of a backlog of %d", describe(p), size, e.Backlog(), backlog)
	}
	// What is left can be too small for a byte with its headers, or a length field, but no more.
	if e.Backlog() > 0 && size-p.Bytes() > 2+1+int(e.segmentHeader) {
		l.t.Fatalf("%s: only %d bytes of %d used", describe(p), p.Bytes(), size)
	}
	arrive := func() { l.peer(e).Receive(l.now, p) }
	lost := l.random.Chance(l.loss)
	if !lost {
		l.later(1+l.random.IntN(l.maxDelay), arrive)
	}
	if l.random.Chance(min(l.loss, 1-l.loss) / 4) {
		l.later(1+l.random.IntN(2*l.maxDelay), arrive)
	}
	if lost && l.random.Chance(0.3) || l.random.Chance(l.loss/10) {
		l.later(1+l.random.IntN(30), func() { e.LocalNACK(l.now, p) })
	}
}

// countBytes works out the size of a block from the list of SDUs and the figures of 36.322 6.2.1.
func countBytes(e *end, p *Payload) (total int) {
	long := map[int]int{10: 0, 16: 1}[e.SNBits]
	var sizes []int
	if p.hasStatus {
		bits := 1 + 3 + e.SNBits + 1
		for _, n := range p.status.nacks {
			if bits += e.SNBits + 2; n.from != 0 || n.to != never {
				bits += 2 * (15 + long)
			}
		}
		sizes = append(sizes, (bits+7)/8)
	}
	for _, pdu := range p.PDUs {
		first, _ := slices.BinarySearch(e.data.bounds, pdu.from+1)
		last, _ := slices.BinarySearch(e.data.bounds, pdu.to)
		bits := 12 * (last - first)
		if e.data.sduSize >= 1<<11 {
			bits = 16 * (last - first)
		}
		if !pdu.first || !pdu.last {
			bits += 16
		}
		sizes = append(sizes, 2+long+(bits+7)/8+int(pdu.to-pdu.from))
	}
	for i, size := range sizes {
		switch {
		case i == len(sizes)-1:
			total += 1 + size
		case size < 128:
			total += 2 + size
		default:
			total += 3 + size
		}
	}
	return total
}

func (l *badLink) run(subframes int) {
	mean := l.perTTI * l.maxBlock / 2
	for range subframes {
		for _, e := range []*end{l.a, l.b} {
			if waiting, _ := e.data.Waiting(); waiting < int64(10*mean) && l.random.Chance(0.1) {
				e.data.offer(int64(1+l.random.IntN(12*mean)), int64(1+l.random.IntN(50)))
			}
		}
		l.subframe()
	}
}

// finish runs without loss until nothing is left to do.
func (l *badLink) finish() {
	l.loss, l.maxDelay, l.maxBlock = 0, 1, max(l.maxBlock, 100)
	for limit := l.now + 50_000; !l.idle() || len(l.due) > 0; l.subframe() {
		if l.now > limit {
			l.t.Fatal("the bearer never falls idle")
		}
	}
	// A UM receiver learns of a loss only from a later PDU that its window accepts.
	for _, e := range []*end{l.a, l.b} {
		for i := 0; !e.AM && i <= 1024 && InFlight(e.Entity, l.peer(e).Entity) > 0; i++ {
			e.data.offer(1)
			l.send(e, 100)
			l.wait(e.TReordering + 1)
		}
	}
	l.checkDrained()
}

func TestBadLink(t *testing.T) {
	for _, am := range []bool{true, false} {
		for _, loss := range []float64{0, 0.01, 0.1, 0.3, 0.6, 0.9, 0.99, 1} {
			for seed := range uint64(12) {
				t.Run(fmt.Sprintf("am=%t,loss=%g,seed=%d", am, loss, seed), func(t *testing.T) {
					l := newBadLink(t, am, loss, seed)
					l.run(600)
					l.finish()
				})
			}
		}
	}
}

// With one SDU to a PDU and independent losses, a PDU is sent until it arrives: 1/(1-p) times on average.
func TestTransmissionsPerPDUAreGeometric(t *testing.T) {
	const pdus, loss = 20_000, 0.2
	cfg := testConfig(true, 16)
	cfg.MaxRetx = 32
	l := newBearer(t, cfg, 100)
	l.a.data.offer(pdus * 100)
	random := rng.New(1, "rlc")
	for ; !l.idle(); l.wait(1) {
		l.send(l.b, 1000)
		if p := l.block(l.a, oneSDU+1); !random.Chance(loss) {
			l.b.Receive(l.now, p)
		}
	}
	l.checkDrained()
	// The mean is 5000 and the standard deviation sqrt(pdus*loss)/(1-loss) = 79.
	if n := len(l.a.retransmitted); n < 5000-4*79 || n > 5000+4*79 {
		t.Errorf("%d retransmissions", n)
	}
}
