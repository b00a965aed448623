package study

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsim/internal/results/table"
)

func TestSweptKeysAreTypedColumns(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs+`
replications: 2
sweep:
  UES.a.Count: [3]
  errors: {pdsch: [1], pusch: [auto, 1%]}
  warmup: [1500 ms]
  harq_ack.spatial_bundling: [yes]
  ues.a.ul: [{model: ftp3, file_size: 1kB}]
  ues.a.dl.sdu_size: [1kB]
  name: [x]`, simulator())
	report, _ := sweep(t, f)
	all := rows(f, "summary.arrow")
	want := table.Object{
		{Name: "ues.a.count", Value: int64(3)}, {Name: "errors.pdsch", Value: 1.0}, {Name: "errors.pusch", Value: "0.01"},
		{Name: "warmup", Value: 1.5}, {Name: "harq_ack.spatial_bundling", Value: true},
		{Name: "ues.a.ul", Value: "{model: ftp3, file_size: 1kB}"}, {Name: "ues.a.dl.sdu_size", Value: int64(1000)},
		{Name: "replication", Value: int64(2)}, {Name: "run", Value: report.runs[3].id}, {Name: "name", Value: "x"}, {Name: "seed", Value: int64(2)},
	}
	if len(all) != 4 || !reflect.DeepEqual(all[3][:len(want)], want) {
		t.Errorf("got %v", all)
	}
	if got := column(all, "seed"); fmt.Sprint(got) != "[1 2 1 2]" {
		t.Errorf("seeds %v", got)
	}
	var streamed []table.Object
	err := report.Rows(func(row table.Object) error {
		streamed = append(streamed, slices.DeleteFunc(row, func(c table.Cell) bool { return c.Name == "warnings" }))
		return nil
	})
	if err != nil || !reflect.DeepEqual(streamed, all) {
		t.Errorf("the rows for JSON are %v (%v)", streamed, err)
	}
}

func TestRunsMayDifferInLabelsAndTables(t *testing.T) {
	text := `
replications: 1
variants:
  first: {ues: {a: {count: 1}, b: {count: 1}}}
  second: {ues: {c: {count: 1}, a: {count: 2}}, trace: [dl]}`
	f := prepare(t, t.TempDir(), text, simulator())
	sweep(t, f)
	ues := rows(f, "ues.arrow")
	if got := fmt.Sprint(column(ues, "variant"), column(ues, "group")); got != "[first first second second second] [a b c a a]" {
		t.Errorf("got %s", got)
	}
	if got := fmt.Sprint(column(rows(f, "trace_dl.arrow"), "variant")); got != "[second second second]" {
		t.Errorf("got %s", got)
	}
	sweep(t, prepare(t, f.Dir, strings.Replace(text, ", trace: [dl]", "", 1), simulator()))
	if _, err := os.Stat(filepath.Join(f.Dir, "trace_dl.arrow")); err == nil {
		t.Error("a stale merged table stayed")
	}
}

func TestDamagedRunIsNamedLeftOutAndRepeated(t *testing.T) {
	text := twoUEs + "replications: 3\nsweep: {scheduler: [pf, rr]}\nbaseline: pf"
	sound := prepare(t, t.TempDir(), text, simulator())
	sweep(t, sound)
	for name, damage := range map[string]func(path string) error{
		"cut short": func(path string) error { return os.Truncate(path, 100) },
		"deleted":   os.Remove,
		"one bit": func(path string) error {
			data := must(os.ReadFile(path))
			data[len(data)/2] ^= 1
			return os.WriteFile(path, data, 0o666)
		},
	} {
		t.Run(name, func(t *testing.T) {
			f := prepare(t, t.TempDir(), text, simulator())
			first, _ := sweep(t, f)
			path := filepath.Join(f.runDir(first.runs[1]), "ues.arrow")
			must(0, damage(path))
			report := must(f.Merge(t.Context()))
			if report.Damaged != 1 || !strings.Contains(report.Err().Error(), path) {
				t.Errorf("got %v", report.Err())
			}
			all := rows(f, "summary.arrow")
			if got := fmt.Sprint(column(all, "replication"), column(all, "dl_flow_delay_mean_ms")[0]); got != "[1 3 1 2 3] <nil>" {
				t.Errorf("got %s", got)
			}
			// Pairing by position instead of replication would bring in the noise of 5.
			if d := report.comparisons["dl_throughput_mbps"][1].Difference; d.Pairs != 2 || math.Abs(d.Mean-1) > 0.3 {
				t.Errorf("got %+v", d)
			}
			if _, executed := sweep(t, f); executed != 1 {
				t.Errorf("executed %d", executed)
			}
			expectSameTables(t, sound, f)
		})
	}
}

func TestNothingIsWrittenWithoutRuns(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs, simulator())
	report := must(f.Merge(t.Context()))
	if entries := must(os.ReadDir(f.Dir)); report.Missing != 10 || len(entries) != 1 {
		t.Errorf("%d missing, with %v", report.Missing, entries)
	}
}

func TestDamagedPlanIsRefused(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs+"sweep: {ues.a.count: [1, 2]}", simulator())
	text := string(must(os.ReadFile(planPath(f.Dir))))
	for _, damaged := range []string{text[:200], "{}", strings.Replace(text, `"1",`, "", 1)} {
		must(0, os.WriteFile(planPath(f.Dir), []byte(damaged), 0o666))
		if _, err := Open(f.Dir, simulator()); err == nil || !strings.Contains(err.Error(), "damaged") {
			t.Errorf("got %v", err)
		}
	}
}

func TestComparison(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs+`
sweep: {scheduler: [pf, rr, max-rate], ues.a.count: [2, 3]}
baseline: {scheduler: pf}
metrics: [dl_throughput_mbps, pucch_collisions, dl_flow_delay_mean_ms]`, simulator())
	report, _ := sweep(t, f)
	all, _, err := table.Read[Comparison](filepath.Join(f.Dir, "comparison.arrow"))
	by := map[string][]Comparison{}
	for _, row := range must(all, err) {
		by[row.Metric] = append(by[row.Metric], row)
	}
	for i, want := range []Verdict{Baseline, Baseline, Higher, Higher, WithinNoise, WithinNoise} {
		if got := by["dl_throughput_mbps"][i]; got.Verdict != want {
			t.Errorf("point %d: %+v", i, got)
		}
	}
	// Unpaired, a gain of 1 would be lost in the noise of 5.
	if rr := by["dl_throughput_mbps"][3]; rr.High-rr.Low < 3 || rr.Difference.Low < 0.8 || rr.Difference.High > 1.2 {
		t.Errorf("got %+v", rr)
	}
	if rare := by["pucch_collisions"][2]; !rare.NeverSeen || math.Abs(rare.High-0.3689) > 1e-4 || rare.Verdict != Same {
		t.Errorf("got %+v", rare)
	}
	if size := by["dl_bytes_dropped"][2]; !size.NeverSeen || !math.IsNaN(size.High) {
		t.Errorf("got %+v", size)
	}
	if none := by["dl_flow_delay_mean_ms"][2]; none.Replications != 0 || none.NeverSeen || !math.IsNaN(none.Mean) || none.Verdict != 0 {
		t.Errorf("got %+v", none)
	}
	var out strings.Builder
	report.Print(&out)
	for _, want := range []string{", higher\n", "0.00 ± 0.38, within noise\n", "never seen: < 0.37"} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("no %q in\n%s", want, &out)
		}
	}
}

func TestDelayThatLeavesOutManyFilesDrawsAWarning(t *testing.T) {
	report, _ := sweep(t, prepare(t, t.TempDir(), `
set: {duration: 60s, ues: {a: {count: 1, dl: {model: ftp3, file_size: 100kB}}}}
replications: 2
sweep: {ues.a.dl.files_per_s: [2, 20]}`, simulator()))
	if len(report.Warnings) != 1 || !strings.HasPrefix(report.Warnings[0], "at ues.a.dl.files_per_s=20, dl_flow_delay_mean_ms leaves out") {
		t.Errorf("warnings %q", report.Warnings)
	}
}
