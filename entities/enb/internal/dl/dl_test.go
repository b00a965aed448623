package dl

import (
	"slices"
	"testing"

	"netsim/entities/enb/internal/control"
	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/num/bitset"
	"netsim/internal/simtest/rig"
	"netsim/internal/tti"
)

type bench struct {
	*Scheduler
	rig *rig.Rig
}

func newBench(r *rig.Rig) bench { return bench{New(control.New(r.ENB, r.Air.ENBSide())), r} }

// addUE adds one with a full buffer, whose subbands have the given CQIs in turn.
func (b bench) addUE(cqis ...uint8) *UE {
	config, _ := b.rig.AddUE(20)
	end := b.rig.NewEnd()
	u := b.NewUE(b.Channels.NewUE(config), end.Mux)
	b.Reset(u.UE)
	report := csi.Report{Rank: 1, Wideband: 10}
	for subband := range report.Subband {
		report.Subband[subband] = cqis[subband%len(cqis)]
	}
	b.OnSubbandCSI(u.UE, 0, &report)
	end.Offer(10_000)
	return u
}

func (b bench) subframe(t tti.Index) []air.Assignment {
	b.Out.Clear()
	b.Begin(t)
	b.Retransmit(t)
	b.Schedule(t)
	return b.Out.Assignments
}

func TestEligibility(t *testing.T) {
	const now = 5
	p := rig.Params(t, 2)
	p.MAC.SCellDeactivation = 20
	for _, c := range []struct {
		name    string
		carrier int
		t       tti.Index
		change  func(*UE)
		want    eligibility
	}{
		{"data on an active SCell", 1, now, func(*UE) {}, eligible},
		{"no data", 0, now, func(u *UE) { u.backlog = 0 }, noData},
		{"a lapsed SCell", 1, 20, func(*UE) {}, unreachable},
		{"a carrier that it lacks", 2, now, func(*UE) {}, unreachable},
		{"assigned already", 1, now, func(u *UE) { u.cells[1].assignedAt = now }, hasRetransmission},
		{"assigned on another carrier", 1, now, func(u *UE) { u.cells[0].assignedAt = now }, eligible},
		{"no PUCCH resource, on an SCell", 1, now, func(u *UE) { u.pucchRefusedAt = now }, noFeedbackRoom},
		{"no PUCCH resource, on the PCell", 0, now, func(u *UE) { u.pucchRefusedAt = now }, eligible},
		{"eight busy processes", 0, now, func(u *UE) { u.cells[0].harq.busy = bitset.Below(8) }, noFreeProcess},
	} {
		b := newBench(rig.New(t, p))
		u := b.addUE(10)
		c.change(u)
		if got := b.eligibility(u, c.carrier, c.t); got != c.want {
			t.Errorf("%s: got %d, want %d", c.name, got, c.want)
		}
	}
}

func TestHARQEntityHandsOutTheLowestFreeProcess(t *testing.T) {
	e := harqEntity{size: 8}
	for want := range 8 {
		if e.full() || e.firstFree() != want {
			t.Fatalf("got process %d, want %d", e.firstFree(), want)
		}
		e.occupy(want)
	}
	if !e.full() {
		t.Fatal("there is a ninth process")
	}
	e.release(5)
	e.release(3)
	if e.full() || e.firstFree() != 3 {
		t.Errorf("got process %d, want 3", e.firstFree())
	}
}

func TestNACKedBlockIsRetransmittedUpToTheLimit(t *testing.T) {
	b := newBench(rig.New(t, rig.Params(t, 1)))
	u := b.addUE(10)
	for i, rv := range [rig.MaxTransmissions]uint8{0, 2, 3, 1} {
		now := tti.Index(8 * i)
		a := b.subframe(now)[0]
		if block := a.Blocks[0]; block.PDU.Serial != 1 || block.Retransmission != (i > 0) || a.Codewords[0].RV != rv || u.InFlight() != 1 {
			t.Fatalf("transmission %d is %+v", i, a)
		}
		b.OnHARQFeedback(now+8, u, &uci.DCI{Subframe: now, Process: a.Process, Answers: [2]uci.Answer{uci.NACK}}, false)
	}
	if u.InFlight() != 0 || !u.cells[0].harq.busy.Empty() || b.rig.Events.GivenUp != 1 {
		t.Errorf("%d blocks in flight, and %d given up", u.InFlight(), b.rig.Events.GivenUp)
	}
}

// 10 MHz has 16 RBGs of three PRBs and one of two, and two RBGs in a subband.
func TestCarrierGivesEachRBGOnce(t *testing.T) {
	k := newCarrier(rig.New(t, rig.Params(t, 1)).ENB, 0)
	var a dci.Assignment
	k.open(0)
	k.give(&a, 2)
	k.give(&a, 16)
	k.open(0)
	if a.PRBs != 5 || a.RBGs.Len() != 2 || k.free.Len() != 15 || !slices.Equal(slices.Collect(k.freeIn(1).All()), []int{3}) {
		t.Errorf("%d PRBs given, and RBGs %b free", a.PRBs, k.free)
	}
	state := control.ChannelState{SubbandTrust: mac.Fresh, CQI: [csi.MaxSubbands]uint8{1: 9, 4: 9, 8: 15}}
	if got := k.bestFreeSubband(&state); got != 1 {
		t.Errorf("the best free subband is %d, want 1", got)
	}
	k.open(1)
	if k.free.Len() != 17 {
		t.Errorf("the next subframe has RBGs %b free", k.free)
	}
}

func TestRateTableFollowsReportsAndMembers(t *testing.T) {
	cqi := rig.New(t, rig.Params(t, 1)).ENB.CQI
	table := newRateTable(2, true, cqi)
	table.reserve(2)
	expect := func(what string, state *control.ChannelState, want float32) {
		t.Helper()
		table.update(1, state)
		if got := table.bySubband[1][1]; got != want {
			t.Errorf("%s: rate %g, want %g", what, got, want)
		}
	}
	state := control.ChannelState{Version: 1, Rank: 1, SubbandTrust: mac.Fresh, CQI: [csi.MaxSubbands]uint8{3, 9}}
	expect("first report", &state, cqi.Efficiency(9))
	state.Version++
	state.Rank = 2
	expect("new report", &state, 2*cqi.Efficiency(9))
	other := state
	other.CQI[1] = 5
	expect("another UE at the same index", &other, 2*cqi.Efficiency(5))

	table = newRateTable(2, false, cqi)
	table.reserve(1)
	table.update(0, &state)
	if len(table.bySubband) != 1 || table.bySubband[0][0] != 1 {
		t.Errorf("a scheduler without rates has %v", table.bySubband)
	}
}

// CQIs 12 and 6 promise 3.9 and 1.2 bits, so a UE wins its poor subbands too once the other has had 3.3 times as much.
func TestProportionalFairWinnerOfEachSubband(t *testing.T) {
	for _, c := range []struct {
		had     [2]int
		winners [2]int // of the even and the odd subbands
	}{
		{[2]int{1000, 1000}, [2]int{0, 1}},
		{[2]int{3000, 1000}, [2]int{0, 1}},
		{[2]int{4000, 1000}, [2]int{1, 1}},
		{[2]int{1000, 4000}, [2]int{0, 0}},
	} {
		b := newBench(rig.New(t, rig.Params(t, 1)))
		for i, u := range []*UE{b.addUE(12, 6), b.addUE(6, 12)} {
			b.queue.Serve(&u.service, c.had[i], 1)
		}
		prbs := 0
		for _, a := range b.subframe(0) {
			prbs += a.PRBs
			for rbg := range a.RBGs.All() {
				if subband := rbg / 2; a.UE != c.winners[subband%2] {
					t.Errorf("after %v bits, UE %d wins subband %d", c.had, a.UE, subband)
				}
			}
		}
		if prbs != 50 {
			t.Errorf("after %v bits, %d PRBs are assigned", c.had, prbs)
		}
	}
}
