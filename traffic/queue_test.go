package traffic

import (
	"reflect"
	"slices"
	"testing"

	"netsim/internal/mac"
	"netsim/internal/num/rng"
	"netsim/internal/rlc"
	"netsim/sim"
)

// tally is an observer of a queue and of its RLC.
type tally struct {
	offered, overflowed, delivered, lost int64
	flows                                []Flow
	wakes, failures                      int
}

func (t *tally) Offered(bytes int64)    { t.offered += bytes }
func (t *tally) Overflowed(bytes int64) { t.overflowed += bytes }
func (t *tally) Delivered(bytes int64)  { t.delivered += bytes }
func (t *tally) Lost(bytes int64)       { t.lost += bytes }
func (t *tally) FlowEnded(f Flow)       { t.flows = append(t.flows, f) }
func (t *tally) Retransmit(int)         {}
func (t *tally) Skipped(int)            {}
func (t *tally) Failed()                { t.failures++ }

func start(s *sim.Simulation, spec Spec) (*Queue, *tally) {
	seen := new(tally)
	return Start(s, spec, rng.New(1, "traffic"), seen, func() { seen.wakes++ }, nil, 0), seen
}

func emptyQueue(limit int64) (*Queue, *tally) {
	return start(sim.New(), Spec{Model: "none", SDUSize: 100, QueueLimit: limit})
}

func unfinished(q *Queue) (flows []Flow) {
	q.Unfinished(func(f Flow) { flows = append(flows, f) })
	return flows
}

func TestFilesAreCutIntoSDUs(t *testing.T) {
	q, _ := emptyQueue(1000)
	q.arrive(0, 350)
	q.arrive(0, 100)
	if bytes, sdus := q.Waiting(); bytes != 450 || sdus != 5 {
		t.Errorf("%d bytes in %d SDUs wait", bytes, sdus)
	}
	for _, c := range [][3]int64{{101, 200, 2}, {1000, 150, 2}, {1, 100, 1}, {1, 0, 0}} {
		if bytes, sdus := q.Take(c[0]); bytes != c[1] || sdus != c[2] {
			t.Errorf("Take(%d) = %d, %d, want %d", c[0], bytes, sdus, c[1:])
		}
	}
}

func TestFlowEndsWhenEveryByteIsSettled(t *testing.T) {
	q, seen := emptyQueue(520)
	q.arrive(1, 250)
	q.arrive(2, 350) // two SDUs fit
	q.arrive(3, 100) // none does
	q.arrive(4, 70)
	for q.Unsent() > 0 {
		q.Take(1000)
	}
	q.Deliver(0, 200)
	q.Lose(200, 350)
	if got, want := unfinished(q), []Flow{{2, 350, 0, 250}, {4, 70, 0, 0}}; !slices.Equal(got, want) {
		t.Errorf("unfinished: %v, want %v", got, want)
	}
	q.Deliver(350, 520)
	want := []Flow{{3, 100, 0, 100}, {1, 250, 200, 50}, {2, 350, 100, 250}, {4, 70, 70, 0}}
	if !slices.Equal(seen.flows, want) || seen.overflowed != 250 || seen.lost != 150 || seen.wakes != 3 {
		t.Errorf("saw %+v", seen)
	}
}

func TestABurstEndsOnlyAfterItsLastPart(t *testing.T) {
	q, seen := emptyQueue(200)
	q.grow(1, 100, false)
	drain(q) // the link has caught up, but more is to come
	q.grow(2, 300, true)
	q.grow(3, 100, false) // the next burst begins at a full queue
	if got, want := unfinished(q), []Flow{{1, 400, 100, 100}, {3, 100, 0, 100}}; !slices.Equal(got, want) {
		t.Errorf("unfinished: %v, want %v", got, want)
	}
	drain(q)
	q.grow(4, 200, false)
	drain(q)
	q.limit = 1
	q.grow(5, 100, true) // nothing is left to deliver
	q.grow(6, 100, false)
	q.grow(7, 100, true)
	if want := []Flow{{1, 400, 300, 100}, {3, 400, 200, 200}, {6, 200, 0, 200}}; !slices.Equal(seen.flows, want) || unfinished(q) != nil {
		t.Errorf("ended: %v, want %v", seen.flows, want)
	}
}

func TestSinkRefusesWrongRanges(t *testing.T) {
	for name, r := range map[string][2]int64{
		"twice": {0, 100}, "out of order": {200, 250}, "part of an SDU": {100, 150}, "empty": {100, 100},
		"across files": {100, 300}, "not sent": {100, 450},
	} {
		q, _ := emptyQueue(1000)
		q.arrive(0, 250)
		q.arrive(0, 200)
		q.Take(250)
		q.Take(100)
		q.Deliver(0, 100)
		func() {
			defer func() {
				if recover() == nil {
					t.Errorf("%s: accepted", name)
				}
			}()
			q.Deliver(r[0], r[1])
		}()
	}
}

func TestOnlyTheQueueLimitDropsFlowsAndBoundsMemory(t *testing.T) {
	const limit, size = 1_000_000, 10
	spec := Spec{Model: "ftp3", FileSize: size, SDUSize: 100, QueueLimit: limit}
	q, seen := start(sim.New(), spec)
	const rounds = 5 * limit / size
	for i := range int64(rounds) {
		q.arrive(0, size)
		q.arrive(0, size)
		if seen.overflowed > 0 && q.Unsent() < limit {
			t.Fatalf("bytes were dropped while %d waited", q.Unsent())
		}
		q.Take(size)
		q.Deliver(i*size, (i+1)*size)
	}
	if n := len(unfinished(q)); n != limit/size-1 || seen.overflowed != rounds*size-q.Unsent() {
		t.Errorf("%d flows wait, and %d bytes overflowed", n, seen.overflowed)
	}
	used := float64(cap(q.flows)) * float64(reflect.TypeFor[admitted]().Size())
	if estimate := QueueMemory(spec.MostWaiting(2 * rounds)); used > estimate || used < estimate/2 {
		t.Errorf("the flows take %g bytes, against an estimate of %g", used, estimate)
	}
}

func TestBytesBalanceOverRLC(t *testing.T) {
	for _, model := range []string{"full-buffer", "ftp2", "ftp3", "on-off", "cbr", "voip", "trace"} {
		for _, am := range []bool{true, false} {
			for _, loss := range []float64{0, 0.05, 0.5, 0.95, 1} {
				spec := specOf(model)
				spec.FileSize, spec.FilesPerS, spec.RateMbps, spec.SDUSize, spec.QueueLimit = 20_200, 50, 40, 1500, 100_000
				checkBalance(t, spec, am, loss)
			}
		}
	}
}

func checkBalance(t *testing.T, spec Spec, am bool, loss float64) {
	s := sim.New()
	defer s.Close()
	q, seen := start(s, spec)
	back, _ := emptyQueue(1)
	cfg := rlc.Config{AM: am, SNBits: 10, TReordering: 35, TPollRetransmit: 45, PollPDU: 16, PollBytes: 1e6, MaxRetx: 4, Framing: mac.Framing}
	ends := [2]*rlc.Entity{rlc.New(rlc.NewProfile(cfg), q, back, seen), rlc.New(rlc.NewProfile(cfg), back, q, seen)}
	random := rng.New(1, "link")
	var block rlc.Payload
	for now := range int64(5000) {
		s.RunUntil(sim.Time(now * 1e6))
		for i, e := range ends {
			e.Expire(now)
			if e.Fill(now, random.IntN(2000), &block); !random.Chance(loss) {
				ends[1-i].Receive(now, &block)
			}
		}
		if seen.failures > 0 {
			seen.failures = 0
			rlc.Reset(ends[0], ends[1])
		}
	}
	pending := q.Unsent() + rlc.InFlight(ends[0], ends[1])
	// UM never learns that a file's last block is lost, and ftp2 then sends no other.
	mayStall := loss > 0.9 || spec.Model == "ftp2" && !am && loss > 0
	if seen.offered != seen.delivered+seen.overflowed+seen.lost+pending || !mayStall && seen.delivered == 0 {
		t.Errorf("%s, AM %t, loss %g: %d pending, saw %+v", spec.Model, am, loss, pending, seen)
	}
	var sum Flow
	for _, f := range append(unfinished(q), seen.flows...) {
		sum = Flow{0, sum.Size + f.Size, sum.Delivered + f.Delivered, sum.Dropped + f.Dropped}
	}
	if want := (Flow{0, seen.offered, seen.delivered, seen.overflowed + seen.lost}); spec.Model != "full-buffer" && spec.Model != "cbr" && sum != want {
		t.Errorf("%s, AM %t, loss %g: flows sum to %v, want %v", spec.Model, am, loss, sum, want)
	}
}
