package ulharq

import (
	"maps"
	"testing"

	"netsim/internal/air"
	"netsim/internal/lte/pusch"
	"netsim/internal/simtest"
)

const ueA, ueB, ueC = 0, 1, 2

func fault(subframe int64, ue int, f air.Fault) air.Step {
	return air.Step{Subframe: subframe, UE: ue, Fault: f}
}

type counts = map[string]int64

func wantCauses(t *testing.T, r *simtest.Result, layer string, want counts) {
	t.Helper()
	if got := r.Causes("ul", layer); !maps.Equal(got, want) {
		t.Errorf("causes at layer %s: got %v, want %v", layer, got, want)
	}
}

func TestCase1MissedFirstGrant(t *testing.T) {
	r := story{ues: 1, until: 56, faults: []air.Step{fault(44, ueA, air.MissGrant)}, want: `
44 A grant new on 1-48 -> missed
48 A pusch nothing on 1-48 -> unused [missed-grant]
52 A grant new on 1-48 -> heard
56 A pusch new on 1-48 -> decoded
`}.check(t)
	wantCauses(t, r, "unused-pusch", counts{"missed-grant": 1})
	wantCauses(t, r, "harq", counts{})
	wantCauses(t, r, "rlc", counts{})
}

// Another UE's energy hides A's silence, so the eNB asks for a repeat of a block that A never began.
// Such a grant gives no size, and A cannot use it.
func TestCase1WhenTheSilenceGoesUnnoticed(t *testing.T) {
	story{
		ues: 3, until: 64, sets: []string{"errors.pusch=auto", "ul_harq.mode=always-grant"},
		faults: []air.Step{fault(44, ueA, air.MissGrant), fault(44, ueC, air.FalseGrant), fault(52, ueC, air.ReadACK)},
		grant:  onWholeBand, want: `
44 A grant new on 1-48 -> missed
44 C grant nothing on 1-48 -> false
48 A pusch nothing on 1-48 -> unused [missed-grant]
48 C pusch new on 1-48 -> unbidden [false-grant]
52 A grant adaptive-repeat on 1-48 -> heard
52 C phich ack for A -> ack
56 A pusch nothing on 1-48 -> unused [missed-grant]
60 A grant adaptive-repeat on 1-48 -> heard
64 A pusch nothing on 1-48 -> unused [missed-grant]
`}.check(t)
}

func onWholeBand(g *air.Grant) {
	g.Allocation, g.CyclicShift, g.NDI = pusch.Allocation{First: 1, PRBs: 48}, 0, false
}

var nackReadAsACK = []air.Step{fault(48, ueA, air.FailPUSCH), fault(52, ueA, air.ReadACK)}

func TestCase2NACKReadAsACK(t *testing.T) {
	r := story{ues: 1, until: 64, faults: nackReadAsACK, want: `
44 A grant new on 1-48 -> heard
48 A pusch new on 1-48 -> failed
52 A phich nack -> ack [phich-nack-to-ack]
56 A pusch nothing on 1-48 -> unused [phich-nack-to-ack]
60 A grant adaptive-repeat on 1-48 -> heard
64 A pusch adaptive-repeat on 1-48 -> decoded [data-channel]
`}.check(t)
	wantCauses(t, r, "unused-pusch", counts{"phich-nack-to-ack": 1})
	wantCauses(t, r, "rlc", counts{})
}

func TestCase2CostsAnRLCRetransmissionIfTheUEFlushes(t *testing.T) {
	r := story{ues: 1, until: 64, faults: nackReadAsACK, sets: []string{"ul_harq.keep_buffer_on_ack=false"}, want: `
44 A grant new on 1-48 -> heard
48 A pusch new on 1-48 -> failed
52 A phich nack -> ack [phich-nack-to-ack]
56 A pusch nothing on 1-48 -> unused [phich-nack-to-ack]
60 A grant new on 1-48 -> heard
64 A pusch new on 1-48 -> decoded
`}.check(t)
	wantCauses(t, r, "rlc", counts{"phich-nack-to-ack": 1})
}

// At this SINR a block that meets an equally strong one takes two transmissions.
const twoTries = "ues.busy.sinr_db=3"

// A repeats on B's PRBs and then reads B's PHICH, so the collision lasts until B has its ACK.
func TestCase3ACKReadAsNACK(t *testing.T) {
	r := story{ues: 3, until: 72, sets: []string{twoTries}, faults: []air.Step{fault(52, ueA, air.ReadNACK)}, want: `
44 A grant new on 1-48 -> heard
48 A pusch new on 1-48 -> decoded
52 A phich ack -> nack [phich-ack-to-nack]
52 B grant new on 1-48 -> heard
56 A pusch non-adaptive-repeat on 1-48 -> unbidden, overlapped [phich-ack-to-nack]
56 B pusch new on 1-48 -> failed, overlapped
60 A phich nack for B -> nack
60 B phich nack -> nack
64 A pusch non-adaptive-repeat on 1-48 -> unbidden, overlapped [phich-ack-to-nack]
64 B pusch non-adaptive-repeat on 1-48 -> decoded, overlapped [pusch-collision]
68 A phich ack for B -> ack
68 B phich ack -> ack
68 B grant new on 1-48 -> heard
72 B pusch new on 1-48 -> decoded
`}.check(t)
	wantCauses(t, r, "harq", counts{"phich-ack-to-nack": 2, "pusch-collision": 1})
	if r.PUSCHCollisions != 2 || r.UL.Counts.NeedlessRetransmissions != 2 {
		t.Errorf("%d collisions and %d needless repeats, want 2 of each", r.PUSCHCollisions, r.UL.Counts.NeedlessRetransmissions)
	}
}

// B's grant has other CCEs than A's had, so A listens to a resource that carries nothing.
func TestCase3WithThePHICHTiedToTheCCE(t *testing.T) {
	story{
		ues: 3, until: 64, sets: []string{twoTries, "ul_harq.phich_mapping=cce", "pdcch.blocking=true"},
		faults: []air.Step{fault(52, ueA, air.ReadNACK), fault(60, ueA, air.ReadACK)}, want: `
44 A grant new on 1-48 -> heard
48 A pusch new on 1-48 -> decoded
52 A phich ack -> nack [phich-ack-to-nack]
52 B grant new on 1-48 -> heard
56 A pusch non-adaptive-repeat on 1-48 -> unbidden, overlapped [phich-ack-to-nack]
56 B pusch new on 1-48 -> failed, overlapped
60 A phich nothing -> ack
60 B phich nack -> nack
64 B pusch non-adaptive-repeat on 1-48 -> decoded [pusch-collision]
`}.check(t)
}

// movedRepeat has A fail on the top 3 PRBs of 5 MHz, and miss the grant that moves its repeat to the bottom.
func movedRepeat(until int64, want string, sets ...string) story {
	return story{
		ues: 2, until: until, want: want, sets: append(sets, "pcell.bandwidth_mhz=5", "ul_harq.mode=always-grant"),
		faults: []air.Step{fault(48, ueA, air.FailPUSCH), fault(52, ueA, air.MissGrant), fault(60, ueA, air.ReadACK)},
	}
}

func TestCase4MissedRepeatGrantBesideACK(t *testing.T) {
	r := movedRepeat(64, `
44 A grant new on 21-23 -> heard
44 B grant new on 1-20 -> heard
48 A pusch new on 21-23 -> failed
48 B pusch new on 1-20 -> decoded
52 A phich ack -> ack
52 A grant adaptive-repeat on 1-3 -> missed
52 B phich ack -> ack
52 B grant new on 4-23 -> heard
56 A pusch nothing on 1-3 -> unused [missed-grant]
56 B pusch new on 4-23 -> decoded
60 A grant adaptive-repeat on 1-3 -> heard
60 B phich ack -> ack
60 B grant new on 4-23 -> heard
64 A pusch adaptive-repeat on 1-3 -> decoded [data-channel]
64 B pusch new on 4-23 -> decoded
`).check(t)
	wantCauses(t, r, "unused-pusch", counts{"missed-grant": 1})
}

func TestCase4MissedRepeatGrantBesideNACK(t *testing.T) {
	movedRepeat(64, `
44 A grant new on 21-23 -> heard
44 B grant new on 1-20 -> heard
48 A pusch new on 21-23 -> failed
48 B pusch new on 1-20 -> decoded
52 A phich nack -> nack
52 A grant adaptive-repeat on 1-3 -> missed
52 B phich ack -> ack
52 B grant new on 4-23 -> heard
56 A pusch non-adaptive-repeat on 21-23 -> unbidden, overlapped [missed-grant]
56 B pusch new on 4-23 -> failed, overlapped
60 A phich nothing -> ack
60 A grant adaptive-repeat on 21-23 -> heard
60 B phich nack -> nack
60 B grant adaptive-repeat on 1-20 -> heard
64 A pusch adaptive-repeat on 21-23 -> decoded [missed-grant]
64 B pusch adaptive-repeat on 1-20 -> decoded [pusch-collision]
`, "ul_harq.phich_with_grant=nack").check(t)
}

// The eNB finds A on its old PRBs, decodes it, and by subtracting it saves B's block too.
func TestCase4WithACancellingReceiver(t *testing.T) {
	movedRepeat(56, `
44 A grant new on 21-23 -> heard
44 B grant new on 1-20 -> heard
48 A pusch new on 21-23 -> failed
48 B pusch new on 1-20 -> decoded
52 A phich nack -> nack
52 A grant adaptive-repeat on 1-3 -> missed
52 B phich ack -> ack
52 B grant new on 4-23 -> heard
56 A pusch non-adaptive-repeat on 21-23 -> decoded, overlapped [data-channel]
56 B pusch new on 4-23 -> decoded, overlapped
`, "ul_harq.phich_with_grant=nack", "ul_harq.cancel_interference=true").check(t)
}

func TestCase5FalseGrant(t *testing.T) {
	r := story{
		ues: 3, until: 64, sets: []string{twoTries}, faults: []air.Step{fault(44, ueC, air.FalseGrant)},
		grant: onWholeBand, want: `
44 A grant new on 1-48 -> heard
44 C grant nothing on 1-48 -> false
48 A pusch new on 1-48 -> failed, overlapped
48 C pusch new on 1-48 -> unbidden, overlapped [false-grant]
52 A phich nack -> nack
52 C phich nack for A -> nack
56 A pusch non-adaptive-repeat on 1-48 -> decoded, overlapped [pusch-collision]
56 C pusch non-adaptive-repeat on 1-48 -> unbidden, overlapped [false-grant]
60 A phich ack -> ack
60 A grant new on 1-48 -> heard
60 C phich ack for A -> ack
64 A pusch new on 1-48 -> decoded
`}.check(t)
	wantCauses(t, r, "harq", counts{"false-grant": 1, "pusch-collision": 1})
	wantCauses(t, r, "rlc", counts{"false-grant": 1})
}

func TestLocalNACKAtTheLimit(t *testing.T) {
	s := story{
		ues: 1, until: 64, sets: []string{"ul_harq.max_transmissions=2"},
		faults: []air.Step{fault(48, ueA, air.FailPUSCH), fault(56, ueA, air.FailPUSCH)}, want: `
44 A grant new on 1-48 -> heard
48 A pusch new on 1-48 -> failed
52 A phich nack -> nack
56 A pusch non-adaptive-repeat on 1-48 -> failed [data-channel]
60 A phich nack -> nack
60 A grant new on 1-48 -> heard
64 A pusch new on 1-48 -> decoded
`}
	retransmittedAt := func(localNACKs int64) int64 {
		r := s.check(t)
		wantCauses(t, r, "rlc", counts{"data-channel": 1})
		if r.ULLocalNACKs != localNACKs {
			t.Errorf("%d local NACKs, want %d", r.ULLocalNACKs, localNACKs)
		}
		return r.Table("trace_rlc")[0].Int("subframe")
	}
	if at := retransmittedAt(1); at != 64 {
		t.Errorf("RLC queued the PDU again in subframe %d, want 64", at)
	}
	s.sets = append(s.sets, "ul_harq.local_nack=false")
	const gapSeen, reordering = 49 + air.DecodingDelay, 50
	if at := retransmittedAt(0); at < gapSeen+reordering {
		t.Errorf("without a local NACK, RLC knew in subframe %d, before t-Reordering expired", at)
	}
}
