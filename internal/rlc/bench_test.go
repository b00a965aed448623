package rlc

import "testing"

// endless is a full buffer, a sink and an observer that do no more than they must.
type endless struct{ delivered int64 }

func (*endless) SDUSize() int64               { return 1500 }
func (*endless) Waiting() (bytes, sdus int64) { return 1500 << 30, 1 << 30 }
func (e *endless) Deliver(_, to int64)        { e.delivered = to }
func (*endless) Lose(_, _ int64)              {}
func (*endless) Retransmit(int)               {}
func (*endless) Skipped(int)                  {}
func (*endless) Failed()                      { panic("link failed") }

func (*endless) Take(want int64) (bytes, sdus int64) {
	sdus = (want + 1499) / 1500
	return 1500 * sdus, sdus
}

// saturated sends 64 blocks a subframe one way, and status reports the other.
type saturated struct {
	a, b      *Entity
	data      endless
	p         Payload
	blocks    int64
	loseEvery int64 // a power of two, or 0
}

func newSaturated(am bool, loseEvery int64) *saturated {
	s := &saturated{loseEvery: loseEvery}
	cfg := testConfig(am, 16)
	cfg.MaxRetx = 32
	s.a, s.b = New(NewProfile(cfg), &s.data, nil, &s.data), New(NewProfile(cfg), &user{bounds: []int64{0}}, &s.data, &s.data)
	s.send(50_000)
	return s
}

func (s *saturated) send(blocks int) {
	for range blocks {
		s.blocks++
		now := s.blocks >> 6
		s.a.Fill(now, 9422-int(s.blocks&3)*1000, &s.p)
		if s.blocks&(s.loseEvery-1) != 0 {
			s.b.Receive(now, &s.p)
		}
		if s.blocks&63 == 1 {
			s.a.Expire(now)
			s.b.Expire(now)
			s.b.Fill(now, s.b.Backlog(), &s.p)
			s.a.Receive(now, &s.p)
		}
	}
}

func TestSteadyStateAllocatesNothing(t *testing.T) {
	for _, am := range []bool{true, false} {
		s := newSaturated(am, 128)
		before := s.data.delivered
		if n := testing.AllocsPerRun(1, func() { s.send(20_000) }); n > 0 || s.data.delivered == before {
			t.Errorf("AM %t: %v allocations, %d bytes delivered", am, n, s.data.delivered-before)
		}
	}
}

// One operation is the Fill and Receive of a block, with its share of the status reports.
func BenchmarkBlock(b *testing.B) {
	for _, c := range []struct {
		name      string
		am        bool
		loseEvery int64
	}{{"am", true, 0}, {"am-lossy", true, 128}, {"um", false, 0}} {
		b.Run(c.name, func(b *testing.B) {
			s := newSaturated(c.am, c.loseEvery)
			b.ReportAllocs()
			b.ResetTimer()
			s.send(b.N)
		})
	}
}

func BenchmarkBacklog(b *testing.B) {
	s := newSaturated(true, 0)
	for b.Loop() {
		s.a.Backlog()
	}
}
