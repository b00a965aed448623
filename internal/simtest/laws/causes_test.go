package laws

import (
	"maps"
	"slices"
	"testing"

	"netsim/internal/simtest"
)

func checkCausesSum(t *testing.T, r *simtest.Result) {
	t.Helper()
	sums := map[[2]string]int64{}
	for _, row := range r.Table("causes") {
		sums[[2]string{row.Text("direction"), row.Text("layer")}] += row.Int("count")
	}
	totals := map[[2]string]int64{
		{"dl", "harq"}: r.DL.Counts.HARQRetransmissions, {"dl", "rlc"}: r.DL.Counts.RLCRetransmissions, {"dl", "dropped-bytes"}: r.DL.Bytes.Dropped,
		{"ul", "harq"}: r.UL.Counts.HARQRetransmissions, {"ul", "rlc"}: r.UL.Counts.RLCRetransmissions, {"ul", "dropped-bytes"}: r.UL.Bytes.Dropped,
		{"ul", "unused-pusch"}: r.ULUnused,
	}
	if !maps.Equal(sums, totals) {
		t.Errorf("causes sum to %v, the totals are %v", sums, totals)
	}
}

func TestFaultsAriseByThemselves(t *testing.T) {
	for _, preset := range []string{"eca-32", "tdd-ca"} {
		t.Run(preset, func(t *testing.T) {
			// Assignments are missed under full control regions. Those of matched neighbours are nearly empty here.
			r := simtest.Run(t, preset, "layout.neighbours=fixed")
			dl, ul := r.Causes("dl", "harq"), r.Causes("ul", "harq")
			counts := map[string]int64{
				"false assignments": r.DL.Counts.FalseGrants, "false UL grants": r.UL.Counts.FalseGrants,
				"PUCCH collisions": r.PUCCHCollisions, "missed assignments": r.DL.Counts.DCIsMissed,
				"adaptive UL repeats": r.ULAdaptive, "non-adaptive UL repeats": r.ULNonAdaptive,
				"RLC retransmissions": r.DL.Counts.RLCRetransmissions + r.UL.Counts.RLCRetransmissions,
				"DL repeats for data": dl["data-channel"], "DL repeats for missed grants": dl["missed-grant"],
				"DL repeats for false grants": dl["false-grant"], "DL repeats for collisions": dl["pucch-collision"],
				"UL repeats for data": ul["data-channel"], "UL repeats for false grants": ul["false-grant"],
			}
			t.Log(counts)
			for what, count := range counts {
				if count == 0 {
					t.Errorf("no %s", what)
				}
			}
			checkCausesSum(t, r)
			if stalls := r.DL.Counts.RLCWindowStalls; stalls > 0 {
				t.Errorf("the RLC window stalled %d times, and would pass for an effect of the PUCCH", stalls)
			}
		})
	}
}

// With one fault switched on, no downlink repeat may be put down to a fault that it cannot bring about.
func TestEachFaultGetsItsOwnCause(t *testing.T) {
	for _, c := range []struct {
		sets         []string
		harq, losses []string // all the causes of HARQ repeats, and of RLC's but for its timer
	}{
		{nil, nil, nil},
		{[]string{"errors.pdsch=0.4"}, []string{"data-channel"}, []string{"data-channel"}},
		{[]string{"errors.pucch=0.3"}, []string{"pucch-noise"}, nil},
		{[]string{"errors.dci_miss=0.4", "scells.count=0"}, []string{"missed-grant"}, []string{"missed-grant"}},
		{[]string{"errors.pdsch=0.4", "harq_ack.spatial_bundling=true"}, []string{"bundling", "data-channel"}, []string{"data-channel"}},
		{
			[]string{"errors.dci_miss=0.3", "harq_ack.codebook=counter", "scells.count=11"},
			[]string{"codebook-size", "missed-grant"}, []string{"missed-grant"},
		},
		{
			[]string{"errors.dci_miss=0.2", "harq_ack.codebook=total-last4", "scells.count=3"},
			[]string{"codebook-order", "codebook-size", "missed-grant"}, []string{"codebook-order", "missed-grant"},
		},
	} {
		r := simtest.Run(t, "saturated", slices.Concat(simtest.Perfect("duration=2s", "scells.count=4", "csi.aperiodic=false",
			"ues={one: {sinr_db: 25, dl: {model: full-buffer}}}"), c.sets)...)
		harq, losses := r.Causes("dl", "harq"), r.Causes("dl", "rlc")
		delete(losses, "spurious-rlc-timer")
		if !slices.Equal(slices.Sorted(maps.Keys(harq)), c.harq) || !slices.Equal(slices.Sorted(maps.Keys(losses)), c.losses) {
			t.Errorf("%v: HARQ has causes %v and RLC %v, want %v and %v", c.sets, harq, losses, c.harq, c.losses)
		}
		checkCausesSum(t, r)
	}
}

// False grants do their harm in many ways, but never as noise, as a miss or as bundling.
func TestFalseGrantsAreNotTakenForOtherFaults(t *testing.T) {
	for _, sets := range [][]string{{"scells.count=0"}, {"scells.count=4"}, {"scells.count=15"}, {"scells.count=4", "harq_ack.codebook=fixed"}, {"scells.count=1", "pcell.frame=tdd2"}} {
		r := simtest.Run(t, "saturated", slices.Concat(simtest.Perfect("duration=2s", "errors.false_grant=3e-4",
			"ues={busy: {count: 3, sinr_db: 25, dl: {model: full-buffer}}, idle: {count: 10, sinr_db: 25}}"), sets)...)
		for _, layer := range []string{"harq", "rlc"} {
			causes := r.Causes("dl", layer)
			if layer == "harq" && causes["false-grant"] == 0 || causes["data-channel"]+causes["missed-grant"]+causes["pucch-noise"]+causes["bundling"] > 0 {
				t.Errorf("%v: %s has causes %v", sets, layer, causes)
			}
		}
	}
}

func TestAnImpatientRLCIsBlamed(t *testing.T) {
	r := simtest.Run(t, "saturated", simtest.Perfect("duration=2s", "errors.pdsch=0.05", "dl_harq.max_transmissions=8",
		"rlc={t_reordering: 0ms, t_status_prohibit: 0ms}", "pucch.sr_period=1ms", "ues={one: {sinr_db: 25, dl: {model: full-buffer}}}")...)
	if causes := r.Causes("dl", "rlc"); r.DL.Counts.BlocksLost > 0 || len(causes) != 1 || causes["spurious-rlc-timer"] == 0 {
		t.Errorf("HARQ lost %d blocks, and RLC repeated PDUs for %v", r.DL.Counts.BlocksLost, causes)
	}
}

func TestDroppedBytesHaveTheirCause(t *testing.T) {
	for cause, sets := range map[string][]string{
		"full-queue":   {"ues.one.dl={model: cbr, rate_mbps: 300, queue_limit: 100kB}"},
		"data-channel": {"errors.pdsch=0.5"},
		"missed-grant": {"errors.dci_miss=0.5"},
	} {
		r := simtest.Run(t, "saturated", slices.Concat(simtest.Perfect("duration=1s", "rlc.mode=um",
			"ues={one: {sinr_db: 25, dl: {model: full-buffer}}}"), sets)...)
		if causes := r.Causes("dl", "dropped-bytes"); causes[cause] == 0 || causes[cause] != r.DL.Bytes.Dropped {
			t.Errorf("%v: %d bytes were dropped, for %v", sets, r.DL.Bytes.Dropped, causes)
		}
	}
}
