package control

import (
	"slices"
	"testing"

	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/dai"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/rrc"
	"netsim/internal/lte/uci"
	"netsim/internal/simtest/rig"
	"netsim/internal/tti"
)

// newChannels returns those of a cell whose UEs have reported CQIs from 1 to 15 in turn.
func newChannels(t *testing.T, p rrc.Params, count int) (*Channels, []*UE) {
	r := rig.New(t, p)
	c := New(r.ENB, r.Air.ENBSide())
	var ues []*UE
	for i := range count {
		config, _ := r.AddUE(20)
		u := c.NewUE(config)
		c.Reset(u)
		c.OnWidebandCSI(u, 0, &csi.Report{Rank: 1, Wideband: uint8(1 + i%15)})
		ues = append(ues, u)
	}
	return c, ues
}

func TestTakenCandidatesNeverOverlap(t *testing.T) {
	c, ues := newChannels(t, rig.Params(t, 1), 40)
	for now := range tti.Index(20) {
		used := make([]bool, c.Config.Cell.Carriers[0].At(now).CCEs)
		taken := 0
		for i, u := range ues {
			candidate, ok := c.PDCCH.ForGrant(u, 0, now)
			if i%2 == 0 {
				candidate, ok = c.PDCCH.ForAssignment(u, 0, now, 1)
			}
			if !ok {
				continue
			}
			candidate.Take()
			taken++
			if candidate.UE != i || candidate.CCE%candidate.Level != 0 || slices.Contains(used[candidate.CCE:][:candidate.Level], true) {
				t.Fatalf("subframe %d: UE %d gets %+v among %v", now, i, candidate, used)
			}
			for cce := range candidate.Level {
				used[candidate.CCE+cce] = true
			}
		}
		if taken < 4 || taken == len(ues) {
			t.Errorf("subframe %d has room for %d DCIs", now, taken)
		}
	}
}

func TestCandidateIsFreeUntilTaken(t *testing.T) {
	c, ues := newChannels(t, rig.Params(t, 1), 1)
	first, _ := c.PDCCH.ForGrant(ues[0], 0, 0)
	again, ok := c.PDCCH.ForGrant(ues[0], 0, 0)
	if !ok || again != first {
		t.Fatalf("got %+v, and then %+v", first, again)
	}
	first.Take()
	next, ok := c.PDCCH.ForGrant(ues[0], 0, 0)
	if ok && next.CCE == first.CCE {
		t.Errorf("CCE %d is offered after it was taken", next.CCE)
	}
}

func TestUnreachableUEGetsNoCandidate(t *testing.T) {
	p := rig.Params(t, 2)
	p.MAC.SCellDeactivation = 20
	c, ues := newChannels(t, p, 1)
	for _, row := range []struct {
		carrier int
		now     tti.Index
		want    bool
	}{{1, 19, true}, {1, 20, false}, {0, 20, true}} {
		_, assignment := c.PDCCH.ForAssignment(ues[0], row.carrier, row.now, 1)
		_, grant := c.PDCCH.ForGrant(ues[0], row.carrier, row.now)
		if assignment != row.want || grant != row.want {
			t.Errorf("%+v: assignment %v, grant %v", row, assignment, grant)
		}
	}
}

func TestPHICHsAreHandedOutOnce(t *testing.T) {
	carrier := &rig.New(t, rig.Params(t, 1)).Cell.Uplink
	var phichs PHICHs
	var g dci.Grant
	var taken []int
	for range dci.CyclicShifts {
		resource, ok := phichs.Take(carrier, &g, NoPHICH)
		if !ok || resource != carrier.PHICHResource(&g) || slices.Contains(taken, resource) {
			t.Fatalf("got %d, %v after %v", resource, ok, taken)
		}
		taken = append(taken, resource)
	}
	expect := func(what string, held, want int) {
		t.Helper()
		got, ok := phichs.Take(carrier, &g, held)
		if got != want || ok != (want != NoPHICH) || ok && carrier.PHICHResource(&g) != want {
			t.Errorf("%s: got %d, %v; want %d", what, got, ok, want)
		}
	}
	expect("all shifts used", NoPHICH, NoPHICH)
	expect("its own resource", taken[5], taken[5])
	phichs.Release(taken[2])
	phichs.Release(taken[3])
	phichs.Hold(taken[2])
	expect("one released and not held", NoPHICH, taken[3])
}

func TestAgendaKeepsOneOccasionUntilItCloses(t *testing.T) {
	c, ues := newChannels(t, rig.Params(t, 1), 2)
	a, u := c.Agenda, ues[1]
	o := a.FindOrAdd(u, 4)
	if a.Find(u, 4) != o || a.Find(u, 5) != nil || a.Find(ues[0], 4) != nil || o.PUSCH != NoPUSCH {
		t.Fatal("the occasion is not that of one UE, subframe and PUCCH")
	}
	uci.Insert(&o.UCI.DCIs, 0, 0)
	a.AwaitPUSCH(u, 4, air.AwaitedPUSCH{UE: 1}, csi.Request{Carriers: 1})
	if s := a.Subframe(4); len(s.Occasions) != 1 || o.PUSCH == NoPUSCH || s.PUSCHs[o.PUSCH].UE != 1 || len(o.UCI.DCIs) != 1 {
		t.Fatalf("the PUSCH has not joined the occasion: %+v", o)
	}
	a.Close(4)
	const sameSlot = 4 + agendaLength
	o = a.FindOrAdd(ues[0], sameSlot)
	if a.Find(u, sameSlot) != nil || len(a.Subframe(sameSlot).PUSCHs) > 0 || o.UE != ues[0] || o.PUSCH != NoPUSCH || o.CSIRequest.Any() || len(o.UCI.DCIs) > 0 {
		t.Errorf("a closed subframe has left something behind: %+v", o)
	}
}

func TestFindRoomSharesOutThePool(t *testing.T) {
	p := rig.Params(t, 2)
	c, ues := newChannels(t, p, p.Format3Pool+1)
	a, last := c.Agenda, ues[p.Format3Pool]
	hasRoom := func(u *UE, n tti.Index, carrier int) bool {
		_, _, ok := a.FindRoom(a.FindOrAdd(u, n), carrier)
		return ok
	}
	for _, u := range ues[:p.Format3Pool] {
		room, _, ok := a.FindRoom(a.FindOrAdd(u, 4), 1)
		if !ok || !hasRoom(last, 4, 1) {
			t.Fatalf("the pool is empty before UE %d takes from it", u.RRC.Index)
		}
		room.Take()
	}
	_, refusal, ok := a.FindRoom(a.FindOrAdd(last, 4), 1)
	if ok || refusal != air.HeldBack {
		t.Errorf("from an empty pool: room %v, refusal %d", ok, refusal)
	}
	if !hasRoom(last, 4, rrc.PCell) || !hasRoom(ues[0], 4, 1) {
		t.Error("a lone PCell assignment, or a UE that has a resource, needs nothing from the pool")
	}
	a.Close(4)
	if !hasRoom(last, 4+agendaLength, 1) {
		t.Error("a closed subframe keeps its resources")
	}
}

func TestFindRoomRespectsCoverage(t *testing.T) {
	r := rig.New(t, rig.Params(t, 2))
	r.ENB.LimitByCoverage = true
	c := New(r.ENB, r.Air.ENBSide())
	for _, sinrDB := range []float64{-30, 20} {
		config, _ := r.AddUE(sinrDB)
		u := c.NewUE(config)
		c.Reset(u)
		_, refusal, ok := c.Agenda.FindRoom(c.Agenda.FindOrAdd(u, 4), 1)
		if ok != (sinrDB > 0) || !ok && refusal != air.Capped {
			t.Errorf("at %g dB: room %v, refusal %d", sinrDB, ok, refusal)
		}
	}
}

func TestDAICountsEachUEsCarriersInRisingOrder(t *testing.T) {
	c, ues := newChannels(t, rig.Params(t, 8), 2)
	carriers := [][]int{{6, 0, 2, 7, 3}, {5, 1}} // in the order of scheduling
	for i, u := range ues {
		for _, carrier := range carriers[i] {
			o := c.Agenda.FindOrAdd(u, 4)
			room, _, _ := c.Agenda.FindRoom(o, carrier)
			room.Take()
			uci.Insert(&o.UCI.DCIs, 0, uint8(carrier))
			c.AddAssignment(u, carrier, &Candidate{PDCCH: air.PDCCH{UE: i}})
		}
	}
	c.AssignDAI(0)
	for _, a := range c.Out.Assignments {
		position := slices.Index(slices.Sorted(slices.Values(carriers[a.UE])), a.Carrier)
		o := c.Agenda.Find(ues[a.UE], 4)
		want := dai.NewCoder(dai.ByName("rel13"), 8, 1).Value(position, len(carriers[a.UE]))
		if a.DAI != want || o.UCI.DCIs[position].DAI != want || int(a.ARI) != o.booking.ARI {
			t.Errorf("UE %d, carrier %d: DAI %d and ARI %d, want %d and %d", a.UE, a.Carrier, a.DAI, a.ARI, want, o.booking.ARI)
		}
	}
}
