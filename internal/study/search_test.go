package study

import (
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"netsim/internal/results/table"
	"netsim/internal/study/stats"
)

// Files of 100 kB take 0.1 s alone, so their mean delay is 250 ms at 6 files a second.
const sharing = `
set: {duration: 600s, ues: {a: {count: 1, dl: {model: ftp3, file_size: 100kB}}}}
capacity: {load: ues.a.dl.files_per_s, from: 1, to: 12, metric: dl_flow_delay_mean_ms, at_most: 250}
`

func capacities(t *testing.T, text string) (*Folder, *Report, []CapacityRow) {
	f := prepare(t, t.TempDir(), text, simulator())
	report, _ := sweep(t, f)
	all, _, err := table.Read[CapacityRow](filepath.Join(f.Dir, "capacity.arrow"))
	return f, report, must(all, err)
}

func TestCapacityOfProcessorSharing(t *testing.T) {
	f, _, got := capacities(t, sharing+"sweep: {ues.a.dl.file_size: [100kB, 125kB]}\nbaseline: 100kB")
	for i, want := range []float64{6, 4} { // (1 - service / target) / service
		if c := got[i]; !(c.Low < want && want < c.High && c.High-c.Low < 0.3) {
			t.Errorf("want %g: %+v", want, c)
		}
	}
	if d := got[1].Difference; d.Verdict != Lower || math.Abs(d.Mean+2) > d.High-d.Low {
		t.Errorf("want -2: %+v", d)
	}
	runs := rows(f, "summary.arrow")
	if _, typed := runs[0].Get("ues.a.dl.files_per_s").(float64); !typed || len(runs) > f.Plan.MostRuns(10) {
		t.Errorf("%d runs, the first %v", len(runs), runs[0])
	}
}

func TestCapacityIntervalsCoverTheTruth(t *testing.T) {
	const studies, replications = 400, 5
	plan, _, err := parse(t.Context(), "study.yaml", []byte(sharing), nil, simulator())
	c := must(plan, err).Capacity
	var estimator stats.Estimator
	covered := 0.0
	for study := range studies {
		samples := make([]float64, replications)
		for r := range samples {
			samples[r] = c.search(func(load int) (table.Object, bool) {
				return table.JSON(shareProcessor(int64(study*replications+r), c.Load.number(load), 0.1, 300)), true
			}).load
		}
		if e := estimator.Mean(samples); e.Low <= 6 && 6 <= e.High {
			covered++
		}
	}
	t.Logf("%g of %d intervals cover the truth", covered, studies)
	if math.Abs(covered-0.95*studies) > 3*math.Sqrt(studies*0.95*0.05) {
		t.Error("that is not about 95%")
	}
}

func TestCapacityOutOfRangeIsABound(t *testing.T) {
	_, report, got := capacities(t, strings.Replace(sharing, "to: 12", "to: 7", 1)+`
replications: 3
sweep: {ues.a.dl.file_size: [100kB, 10kB, 300kB]}
baseline: 100kB`)
	want := "[{3 NaN 7 NaN 0 3 0} {3 NaN NaN 1 3 0 0}]"
	var seen []string
	for _, c := range got[1:] {
		seen = append(seen, fmt.Sprintf("{%v %v %v %v %v %v %v}", c.Replications, c.Capacity, c.Low, c.High, c.BelowRange, c.AboveRange, c.Pairs))
	}
	if fmt.Sprint(seen) != want || len(report.Warnings) != 2 {
		t.Errorf("got %v, with warnings %q", seen, report.Warnings)
	}
}

func TestUnfinishedFilesCountAgainstADelayTarget(t *testing.T) {
	// In 20 s no finished file can have taken 20 s, however far the link's 10 files a second are exceeded.
	text := strings.NewReplacer("600s", "20s", "to: 12", "to: 100", "250", "20000").Replace(sharing)
	if _, _, got := capacities(t, text); !(got[0].Capacity < 10) || got[0].ByUnfinished != 10 {
		t.Errorf("got %+v", got[0])
	}
}

func TestSearchInterpolates(t *testing.T) {
	c := &Capacity{Load: Axis{Labels: make([]string, 5), Numbers: []string{"10", "20", "30", "40", "50"}}}
	for target, want := range map[float64]float64{88: 12, 70: 30, 52.5: 47.5} {
		c.Target = Target{Metric: "m", Value: target}
		got := c.search(func(load int) (table.Object, bool) {
			return table.Object{{Name: "m", Value: 100 - c.Load.number(load)}}, true
		})
		if got.load != want || got.limit != byTarget {
			t.Errorf("at least %g: got %+v, want %g", target, got, want)
		}
	}
}
