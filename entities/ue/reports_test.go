package ue

import (
	"slices"
	"testing"

	"netsim/internal/lte/csi"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/simtest/rig"
	"netsim/internal/tti"
)

func TestPendingFeedbackIsTakenByWindowInCodebookOrder(t *testing.T) {
	var f pendingFeedback
	f.add(0, 7, &dci.Assignment{Carrier: 2, CCE: 8, DAI: 1, ARI: 3, Process: 5})[0] = uci.ACK
	f.add(0, 7, &dci.Assignment{Carrier: 0})[0] = uci.NACK
	f.add(1, 12, &dci.Assignment{Carrier: 1})
	f.add(3, 7, &dci.Assignment{Carrier: 1})
	windows := map[tti.Index][]uci.DCI{
		7: {
			{Delay: 7, Answers: [2]uci.Answer{uci.NACK}},
			{Carrier: 2, CCE: 8, DAI: 1, ARI: 3, Process: 5, Delay: 7, Answers: [2]uci.Answer{uci.ACK}},
			{Subframe: 3, Carrier: 1, Delay: 4},
		},
		12: {{Subframe: 1, Carrier: 1, Delay: 11}},
	}
	for n := tti.Index(4); n < 80; n++ {
		got := f.take(n, nil)
		if !slices.Equal(got, windows[n]) {
			t.Errorf("subframe %d answers %+v, want %+v", n, got, windows[n])
		}
	}
}

func TestBSRGoesWithTheFirstBlockTheLastAndPeriodically(t *testing.T) {
	end := rig.New(t, rig.Params(t, 1)).NewEnd()
	b := bufferReporter{mux: end.Mux}
	end.Offer(10)
	for _, step := range []struct {
		t     tti.Index
		bytes int
		bsr   bool
	}{{0, 50, true}, {1, 50, false}, {9, 50, false}, {10, 50, true}, {11, 50, false}, {12, 2000, true}} {
		var pdu mac.PDU
		b.build(step.t, step.bytes, &pdu)
		if pdu.HasBSR != step.bsr || pdu.Bytes() > step.bytes {
			t.Fatalf("%+v: BSR %v, %d bytes", step, pdu.HasBSR, pdu.Bytes())
		}
		if step.bsr && (pdu.BSR != end.Mux.Backlog() || pdu.Bytes()+mac.BSRBytes > step.bytes) {
			t.Errorf("%+v: a BSR of %d beside %d bytes, while %d wait", step, pdu.BSR, pdu.Bytes(), end.Mux.Backlog())
		}
	}
}

func TestSRIsForUnreportedOrNeglectedData(t *testing.T) {
	end := rig.New(t, rig.Params(t, 1)).NewEnd()
	b := bufferReporter{mux: end.Mux, sr: pucch.Periodic{Period: 10, Offset: 3}}
	expect := func(what string, want tti.Index) {
		t.Helper()
		if got := b.nextSR(15); got != want {
			t.Errorf("%s: SR in subframe %d, want %d", what, got, want)
		}
	}
	var pdu mac.PDU
	expect("no data", tti.Never)
	end.Offer(10)
	expect("new data", 23)
	b.build(14, 50, &pdu)
	expect("reported data, after retxBSR-Timer", 343)
	b.build(15, 2000, &pdu)
	end.Offer(1)
	expect("data after an empty report", 23)
}

func TestCSIMeter(t *testing.T) {
	p := rig.Params(t, 2)
	p.MAC.SCellDeactivation = 20
	r := rig.New(t, p)
	newMeter := func(sinrDB float64, layers int) *csiMeter {
		config, side := r.AddUE(sinrDB)
		scells := r.Cell.NewActivation(&config, 0)
		return &csiMeter{cell: r.Cell, table: r.ENB.CQI, air: side, scells: &scells, layers: layers}
	}
	for _, c := range []struct {
		sinrDB       float64
		layers, rank int
		cqi          uint8
	}{{-20, 1, 1, 0}, {-20, 2, 1, 0}, {40, 1, 1, 15}, {40, 2, 2, 15}} {
		got := newMeter(c.sinrDB, c.layers).wideband(1, 10)
		if got != (csi.Report{Carrier: 1, Rank: c.rank, Wideband: c.cqi}) {
			t.Errorf("%+v: got %+v", c, got)
		}
	}

	m := newMeter(10, 1)
	report, cqi := m.subbands(1, 23), r.ENB.CQI.CQI(10) // 10 dB is a ratio of 10
	if report.Wideband != cqi || !slices.Equal(report.Subband[:9], slices.Repeat([]uint8{cqi}, 9)) {
		t.Errorf("a flat channel of CQI %d is reported as %+v", cqi, report)
	}
	if got := m.wideband(1, 24); got != csi.OutOfRange(1) {
		t.Errorf("an SCell that was inactive in the reference subframe is reported as %+v", got)
	}
}
