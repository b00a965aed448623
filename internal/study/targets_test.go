package study

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"netsim/configs"
	"netsim/internal/results/table"
)

type groupRow struct {
	Group      string  `col:"group" label:"true"`
	Bearer     string  `col:"bearer" label:"true"`
	Throughput float64 `col:"dl_throughput_mbps"`
	Outage     float64 `col:"dl_voip_outage"`
}

type loadedSummary struct {
	Used float64 `col:"dl_prb_utilisation"`
}

// linearCell is a simulator with closed forms. With n UEs in all, each group gets 100 - n Mbit/s and
// has an outage of n / 1000. Each UE uses 1% of the PRBs, or 2% under round robin.
func linearCell() Simulator {
	run := func(_ context.Context, s *configs.Scenario, dir string) ([]string, error) {
		var n float64
		var names []string
		for _, g := range s.UEs {
			n += float64(g.Count)
			names = append(names, g.Name)
		}
		var groups []groupRow
		for _, name := range names {
			groups = append(groups, groupRow{Group: name, Throughput: 100 - n, Outage: n / 1000})
		}
		o := table.Options{Metadata: map[string]string{"netsim.scenario": string(s.YAML())}, Labels: map[string][]string{"group": names}}
		if err := table.Write(filepath.Join(dir, "groups.arrow"), o, groups); err != nil {
			return nil, err
		}
		used := n / 100
		if s.Scheduler == "rr" {
			used *= 2
		}
		return nil, table.Write(filepath.Join(dir, "summary.arrow"), o, []loadedSummary{{used}})
	}
	return Simulator{Run: run, Summary: table.Columns[loadedSummary](), Groups: table.Columns[groupRow](), ModelVersion: 1, FormatVersion: 1}
}

const twoGroups = "replications: 2\nset: {ues: {a: {count: 1}, 'b.c, d': {count: 0}}}\n"

func TestTheStricterTargetSetsTheCapacity(t *testing.T) {
	for rate, want := range map[float64]string{70.5: "29.5 b.c, d.dl_throughput_mbps", 20: "50 a.dl_voip_outage"} {
		f := prepare(t, t.TempDir(), twoGroups+fmt.Sprintf(`capacity:
  load: ues.a.count
  from: 1
  to: 99
  targets:
    - {metric: a.dl_voip_outage, at_most: 5%%}
    - {metric: 'b.c, d.dl_throughput_mbps', at_least: %g}`, rate), linearCell())
		sweep(t, f)
		row := rows(f, "capacity.arrow")[0]
		if got := fmt.Sprint(row.Get("capacity"), " ", row.Get("limited_by")); got != want || row.Get("limited_by_searches") != int64(2) {
			t.Errorf("got %v, want %s", row, want)
		}
		for _, trial := range must(f.Plan.Trials(f.Dir)) {
			if !slices.Equal(trial.Values, []float64{trial.Load / 1000, 100 - trial.Load}) {
				t.Errorf("the report would draw %+v", trial)
			}
		}
	}
}

// Noise makes the metrics rise here and there, and sends some searches out of range.
func TestTwoTargetsGiveTheSmallerOfTheirOwnCapacities(t *testing.T) {
	var load Axis
	for i := range 40 {
		load.Numbers = append(load.Numbers, fmt.Sprint(i))
	}
	load.Labels = load.Numbers
	random := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		runs := make([]table.Object, len(load.Labels))
		for i := range runs {
			runs[i] = table.Object{{Name: "a", Value: -float64(i) + 5*random.NormFloat64()}, {Name: "b", Value: float64(i) + 5*random.NormFloat64()}}
		}
		search := func(targets ...Target) crossing {
			c := &Capacity{Load: load, Targets: targets}
			return c.search(func(load int) (table.Object, bool) { return runs[load], true })
		}
		a, b := Target{"a", 5 - 50*random.Float64(), false}, Target{"b", 50*random.Float64() - 5, true}
		first, second, both := search(a), search(b), search(a, b)
		if both.load != min(first.load, second.load) || both != first && both != second {
			t.Fatalf("%+v and %+v give %+v", first, second, both)
		}
	}
}

func TestAGroupsMetricIsComparedAndReplicatedLikeAnyOther(t *testing.T) {
	f := prepare(t, t.TempDir(), twoGroups+`sweep: {ues.a.count: [10, 30]}
baseline: 10
metrics: ['b.c, d.DL_throughput_mbps']
precision: {metric: a.dl_voip_outage, relative: 1%}`, linearCell())
	report, executed := sweep(t, f)
	got := report.comparisons["b.c, d.dl_throughput_mbps"]
	if len(got) != 2 || got[0].Mean != 90 || got[1].Mean != 70 || got[1].Difference.Mean != -20 || executed != 4 {
		t.Errorf("got %+v from %d runs", got, executed)
	}
}

func TestRunsThatLackATargetsMetricGiveNoCapacity(t *testing.T) {
	earlier := simulator() // which writes no groups
	earlier.Groups = table.Columns[groupRow]()
	f := prepare(t, t.TempDir(), twoGroups+"capacity: {load: ues.a.count, from: 1, to: 9, metric: a.dl_voip_outage, at_most: 5%}", earlier)
	report, _ := sweep(t, f)
	if report.Finished != 0 || !strings.Contains(fmt.Sprint(report.Err()), "without a.dl_voip_outage") {
		t.Errorf("%d finished: %v", report.Finished, report.Err())
	}
}

const atShares = twoGroups + `sweep: {scheduler: [pf, rr]}
baseline: rr
utilisation: {load: ues.a.count, from: 1, to: 40, shares: [20%, 50.6%]}
`

func TestAllPointsRunAtTheBaselinesLoad(t *testing.T) {
	f := prepare(t, t.TempDir(), atShares, linearCell())
	report, executed := sweep(t, f)
	var got []string
	for _, row := range rows(f, "summary.arrow") {
		if row.Get("replication") == int64(2) {
			got = append(got, fmt.Sprint(row[:3], row.Get("dl_prb_utilisation")))
		}
	}
	want := []string{
		"[{utilisation 0.2} {scheduler pf} {ues.a.count 10}] 0.1", "[{utilisation 0.2} {scheduler rr} {ues.a.count 10}] 0.2",
		"[{utilisation 0.506} {scheduler pf} {ues.a.count 25}] 0.25", "[{utilisation 0.506} {scheduler rr} {ues.a.count 25}] 0.5",
	}
	if !slices.Equal(got, want) || report.Warnings != nil || executed > f.Plan.MostRuns(2) {
		t.Errorf("got %q from %d runs, with the warnings %q", got, executed, report.Warnings)
	}
	if load := report.comparisons[LoadMetric]; load[0].Mean != 10 || load[3].Mean != 25 {
		t.Errorf("the loads are %+v", load)
	}
	if d := report.comparisons["dl_prb_utilisation"][2].Difference; math.Abs(d.Mean+0.25) > 1e-12 {
		t.Errorf("the difference is %+v", d)
	}
}

func TestShardsDoNotRepeatEachOthersSearches(t *testing.T) {
	text := strings.Replace(atShares, "[pf, rr]", "[pf, rr], duration: [1s, 2s]", 1)
	whole := prepare(t, t.TempDir(), text, linearCell())
	_, want := sweep(t, whole)
	joined, total := prepare(t, t.TempDir(), text, linearCell()), 0
	var intakes []*Intake
	for i := range 4 {
		part := prepare(t, t.TempDir(), text, linearCell())
		_, executed, err := part.Sweep(t.Context(), SweepOptions{Shard: Shard{i + 1, 4}})
		if err != nil || executed == 0 {
			t.Fatalf("shard %d did %d runs (%v)", i+1, executed, err)
		}
		total += executed
		intakes = append(intakes, must(joined.TakeIn(t.Context(), part)))
	}
	report := must(must(Open(joined.Dir, linearCell())).Merge(t.Context()))
	expectSameTables(t, whole, joined)
	if total != want || report.Unused(intakes[0]) != 0 {
		t.Errorf("the shards did %d runs and one sweep %d; %d are called unused", total, want, report.Unused(intakes[0]))
	}
}

func TestAShareOutOfRangeIsNamed(t *testing.T) {
	report, _ := sweep(t, prepare(t, t.TempDir(), strings.Replace(atShares, "to: 40", "to: 20", 1), linearCell()))
	if len(report.Warnings) != 1 || !strings.Contains(report.Warnings[0], "points from 50.6%") {
		t.Errorf("got %q", report.Warnings)
	}
}

func TestMistakesInTargetsAndShares(t *testing.T) {
	const search = "capacity:\n  load: ues.a.count\n  from: 1\n  to: 9\n  targets:\n"
	const outage = "  - {metric: a.dl_voip_outage, at_most: 5%}\n"
	const shares = "utilisation:\n  load: ues.a.count\n  from: 1\n  to: 9\n"
	for text, want := range map[string]string{
		search:                                                  "s.yaml:7: capacity.targets: the list has 0 items",
		search + strings.Repeat(outage, 11):                     "give 1 to 10",
		search + outage + outage:                                "s.yaml:9: capacity.targets: a.dl_voip_outage has two targets",
		search + outage + "  at_least: 1":                       "s.yaml:9: capacity.at_least: the search has a list",
		search + "  - {metric: a.dl_voip_outage}":               "s.yaml:8: capacity.targets: a target has a metric and one of",
		search + "  - {metric: a.dl_voip_outage, at_mots: 1%}":  "s.yaml:8: capacity.targets.at_mots: unknown key; did you mean at_most?",
		search + "  - {metric: a.dl_voip_outage, at_least: 1%}": "grows with the load",
		search + "  - {metric: a.dl_voip_outage, at_most: 5}":   "for percent write 5%",
		search + "  - {metric: x.dl_voip_outage, at_most: 5%}":  `s.yaml:8: capacity.targets.metric: the scenario has no group "x"`,
		search + "  - a.dl_voip_outage":                         "is not a mapping",
		search + outage + "variants: {v: {}, w: {ues.x.count: 1}}\n" + "precision: {metric: x.dl_voip_outage}": "leave the metric out",
		"variants: {v: {}, w: {ues.x.count: 1}}\nprecision: {metric: x.dl_voip_outage, relative: 1%}":          "some of the study's scenarios have no group",
		"metrics: [a.dl_prb_utilisation]": `s.yaml:3: metrics: "dl_prb_utilisation" is not a number of a group`,
		shares:                            "name a load and shares",
		shares + "  shares: [20, 50]":     "s.yaml:7: utilisation.shares:",
		shares + "  shares: [20%, 0.2]":   `"20%" comes twice`,
		shares + "  shares: 20%\nsweep: {scheduler: [pf, rr]}": "name one with the key baseline",
		shares + "  shares: 20%\n" + search + outage:           "leave one of the two out",
	} {
		_, _, err := parse(t.Context(), "s.yaml", []byte(twoGroups+text), nil, linearCell())
		if !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("%s\ngot %v\nwant %s", text, err, want)
		}
	}
}

func TestSetReplacesAList(t *testing.T) {
	for _, set := range []string{"utilisation.shares=[30%]", "Utilisation={shares: 0.3}"} {
		plan, _, err := parse(t.Context(), "s.yaml", []byte(atShares), []string{set}, linearCell())
		if got := must(plan, err).Axes[0].Labels; !slices.Equal(got, []string{"30%"}) {
			t.Errorf("%s gives %q", set, got)
		}
	}
}
