package configs

import (
	"strings"
	"testing"
)

// Each case sets a key, once where it cannot apply and once where it can.
var warningCases = []struct{ set, idle, applies, reason string }{
	{"layout.downtilt_deg=6", "layout.antenna=2d", "", "antenna is 2d"},
	{"layout.site_distance_m=250", "ues.default.sinr_db=10", "", "fixed sinr_db"},
	{"radio.channel=etu", "ues={a: {sinr_db: 3}, b: {count: 0}}", "ues={a: {sinr_db: 3}, b: {}}", "fixed sinr_db"},
	{"radio.speed_kmh=30", "radio.channel=none", "", "radio.channel is none"},
	{"radio.bler_target=1%", "errors={pdsch: 0, pusch: 0}", "errors.pdsch=0", "both fixed"},
	{"pcell.special_subframe=4", "", "pcell.frame=tdd1", "FDD"},
	{"scells.bandwidth_mhz=10", "", "scells.count=1", "no SCells"},
	{"scells.deactivation_timer=40ms", "scells.count=1;ues.default.activated=1", "scells.count=1", "activated SCell"},
	{"errors.dci_miss_correlation=1", "errors.dci_miss=0", "errors.dci_miss=1%", "is 0"},
	{"harq_ack.codebook=fixed", "pcell.frame=tdd1;harq_ack.format=bundling", "pcell.frame=tdd1", "format is bundling"},
	{"harq_ack.codebook=fixed", "", "scells.count=1", "more than one assignment"},
	{"pucch.format3_resources=5", "pcell.frame=tdd0", "pcell.frame=tdd2", "more than one assignment"},
	{"harq_ack.drop_implausible_dai=true", "scells.count=1;harq_ack.codebook=fixed", "scells.count=1", "codebook is fixed"},
	{"harq_ack.drop_lone_nack=true", "pcell.frame=tdd2", "scells.count=1", "activated SCell"},
	{"harq_ack.spatial_bundling=true", "scells.count=1;radio.crs_ports=1", "scells.count=1", "two layers"},
	{"pucch.large_format=5", "scells.count=9", "scells.count=10", "22 bits"},
	{"pucch.large_resources=2", "scells.count=20;harq_ack.spatial_bundling=true", "scells.count=20", "22 bits"},
	{"pucch.large_resources=2", "scells.count=8", "scells.count=8;harq_ack.codebook=counter-g4", "22 bits"},
	{"pucch.large_resources=2", "pcell.frame=tdd2;scells.count=1", "pcell.frame=tdd2;scells.count=2", "22 bits"},
	{"pucch.format4_prbs=2", "scells.count=15;pucch.large_format=5", "scells.count=15", "large_format is 5"},
	{"pucch.channel_selection_resources=8", "scells.count=1", "scells.count=1;harq_ack.format=channel-selection", "not channel-selection"},
	{"pucch.channel_selection_resources=8", "pcell.frame=tdd1;harq_ack.format=channel-selection", "scells.count=1;harq_ack.format=channel-selection", "activated SCell"},
	{
		"harq_ack.unequal_windows=reorder", "pcell.frame=tdd1;scells.count=1;harq_ack.format=channel-selection",
		"pcell.frame=tdd1;scells={count: 1, frame: tdd2};harq_ack.format=channel-selection", "different TDD frames",
	},
	{"csi.prbs=4", "csi.period=off", "csi.period=10ms", "is off"},
	{"csi.aperiodic_period=40ms", "csi.aperiodic=false", "", "is false"},
	{"harq_ack.dtx_mimo=b", "csi.period=off", "", "is off"},
	{"harq_ack.dtx_simo=a", "", "radio.crs_ports=1", "one HARQ-ACK bit"},
	{"harq_ack.dtx_simo=a", "radio.crs_ports=1;pcell.frame=tdd1;harq_ack.format=bundling", "radio.crs_ports=1;pcell.frame=tdd1", "one HARQ-ACK bit"},
	{"harq_ack.dtx_mimo=b", "ues.default.layers=1", "ues.default.layers=1;pcell.frame=tdd1;harq_ack.format=bundling", "two HARQ-ACK bits"},
	{"layout.neighbour_load=0.5", "layout.sites=7", "", "every cell is simulated"},
	{"layout.neighbours=fixed", "layout.sites=7", "", "every cell is simulated"},
	{"layout.neighbour_load=0.5", "layout.neighbours=matched", "layout.neighbours=fixed", "is matched"},
	{"pdcch.adapt_to_dtx=false", "errors.dci_miss=1%", "", "dci_miss is fixed"},
	{"ul_harq.phich_detection=three-state", "errors={phich_nack_to_ack: 0, phich_ack_to_nack: 1%}", "errors.phich_nack_to_ack=0", "PHICH error rates"},
	{"pucch.format3_resources=5", "scells.count=15;harq_ack.codebook=fixed;harq_ack.limit_by_coverage=false", "scells.count=15", "on format 3"},
	{"ues.default.dl.pareto_shape=2", "ues.default.dl.model=on-off", "ues.default.dl={model: on-off, distribution: pareto}", "distribution is exponential"},
	{"dl_harq.repeat_rv_on_dtx=false", "dl_harq.max_transmissions=1", "", "is 1"},
	{"ul_harq.phich_with_grant=dtx", "ul_harq.mode=non-adaptive", "", "non-adaptive"},
	{"ul_harq.local_nack=false", "rlc.mode=um", "", "is um"},
	{"rlc.poll_pdu=4", "rlc.mode=um", "", "is um"},
	{"ues.default.dl.file_size=1kB", "", "ues.default.dl.model=ftp3", "model full-buffer does not use it"},
	{"ues.default.ul.sdu_size=100", "", "ues.default.ul.model=full-buffer", "model none does not use it"},
}

func TestKeysThatCannotApplyDrawAWarning(t *testing.T) {
	var given []string
	for _, c := range warningCases {
		warnings := func(sets string) []string {
			return parse(t, "", strings.FieldsFunc(sets+";"+c.set, func(r rune) bool { return r == ';' })...).Warnings()
		}
		key, _, _ := strings.Cut(c.set, "=")
		got := warnings(c.idle)
		if len(got) != 1 || !strings.HasPrefix(got[0], key+": ") || !strings.Contains(got[0], c.reason) {
			t.Errorf("%s with %s: got %q, want %q", c.set, c.idle, got, c.reason)
		}
		if got := warnings(c.applies); got != nil {
			t.Errorf("%s with %s: got %q", c.set, c.applies, got)
		}
		given = append(given, got...)
	}
	for _, r := range parse(t, "pcell: {frame: tdd1}\nharq_ack: {format: bundling}").rules() {
		if !strings.Contains(strings.Join(given, "\n"), r.reason) {
			t.Errorf("no case for the rule %q", r.reason)
		}
		for key := range strings.FieldsSeq(r.keys) {
			if declared().Lookup(strings.TrimSuffix(key, ".")) == nil {
				t.Errorf("the rule %q names %s, which is not a key", r.reason, key)
			}
		}
	}
}

func TestAMistypedGroupDrawsAWarning(t *testing.T) {
	const text = "ues: {heavy: {dl: {model: full-buffer}}}"
	if got := parse(t, text, "ues.hevy.count=8").Warnings(); len(got) != 1 || !strings.Contains(got[0], "did you mean heavy?") {
		t.Errorf("got %q", got)
	}
	if got := parse(t, text, "ues.idle.count=8").Warnings(); got != nil {
		t.Errorf("got %q", got)
	}
}

func TestPitfallsDrawAWarning(t *testing.T) {
	for text, want := range map[string]string{
		"rlc: {t_poll_retransmit: 50ms}":                   "rlc.t_poll_retransmit: 50ms is not above rlc.t_status_prohibit, 50ms",
		"rlc: {t_poll_retransmit: 51ms}":                   "",
		"rlc: {mode: um, t_status_prohibit: 1s}":           "rlc.t_status_prohibit: 1s has no effect",
		"rlc: {mode: um}\nues: {a: {ul: {model: ftp2}}}":   "ues.a.ul.model: ftp2 waits for the end of each file",
		"rlc: {mode: um}\nues: {a: {ul: {model: ftp3}}}":   "",
		"errors: {dci_miss: 10%}\nscells: {count: 1}":      "",
		"layout: {site_distance_m: 1732}":                  "layout.site_distance_m: at 1732 m most UEs lie beyond",
		"layout: {site_distance_m: 1732, downtilt_deg: 6}": "",
	} {
		wantWarning(t, parse(t, text), want)
	}
}

// wantWarning expects just one warning, or none if want is empty.
func wantWarning(t *testing.T, s *Scenario, want string) {
	t.Helper()
	if got := s.Warnings(); len(got) != min(1, len(want)) || !strings.Contains(strings.Join(got, ""), want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
