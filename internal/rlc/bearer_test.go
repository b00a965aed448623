package rlc

import (
	"fmt"
	"slices"
	"testing"
)

// user is the layer above one direction of a bearer. It keeps every SDU, and fails the test
// unless each is settled once, whole and in order.
type user struct {
	t               *testing.T
	sduSize         int64
	bounds          []int64 // SDU i is from bounds[i] up to bounds[i+1]
	taken, settled  int     // SDUs
	delivered, lost int64   // bytes
	lostSDUs        []int
}

func (u *user) offer(bursts ...int64) {
	for _, bytes := range bursts {
		for ; bytes > 0; bytes -= u.sduSize {
			u.bounds = append(u.bounds, u.offered()+min(bytes, u.sduSize))
		}
	}
}

func (u *user) offered() int64 { return u.bounds[len(u.bounds)-1] }
func (u *user) SDUSize() int64 { return u.sduSize }

func (u *user) Waiting() (bytes, sdus int64) {
	return u.offered() - u.bounds[u.taken], int64(len(u.bounds) - 1 - u.taken)
}

func (u *user) Take(want int64) (bytes, sdus int64) {
	for bytes < want && bytes == sdus*u.sduSize && u.taken+1 < len(u.bounds) {
		bytes += u.bounds[u.taken+1] - u.bounds[u.taken]
		sdus++
		u.taken++
	}
	return bytes, sdus
}

func (u *user) settle(from, to int64) {
	end, found := slices.BinarySearch(u.bounds, to)
	if from != u.bounds[u.settled] || !found || end <= u.settled || end > u.taken {
		u.t.Fatalf("bytes %d to %d are not the next whole SDUs after %d", from, to, u.bounds[u.settled])
	}
	u.settled = end
}

func (u *user) Deliver(from, to int64) {
	u.settle(from, to)
	u.delivered += to - from
}

func (u *user) Lose(from, to int64) {
	first := u.settled
	u.settle(from, to)
	u.lost += to - from
	for i := first; i < u.settled; i++ {
		u.lostSDUs = append(u.lostSDUs, i)
	}
}

// end is an entity with the user whose data it sends, and a record of what it reported.
type end struct {
	*Entity
	data                   *user
	retransmitted, skipped []int
	failures               int
}

func (e *end) Retransmit(sn int) { e.retransmitted = append(e.retransmitted, sn) }
func (e *end) Skipped(sn int)    { e.skipped = append(e.skipped, sn) }
func (e *end) Failed()           { e.failures++ }

type bearer struct {
	t    *testing.T
	a, b *end
	now  int64
}

// testFraming has the subheaders of 36.321 6.1.2.
var testFraming = Framing{Subheader: 1, ShortLength: 1, LongLength: 2, LongFrom: 128}

func testConfig(am bool, snBits int) Config {
	return Config{
		AM: am, SNBits: snBits, TReordering: 35, TStatusProhibit: 10, TPollRetransmit: 80,
		PollPDU: 64, PollBytes: 750_000, MaxRetx: 4, Framing: testFraming,
	}
}

func newBearer(t *testing.T, cfg Config, sduSize int64) *bearer {
	newEnd := func() *end { return &end{data: &user{t: t, sduSize: sduSize, bounds: []int64{0}}} }
	a, b := newEnd(), newEnd()
	a.Entity, b.Entity = New(NewProfile(cfg), a.data, b.data, a), New(NewProfile(cfg), b.data, a.data, b)
	return &bearer{t: t, a: a, b: b}
}

// block fills a block of e's, which is lost unless it is passed on.
func (l *bearer) block(e *end, size int) *Payload {
	p := new(Payload)
	e.Fill(l.now, size, p)
	return p
}

func (l *bearer) peer(e *end) *end {
	if e == l.a {
		return l.b
	}
	return l.a
}

// send fills a block of e's and has its peer receive it.
func (l *bearer) send(e *end, size int) *Payload {
	p := l.block(e, size)
	l.peer(e).Receive(l.now, p)
	return p
}

func (l *bearer) wait(subframes int) {
	for range subframes {
		l.now++
		for _, e := range []*end{l.a, l.b} {
			if e.Deadline() <= l.now {
				e.Expire(l.now)
			}
			if e.Deadline() <= l.now {
				l.t.Fatalf("deadline %d is not after %d", e.Deadline(), l.now)
			}
		}
	}
}

func (l *bearer) idle() bool {
	return l.a.Backlog() == 0 && l.b.Backlog() == 0 && l.a.Deadline() == never && l.b.Deadline() == never
}

// drain runs a perfect link until both ends are idle, and checks that they hold nothing.
func (l *bearer) drain(size int) {
	l.t.Helper()
	for limit := l.now + 100_000; !l.idle(); l.wait(1) {
		if l.now > limit {
			l.t.Fatal("the bearer never falls idle")
		}
		l.send(l.a, size)
		l.send(l.b, size)
	}
	l.checkDrained()
}

func (l *bearer) checkDrained() {
	l.t.Helper()
	for _, e := range []*end{l.a, l.b} {
		if u := e.data; u.delivered+u.lost != u.offered() || e.AM && u.lost > 0 {
			l.t.Fatalf("of %d bytes, %d are delivered and %d lost", u.offered(), u.delivered, u.lost)
		}
		held := e.tx.sent.n + e.tx.retxQueue.n + e.tx.stream.runs.n + e.rx.slots.n + e.rx.segments.n + e.rx.held.n
		if held != 0 || e.rx.missing != 0 || e.tx.retxBytes != 0 || e.tx.stream.unsent != 0 {
			l.t.Fatalf("buffers are not empty: %+v", e.Entity)
		}
	}
}

// describe writes a block as, for example, "ACK 5 NACK 2 | 3r 100-150 | 7 150-300 poll":
// a status report, a retransmission of PDU 3 and the new PDU 7, with their places in the stream.
func describe(p *Payload) string {
	text := ""
	if p.HasStatus() {
		text = fmt.Sprint(" | ACK ", p.status.ack)
		for _, n := range p.status.nacks {
			text += fmt.Sprint(" NACK ", n.count)
			if n.to != never {
				text += fmt.Sprintf(":%d-%d", n.from, n.to)
			} else if n.from != 0 {
				text += fmt.Sprintf(":%d-end", n.from)
			}
		}
	}
	for _, pdu := range p.PDUs {
		text += fmt.Sprint(" | ", pdu.SN)
		if !pdu.New {
			text += "r"
		}
		text += fmt.Sprintf(" %d-%d", pdu.from, pdu.to)
		if pdu.poll {
			text += " poll"
		}
	}
	return text[min(len(text), len(" | ")):]
}

func (l *bearer) expect(p *Payload, want string) {
	l.t.Helper()
	if got := describe(p); got != want {
		l.t.Fatalf("subframe %d: block is %q, want %q", l.now, got, want)
	}
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Fatalf("%s: got %v, want %v", what, got, want)
	}
}
