package falsegrants

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"testing"

	"netsim/internal/air"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/tbs"
	"netsim/internal/simtest"
)

const (
	loneNACK    = "harq_ack.drop_lone_nack=true"
	implausible = "harq_ack.drop_implausible_dai=true"
)

// story is a short run in which nothing goes wrong but what a script says.
type story []string

func newStory(sets ...string) story {
	return slices.Concat(simtest.Perfect("duration=300ms", "warmup=0ms", "trace=[all]", "rlc.mode=um", "csi.aperiodic=false"), sets)
}

func (s story) tell(t *testing.T, script *air.Script, sets ...string) *simtest.Result {
	t.Helper()
	return simtest.Tell(t, script, "saturated", slices.Concat(s, sets)...)
}

// invent scripts one false assignment.
func invent(subframe int64, ue, carrier int, dai, ari int64) *air.Script {
	return &air.Script{
		Steps:      []air.Step{{Subframe: subframe, UE: ue, Carrier: carrier, Fault: air.FalseAssignment}},
		Assignment: func(a *air.Assignment) { a.DAI, a.ARI = uint8(dai), uint8(ari) },
	}
}

// rel13 is the DAI field of a DCI with so many before it, out of a total.
func rel13(before, total int64) int64 { return before%4 + 4*((total-1)%4) }

// answer returns the feedback for what a UE was sent in a subframe.
func answer(t *testing.T, r *simtest.Result, ue, subframe int64) simtest.Row {
	t.Helper()
	for _, row := range r.Table("trace_harq_ack") {
		if row.Int("ue") == ue && row.Int("subframe") == subframe+4 {
			return row
		}
	}
	t.Fatalf("UE %d has no feedback for subframe %d", ue, subframe)
	return nil
}

// lastDCI returns the last assignment of the first subframe from 100 on that suits.
func lastDCI(t *testing.T, r *simtest.Result, suits func(last simtest.Row, dcis int64) bool) simtest.Row {
	t.Helper()
	last := map[int64]simtest.Row{}
	for _, row := range r.Table("trace_dl") {
		if at := row.Int("subframe"); last[at] == nil || row.Int("carrier") > last[at].Int("carrier") {
			last[at] = row
		}
	}
	for _, at := range slices.Sorted(maps.Keys(last)) {
		if at >= 100 && suits(last[at], answer(t, r, 0, at).Int("expected_dcis")) {
			return last[at]
		}
	}
	t.Fatal("no subframe suits the story")
	return nil
}

func wantRepeats(t *testing.T, r *simtest.Result, want map[string]int64) {
	t.Helper()
	if got := r.Causes("dl", "harq"); !maps.Equal(got, want) {
		t.Errorf("repeats by cause: %v, want %v", got, want)
	}
}

// Both UEs have the same four format 3 resources, so one value of the ARI points to the busy UE's.
func TestAFalseGrantCollidesWithABusyUEsACK(t *testing.T) {
	const at = 102
	s := newStory("scells.count=4", "pucch.format3_resources=4",
		"ues={busy: {sinr_db: 20, dl: {model: full-buffer}}, idle: {sinr_db: 50}}")
	var hits []int64
	for ari := range int64(4) {
		r := s.tell(t, invent(at, 1, 1, rel13(0, 1), ari))
		if r.HARQACKSpurious != 1 {
			t.Fatalf("%d spurious NACKs", r.HARQACKSpurious)
		}
		if answer(t, r, 1, at).Int("sent_resource") != answer(t, r, 0, at).Int("sent_resource") {
			wantRepeats(t, r, nil)
			continue
		}
		hits = append(hits, ari)
		wantRepeats(t, r, map[string]int64{"pucch-collision": r.ACKsLost})
		if r.PUCCHCollisions != 1 || r.DL.Counts.NeedlessRetransmissions != r.ACKsLost {
			t.Errorf("%d collisions and %d needless repeats", r.PUCCHCollisions, r.DL.Counts.NeedlessRetransmissions)
		}
	}
	if len(hits) != 1 {
		t.Fatalf("ARIs %v collide", hits)
	}

	// A DCI on carrier 1 can be the second, but not the fourth.
	for _, c := range []struct {
		rule       string
		dai        int64
		collisions int64
	}{{loneNACK, rel13(0, 1), 0}, {implausible, rel13(3, 4), 0}, {implausible, rel13(1, 4), 1}} {
		r := s.tell(t, invent(at, 1, 1, c.dai, hits[0]), c.rule)
		if r.PUCCHCollisions != c.collisions || r.HARQACKDropped != 1-c.collisions || min(r.ACKsLost, 1) != c.collisions ||
			r.RealLostToLoneNACK+r.RealLostToImplausible > 0 {
			t.Errorf("%s, DAI %d: %d collisions, %d withheld, %d ACKs lost", c.rule, c.dai, r.PUCCHCollisions, r.HARQACKDropped, r.ACKsLost)
		}
	}
}

// The false DCI repeats the last real one's counter, which the UE takes for a wrap: four more places.
func TestAFalseGrantChangesACodebooksSizeAndFormat(t *testing.T) {
	const carriers = 16
	s := newStory("scells={count: 15, bandwidth_mhz: 5}", "ues={one: {sinr_db: 40, dl: {model: cbr, rate_mbps: 360}}}")
	clean := s.tell(t, nil)
	last := lastDCI(t, clean, func(last simtest.Row, dcis int64) bool {
		return dcis >= 8 && dcis <= 10 && last.Int("carrier") < carriers-1
	})
	at := last.Int("subframe")
	before := answer(t, clean, 0, at)

	r := s.tell(t, invent(at, 0, carriers-1, last.Int("dai"), last.Int("ari")))
	got := answer(t, r, 0, at)
	if got.Int("sent_bits") != before.Int("sent_bits")+2*4 || got.Text("expected_format") != "3" || got.Text("sent_format") != "4" || r.CodebookSizeErrors != 1 {
		t.Errorf("the feedback is %v, and was %v", got, before)
	}
	wantRepeats(t, r, map[string]int64{"codebook-size": before.Int("acks")})
}

// onBothChannels tells a story with its feedback on the PUCCH, and on the PUSCH.
func onBothChannels(t *testing.T, tell func(t *testing.T, s story, format string)) {
	for format, uplink := range map[string]string{"3": "none", "pusch": "full-buffer"} {
		t.Run(format, func(t *testing.T) {
			// Each packet fills the PCell and spills onto one SCell.
			tell(t, newStory("pcell.bandwidth_mhz=5", "scells.count=4", fmt.Sprintf(
				"ues={one: {sinr_db: 40, layers: 1, dl: {model: cbr, packet_size: 3000, rate_mbps: 0.5}, ul: {model: %s}}}", uplink)), format)
		})
	}
}

func spillsBelowTheLastCarrier(last simtest.Row, dcis int64) bool {
	return dcis == 2 && last.Int("carrier") < 4
}

func TestBothRulesSilenceAFalseGrant(t *testing.T) {
	onBothChannels(t, func(t *testing.T, s story, format string) {
		quiet := lastDCI(t, s.tell(t, nil), spillsBelowTheLastCarrier).Int("subframe") + 2
		script := invent(quiet, 0, 1, rel13(3, 4), 0)
		if got := answer(t, s.tell(t, script), 0, quiet); got.Text("sent_format") != format {
			t.Errorf("with no rule the feedback is %v", got)
		}
		for _, rule := range []string{loneNACK, implausible} {
			if r := s.tell(t, script, rule); r.HARQACKSpurious != 0 || r.HARQACKDropped != 1 {
				t.Errorf("%s: %d sent and %d withheld", rule, r.HARQACKSpurious, r.HARQACKDropped)
			}
		}
	})
}

// An SCell's repeat is alone in its subframe. Its NACK passes for DTX, so the next brings no new parity.
func TestDropLoneNACKWithholdsARealNACK(t *testing.T) {
	onBothChannels(t, func(t *testing.T, s story, format string) {
		last := lastDCI(t, s.tell(t, nil), spillsBelowTheLastCarrier)
		at, carrier := last.Int("subframe"), int(last.Int("carrier"))
		script := &air.Script{Steps: []air.Step{
			{Subframe: at, Carrier: carrier, Fault: air.FailPDSCH}, {Subframe: at + 8, Carrier: carrier, Fault: air.FailPDSCH},
		}}
		versions := func(r *simtest.Result) (rvs []int64) {
			for _, row := range r.Table("trace_dl") {
				if row.Bool("retransmission") {
					rvs = append(rvs, row.Int("rv"))
				}
			}
			return rvs
		}
		plain, guarded := s.tell(t, script), s.tell(t, script, loneNACK)
		if got := answer(t, plain, 0, at+8); got.Text("sent_format") != format || !slices.Equal(versions(plain), []int64{2, 3}) {
			t.Errorf("with no rule the feedback is %v, and the repeats have versions %v", got, versions(plain))
		}
		if guarded.RealLostToLoneNACK != 1 || !slices.Equal(versions(guarded), []int64{2, 2}) {
			t.Errorf("%d real NACKs were withheld, and the repeats have versions %v", guarded.RealLostToLoneNACK, versions(guarded))
		}
	})
}

// The false DCI makes two places eight. Up to 11 bits the code is nested, so the real ACKs would have arrived.
func TestDropImplausibleDAIWithholdsRealACKs(t *testing.T) {
	onBothChannels(t, func(t *testing.T, s story, format string) {
		last := lastDCI(t, s.tell(t, nil), spillsBelowTheLastCarrier)
		at := last.Int("subframe")
		script := invent(at, 0, 4, rel13(4, 8), last.Int("ari"))
		plain, guarded := s.tell(t, script), s.tell(t, script, implausible)
		if got := answer(t, plain, 0, at); got.Text("sent_format") != format || got.Int("sent_bits") != 8 {
			t.Errorf("with no rule the feedback is %v", got)
		}
		if format != "pusch" { // there the code for one or two bits is another
			wantRepeats(t, plain, nil)
		}
		wantRepeats(t, guarded, map[string]int64{"withheld-feedback": 2})
		if guarded.RealLostToImplausible != 1 {
			t.Errorf("%d real occasions were withheld", guarded.RealLostToImplausible)
		}
	})
}

// 36.321 5.3.2.2: a false DCI may leave the NDI that the next real block has. Only one that also has its size is
// combined with it, and only while the UE keeps its soft bits.
func TestAFalseGrantSpoilsOnlyABlockOfItsOwnSize(t *testing.T) {
	s := newStory("duration=1500ms", "errors.pdsch=auto", "ues={a: {layers: 1, sinr_db: 30, dl: {model: cbr, packet_size: 125, rate_mbps: 0.002}}}")
	next := s.tell(t, nil).Table("trace_dl")[2]
	for name, c := range map[string]struct {
		before    int64
		extraBits int
		pdsch     string
		spoils    bool
	}{
		"same size":        {harq.SoftBitsLifetime, 0, "auto", true},
		"another size":     {20, 8, "auto", false},
		"expired":          {harq.SoftBitsLifetime + 1, 0, "auto", false},
		"fixed error rate": {20, 0, "0", false},
	} {
		t.Run(name, func(t *testing.T) {
			r := s.tell(t, &air.Script{
				Steps: []air.Step{{Subframe: next.Int("subframe") - c.before, Fault: air.FalseAssignment}},
				Assignment: func(a *air.Assignment) {
					a.Process = uint8(next.Int("process"))
					a.PRBs = int(next.Int("prbs"))
					a.Codewords[0].MCS = tbs.PDSCHMCS(tbs.MaxMCS, a.PRBs)
					a.Codewords[0].TBS = int(next.Int("bits")) + c.extraBits
					a.Codewords[0].NDI = true // it toggles with each block, so the third has it set
				},
			}, "errors.pdsch="+c.pdsch)
			causes := r.Causes("dl", "harq")
			if causes["false-grant"] > 0 != c.spoils || causes["data-channel"] > 0 {
				t.Errorf("retransmissions by cause: %v", causes)
			}
			if r.DL.Counts.BlocksLost > 0 {
				t.Error("the retransmissions did not outweigh the noise")
			}
		})
	}
}

// Each of an idle UE's processes gets a false DCI every 16 s. A block meets its noise only if it came within the
// lifetime of soft bits, and has the block's NDI and size. On any number of PRBs at most two MCSs have that size.
func TestFalseGrantsDoNotPileUp(t *testing.T) {
	run := func(falseGrant string) *simtest.Result {
		return simtest.Run(t, "eca-32", "ues.heavy.count=0", "ues.light.sinr_db=15", "warmup=30s", "duration=10s", "trace=[dl]",
			"errors.false_grant="+falseGrant)
	}
	with, without := run("auto"), run("0").DL.FlowDelayP95MS
	simtest.Near(t, "95% file delay in ms", with.DL.FlowDelayP95MS, without, without/4)

	spoiled := 0.0
	for _, row := range with.Table("trace_dl") {
		if row.Text("outcome") == "mixed" && !row.Bool("retransmission") {
			spoiled++
		}
	}
	const blindDecodes, processes = 32, 8
	const chance = harq.SoftBitsLifetime * blindDecodes / 65536.0 / processes / 2 * 2 / (tbs.MaxMCS + 1)
	if most := chance * float64(with.DL.Counts.TransportBlocks); spoiled > most+simtest.Sigmas*math.Sqrt(most) {
		t.Errorf("%g blocks failed for a false DCI's noise, where a mean of %.1f at most is expected", spoiled, most)
	}
}
