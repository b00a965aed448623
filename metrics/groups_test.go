package metrics_test

import (
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"netsim/internal/simtest"
)

const voiceAndData = "ues={data: {count: 4, dl: {model: ftp3, file_size: 50kB, files_per_s: 2}}, idle: {count: 1}, " +
	"voice: {count: 12, carriers: 1, dl: {model: voip}, ul: {model: voip}}}"

func TestVoiceAndFilesAreNotPooled(t *testing.T) {
	s := simtest.Summary(t, "default", "duration=2s", "warmup=100ms", voiceAndData)
	var out strings.Builder
	s.Print(&out)
	_, data, _ := strings.Cut(out.String(), `Group "data", 4 UEs`)
	data, voice, _ := strings.Cut(data, `Group "voice", 12 UEs`)
	if !strings.Contains(data, "UPT") || strings.Contains(data, "outage") || !strings.Contains(voice, "outage") ||
		strings.Contains(voice, "UPT") || strings.Contains(out.String(), "idle") {
		t.Errorf("got\n%s", &out)
	}
	// The voice packets alone are enough for the cell's total.
	warned := subjects(s)
	if !slices.Contains(warned, "too few downlink samples in a group") || slices.Contains(warned, "too few downlink samples") {
		t.Errorf("got %q", s.Warnings())
	}
}

func TestAGroupsOverloadIsNotHiddenByAnother(t *testing.T) {
	s := simtest.Summary(t, "default", "duration=3s", "warmup=0ms", "scells.count=0", voiceAndData, "ues.data.dl.file_size=100MB", "ues.data.dl.files_per_s=1")
	if !slices.Contains(subjects(s), "downlink overload of a group, or too short a run") {
		t.Errorf("got %q", s.Warnings())
	}
}

func TestThePCellsControlLoadIsShown(t *testing.T) {
	r := simtest.Run(t, "default", "duration=500ms", "warmup=100ms", voiceAndData, "ues.data.count=0")
	pcell := r.Table("carriers")[0].Float("pdcch_cce_utilisation")
	simtest.Near(t, "the PCell's CCEs", r.PCellCCEUtilisation, pcell, 1e-12)
	var out strings.Builder
	r.Print(&out)
	if pcell < 2*r.CCEUtilisation || !regexp.MustCompile(`busiest carrier, % +[\d.]+ \(PCell\)`).MatchString(out.String()) {
		t.Errorf("the PCell has %g and all carriers %g:\n%s", pcell, r.CCEUtilisation, &out)
	}
}

func TestBLERIsThatOfTheInjectedErrors(t *testing.T) {
	s := simtest.Summary(t, "default", "duration=4s", "warmup=100ms", "scells.count=0",
		"ues={a: {count: 1, layers: 1, sinr_db: 20, dl: {model: full-buffer}, ul: {model: full-buffer}}}",
		"errors={dci_miss: 0, false_grant: 0, pucch: 0, phich_nack_to_ack: 0, phich_ack_to_nack: 0, pdsch: 0.2, pusch: 0.05}")
	fourSigma := func(p float64, n int64) float64 { return 4 * math.Sqrt(p*(1-p)/float64(n)) }
	simtest.Near(t, "downlink BLER", s.DL.BLER, 0.2, fourSigma(0.2, s.DL.Counts.TransportBlocks))
	simtest.Near(t, "uplink BLER", s.UL.BLER, 0.05, fourSigma(0.05, s.UL.Counts.TransportBlocks))
}

// With no control errors every report is awaited, and the summary counts them by another path.
func TestTheTraceOfReportsAgreesWithTheSummary(t *testing.T) {
	for _, frame := range []string{"fdd", "tdd1"} {
		r := simtest.Run(t, "default", "duration=1s", "warmup=100ms", "scells.count=1", "pcell.frame="+frame, voiceAndData, "trace=[all]",
			"errors={dci_miss: 0, false_grant: 0, phich_nack_to_ack: 0, phich_ack_to_nack: 0}")
		type sent struct{ subframe, ue int64 }
		withACK, received := map[sent]bool{}, map[sent]bool{}
		for _, row := range r.Table("trace_harq_ack") {
			withACK[sent{row.Int("subframe"), row.Int("ue")}] = row.Int("sent_bits") > 0
		}
		all, alone := map[string]int64{}, map[string]int64{}
		for _, row := range r.Table("trace_reports") {
			kind, at := row.Text("report"), sent{row.Int("subframe"), row.Int("ue")}
			all[kind]++
			if row.Text("channel") == "pucch" && !withACK[at] {
				alone[kind]++
			}
			if strings.HasSuffix(kind, "csi") && row.Text("outcome") == "decoded" {
				received[at] = true
			}
		}
		if alone["sr"] != r.PUCCHFormat1 || alone["periodic-csi"] != r.PUCCHFormat2 || int64(len(received)) != r.CQIReports-r.CQILost-r.CQIErrors {
			t.Errorf("%s: %v alone and %d received; the summary has %d SRs, %d CSI reports and %d received",
				frame, alone, len(received), r.PUCCHFormat1, r.PUCCHFormat2, r.CQIReports-r.CQILost-r.CQIErrors)
		}
		if len(all) != 5 || all["sr"] == alone["sr"] {
			t.Errorf("%s: some kind of report is missing from %v", frame, all)
		}
	}
}
