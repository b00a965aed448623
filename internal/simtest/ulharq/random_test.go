package ulharq

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"netsim/internal/simtest"
	"netsim/metrics"
)

// crowd is a cell in which several UEs share most subframes, so that repeats get moved.
func crowd(sets ...string) []string {
	return uploaders(9, append([]string{"duration=4s", "pcell.bandwidth_mhz=5", "errors.pusch=0.3"}, sets...)...)
}

// fewer checks that count a is below b by more than chance. Faults come in runs of up to four occasions,
// which bounds the variance of a count by four times its mean.
func fewer(t *testing.T, what string, a, b int64) {
	t.Helper()
	t.Logf("%s: %d against %d", what, a, b)
	if float64(b-a) <= simtest.Sigmas*math.Sqrt(4*float64(a+b)) {
		t.Errorf("%s: %d is not clearly below %d", what, a, b)
	}
}

// With one kind of error switched on, its cause and no other control fault's is in the ledger.
func TestEachCaseArisesUnscripted(t *testing.T) {
	for _, c := range []struct {
		name, cause, layer string
		sets               []string
		count              func(*metrics.Summary) int64
		collides           bool
	}{
		{
			"1", "missed-grant", "unused-pusch", []string{"errors.dci_miss=0.02", "ul_harq.mode=non-adaptive"},
			func(s *metrics.Summary) int64 { return s.ULFirstGrantsMissed }, false,
		},
		{
			"2", "phich-nack-to-ack", "unused-pusch", []string{"errors.phich_nack_to_ack=0.05"},
			func(s *metrics.Summary) int64 { return s.PHICHNACKToACK }, false,
		},
		{
			"3", "phich-ack-to-nack", "harq", []string{"errors.phich_ack_to_nack=0.02"},
			func(s *metrics.Summary) int64 { return s.PHICHACKToNACK }, true,
		},
		{
			"4", "missed-grant", "harq", []string{"errors.dci_miss=0.05", "ul_harq.mode=always-grant", "ul_harq.phich_with_grant=nack"},
			func(s *metrics.Summary) int64 { return s.ULRepeatGrantsMissed }, true,
		},
		{
			"5", "false-grant", "harq", []string{"errors.false_grant=auto", "duration=10s"},
			func(s *metrics.Summary) int64 { return s.UL.Counts.FalseGrants }, true,
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := simtest.Run(t, "saturated", crowd(c.sets...)...)
			blamed := r.Causes("ul", c.layer)[c.cause]
			t.Logf("%d faults, %d under %s at layer %s, %d collisions", c.count(r.Summary), blamed, c.cause, c.layer, r.PUSCHCollisions)
			if c.count(r.Summary) == 0 || blamed == 0 || c.collides != (r.PUSCHCollisions > 0) {
				t.Error("the case did not arise as described")
			}
			for _, layer := range []string{"harq", "unused-pusch"} {
				allowed := []string{c.cause}
				if layer == "harq" {
					allowed = append(allowed, "data-channel")
				}
				for cause := range maps.Keys(r.Causes("ul", layer)) {
					if !slices.Contains(allowed, cause) && (cause != "pusch-collision" || !c.collides) {
						t.Errorf("layer %s blames %s: %v", layer, cause, r.Causes("ul", layer))
					}
				}
			}
		})
	}
}

// The data channel is the radio's, with UEs so weak that the eNB mistakes some of them for silent, and
// the control region is too small for all grants.
func TestPerfectSignallingNeverCollides(t *testing.T) {
	options := [][]string{
		{"errors.pusch=auto"},
		{"errors.pusch=auto", "ul_harq.phich_with_grant=nack", "ul_harq.keep_buffer_on_ack=false", "ul_harq.phich_mapping=cce"},
		{"errors.pusch=0.5", "ul_harq.phich_with_grant=dtx", "ul_harq.cancel_interference=true", "ul_split=equal"},
	}
	var misjudged, blocked int64
	for _, mode := range []string{"adaptive", "non-adaptive", "always-grant"} {
		for _, frame := range []string{"fdd", "tdd0", "tdd1", "tdd2", "tdd3", "tdd4", "tdd5", "tdd6"} {
			for _, sets := range options {
				s := simtest.Summary(t, "saturated", simtest.Perfect(append([]string{
					"duration=1s", "warmup=0ms", "pcell.bandwidth_mhz=10", "pdcch.symbols=2", "ul_harq.mode=" + mode, "pcell.frame=" + frame,
					"ues={near: {count: 8, sinr_db: 4, ul: {model: cbr}, dl: {model: cbr}}, far: {count: 3, sinr_db: -15, ul: {model: full-buffer}}}",
				}, sets...)...)...)
				if s.PUSCHCollisions != 0 || s.UL.Counts.NeedlessRetransmissions != 0 || s.UL.Counts.HARQRetransmissions == 0 {
					t.Errorf("%s %s %v: %d collisions, %d needless repeats of %d", mode, frame, sets,
						s.PUSCHCollisions, s.UL.Counts.NeedlessRetransmissions, s.UL.Counts.HARQRetransmissions)
				}
				misjudged, blocked = misjudged+s.ULUnused, blocked+s.UL.Counts.DCIsBlocked
			}
		}
	}
	if misjudged == 0 || blocked == 0 {
		t.Errorf("the runs were too easy: %d occasions misjudged, %d grants blocked", misjudged, blocked)
	}
}

func TestKeepingTheBufferSparesRLC(t *testing.T) {
	retransmissions := func(keep bool) int64 {
		sets := crowd("duration=10s", "ul_split=equal", "errors.phich_nack_to_ack=0.1", fmt.Sprint("ul_harq.keep_buffer_on_ack=", keep))
		return simtest.Summary(t, "saturated", sets...).UL.Counts.RLCRetransmissions
	}
	fewer(t, "RLC retransmissions, kept against flushed", retransmissions(true), retransmissions(false))
}

func missingRepeatGrants(t *testing.T, sets ...string) *simtest.Result {
	return simtest.Run(t, "saturated", crowd(append(sets, "duration=25s", "ul_harq.mode=always-grant", "errors.dci_miss=0.2")...)...)
}

// A UE that misses its grant obeys the PHICH: never wrongly after ACK, always after NACK, and
// half of the time after nothing.
func TestWhatGoesBesideAGrant(t *testing.T) {
	collisions := func(beside string) int64 {
		return missingRepeatGrants(t, "ul_harq.phich_with_grant="+beside).PUSCHCollisions
	}
	ack, nothing, nack := collisions("ack"), collisions("dtx"), collisions("nack")
	if ack != 0 {
		t.Errorf("%d collisions with ACK beside the grant", ack)
	}
	fewer(t, "collisions, ACK against nothing", ack, nothing)
	fewer(t, "collisions, nothing against NACK", nothing, nack)
}

func TestCancellingRecoversCollisions(t *testing.T) {
	plain := missingRepeatGrants(t, "ul_harq.phich_with_grant=nack")
	cancelling := missingRepeatGrants(t, "ul_harq.phich_with_grant=nack", "ul_harq.cancel_interference=true")
	fewer(t, "repeats that collisions caused", cancelling.Causes("ul", "harq")["pusch-collision"], plain.Causes("ul", "harq")["pusch-collision"])
	if plain.ULUnbidden == 0 || cancelling.ULUnbidden != 0 {
		t.Errorf("%d transmissions went unheard, and %d without the receiver; want none and some", cancelling.ULUnbidden, plain.ULUnbidden)
	}
}

// Grants buy a whole band with CCEs.
func TestModesTradeGrantsForFragments(t *testing.T) {
	run := func(mode string) *metrics.Summary {
		return simtest.Summary(t, "saturated", crowd("ues.busy.count=30", "ues.busy.ul={model: cbr, rate_mbps: 0.08, packet_size: 100}", "ul_harq.mode="+mode)...)
	}
	pinned, adaptive, always := run("non-adaptive"), run("adaptive"), run("always-grant")
	if pinned.ULPRBsFragmented == 0 || adaptive.ULPRBsFragmented != 0 || always.ULPRBsFragmented != 0 {
		t.Errorf("PRBs cut off: %d, %d and %d", pinned.ULPRBsFragmented, adaptive.ULPRBsFragmented, always.ULPRBsFragmented)
	}
	if pinned.ULAdaptive != 0 || adaptive.ULAdaptive == 0 || adaptive.ULNonAdaptive == 0 || always.ULNonAdaptive != 0 {
		t.Errorf("repeats on a grant: %d, %d and %d; on a NACK: %d, %d and %d",
			pinned.ULAdaptive, adaptive.ULAdaptive, always.ULAdaptive, pinned.ULNonAdaptive, adaptive.ULNonAdaptive, always.ULNonAdaptive)
	}
	fewer(t, "CCEs, non-adaptive against always-grant", pinned.CCEsUsed, always.CCEsUsed)
}

// Noise alone passes the energy threshold once in a hundred times, and the eNB then sends NACK, not a grant.
func TestEnergyDetectionFalseAlarms(t *testing.T) {
	r := simtest.Run(t, "saturated", uploaders(1, "duration=20s", "errors.pusch=auto", "errors.dci_miss=0.5", "trace=[ul]")...)
	granted, missed := map[int64]bool{}, []int64{}
	for _, row := range r.Table("trace_ul") {
		if at := row.Int("subframe"); row.Text("channel") == "grant" {
			granted[at] = true
			if row.Text("what") == "new" && row.Text("outcome") == "missed" && at < 19_990 {
				missed = append(missed, at)
			}
		}
	}
	fooled := slices.DeleteFunc(slices.Clone(missed), func(at int64) bool { return granted[at+8] })
	simtest.Binomial(t, "silences taken for a failed block", int64(len(fooled)), int64(len(missed)), 0.01)
}
