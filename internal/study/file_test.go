package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"
)

func TestRanges(t *testing.T) {
	for axis, want := range map[string]string{
		"ues.a.count: {from: 1, to: 3}":                      "[1 2 3]",
		"ues.a.count: {from: 1, to: 10, factor: 1.4}":        "[1 2 3 4 5 8]",
		"errors.pdsch: {from: 10%, to: 0.3, step: 0.1}":      "[0.1 0.2 0.3]",
		"errors.pdsch: {From: 1e-4, To: 0.1, Factor: 10}":    "[0.0001 0.001 0.01 0.1]",
		"ues.a.sinr_db: {from: -0.3 dB, to: 0.1, step: 0.1}": "[-0.3 -0.2 -0.1 0 0.1]",
		"duration: {from: 0.5 s, to: 1600ms, step: 500ms}":   "[500ms 1s 1500ms]",
		"ues.a.dl.sdu_size: {from: 500, to: 2kB, factor: 2}": "[500B 1kB 2kB]",
		"ues.v1.5.count: {from: 1, to: 2}":                   "[1 2]",
		"ues: {a: {count: {from: 10, to: 35, step: 10}}}":    "[10 20 30]",
		"scheduler: RR":         "[rr]",
		"trace: [[], [ul, dl]]": "[[] [dl, ul]]",
		"scells.overrides.1.sinr_offset_db: {from: 0, to: 1, step: 1}": "[0 1]",
	} {
		plan, _, err := parse(t.Context(), "s.yaml", []byte(twoUEs+"sweep:\n  "+axis), nil, simulator())
		if err != nil {
			t.Errorf("%s: %v", axis, err)
		} else if got := fmt.Sprint(plan.Axes[0].Labels); got != want {
			t.Errorf("%s: got %s, want %s", axis, got, want)
		}
	}
}

func TestMistakesNameLineAndKey(t *testing.T) {
	const search = "capacity: {load: ues.a.count, from: 1, to: 9, metric: dl_throughput_mbps"
	manyKeys := ""
	for i := range maxAxes + 1 {
		manyKeys += fmt.Sprintf("ues.g%d.count: 1, ", i)
	}
	for text, want := range map[string]string{
		"sweeep: {}":                                            "2: sweeep: unknown key; did you mean sweep?",
		"replications: 0":                                       "2: replications: 0 is out of range",
		"base: nowhere.yaml":                                    "2: there is no file or preset",
		"sweep: [a]":                                            "2: sweep: this is a list",
		"sweep: {}\nSweep: {}":                                  "3: sweep: repeated",
		"sweep:\n  scheduler:\n  - pf\n  - fair":                `5: scheduler: "fair" is unknown`,
		"sweep: {schedular: [pf]}":                              "2: schedular: unknown key; did you mean scheduler?",
		"sweep: {duraton: {from: 1s, to: 2s}}":                  "2: duraton: unknown key; did you mean duration?",
		"sweep: {scheduler: []}":                                "2: scheduler: no values",
		"sweep: {errors.pdsch: [0.01, 1%]}":                     `2: errors.pdsch: "0.01" comes twice`,
		"sweep: {errors.pdsch: [.nan]}":                         "2: errors.pdsch:",
		"sweep: {scheduler: [pf],\n  Scheduler: [rr]}":          "2: scheduler: this key is swept at s.yaml:3",
		"sweep: {ues.a: [null]}":                                "ues",
		"sweep: {pdcch.symbols: [1, 2], pdcch: [null]}":         `2: pdcch.symbols: "3" comes twice`,
		"variants: {v: {seed: 2}}\nsweep: {seed: [1]}":          "2: seed: this key is swept at s.yaml:3",
		"variants: {v: rr}":                                     "2: variants.v: this is a single value",
		"sweep: {seed: [1, 2]}\nreplications: 2":                "3: replications: replications have the seeds",
		"sweep: {scells.count: [7, 1], ues.a.carriers: [2, 8]}": "2: ues.a.carriers: group a has 8 carriers, but the cell has 2",
		"sweep: {errors.pdsch: {from: 0, to: 1}}":               "2: errors.pdsch: this range needs a step",
		"sweep: {ues.a.count: {from: 3, to: 1}}":                "2: ues.a.count: a range rises",
		"sweep: {ues.a.count: {from: 1, to: 3, stpe: 1}}":       "did you mean step?",
		"sweep: {scheduler: {from: pf, to: rr}}":                "2: scheduler: a range needs a key that takes a number",
		"sweep: {errors.pdsch: {from: 0, to: 1, step: 1e-300}}": "more than the limit of 20000 values",
		"sweep: {ues.a.count: {from: 1, to: 999}, pdcch.candidates: {from: 1, to: 99}}":             "98901 scenarios, and the limit is 20000",
		"sweep: {scheduler: [pf, rr]}\nreplications: 200000":                                        "3: replications: the study has up to 400000 runs",
		"sweep: {scheduler: [pf]}\nbaseline: rr":                                                    `3: baseline: "rr" is no variant`,
		"sweep: {scheduler: [pf]}\nbaseline: {scheduler: rr}":                                       "is not among the values of scheduler",
		"sweep: {scheduler: [pf]}\nbaseline: {schedule: pf}":                                        "did you mean scheduler?",
		"sweep: {pdcch.symbols: [2], ues.a.count: [2]}\nbaseline: 2":                                "write {pdcch.symbols: 2}",
		"metrics: [dl_througput_mbps]":                                                              "did you mean dl_throughput_mbps?",
		"precision: {metric: dl_throughput_mbps}":                                                   "2: precision: give the interval's half-width",
		"precision: {relative: 1%}":                                                                 "2: precision: name a metric",
		search + "}":                                                                                "one of at_least and at_most",
		search + ", at_least: 1}\nsweep: {ues.a.count: [1]}":                                        "3: ues.a.count: this key is swept",
		search + ", at_least: 1}\nmetrics: [pucch_collisions]":                                      "3: metrics: a capacity study",
		"sweep: {" + manyKeys + "}":                                                                 "more than the limit of 50 swept keys",
		"capacity: {load: ues.a.count, from: 1, to: 9, metric: dl_flow_delay_mean_ms, at_least: 5}": "2: capacity.at_least: dl_flow_delay_mean_ms grows with the load",
		"capacity: {load: ues.b.count, from: 1, to: 9, metric: dl_flow_delay_mean_ms, at_most: 5}":  "2: capacity.load: the scenario has no such group",
		"capacity: {at_least: 1}":                                                                   "2: capacity: name a load and a metric",
	} {
		if _, _, err := parse(t.Context(), "s.yaml", []byte(twoUEs+text), nil, simulator()); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot  %v\nwant %s", text, err, want)
		}
	}
}

func TestAllMistakesAreToldAtOnce(t *testing.T) {
	_, _, err := parse(t.Context(), "s.yaml", []byte("replicatons: 3\nset: {duration: 3}\nsweep: {scheduler: [pf, a, b]}\nmetrics: x"), nil, simulator())
	if err == nil || strings.Count(err.Error(), "s.yaml:") != 5 {
		t.Errorf("got %v", err)
	}
}

func TestBadCornerOfALargeStudyIsFoundAtOnce(t *testing.T) {
	work := func(sweep string) (allocations float64, err error) {
		allocations = testing.AllocsPerRun(1, func() {
			_, _, err = parse(t.Context(), "s.yaml", []byte(twoUEs+"replications: 1\nsweep: "+sweep), nil, simulator())
		})
		return allocations, err
	}
	sound := must(work("{ues.a.count: {from: 1, to: 50}}"))
	if got, err := work("{ues.a.count: {from: 100, to: 14000, step: 100}, ues.b.count: {from: 50, to: 6050, step: 50}}"); err == nil || got > sound {
		t.Errorf("error %v after %g allocations, against %g for 50 sound points", err, got, sound)
	}
}

func TestInterruptEndsLoading(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	interrupt()
	if _, _, err := parse(ctx, "s.yaml", []byte("sweep: {scheduler: [pf, rr]}"), nil, simulator()); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func TestEmptyFileIsRefused(t *testing.T) {
	if _, _, err := parse(t.Context(), "s.yaml", []byte("# only a comment\n"), nil, simulator()); err == nil {
		t.Error("it passed for a study of the defaults")
	}
}

func TestBaseIsRelativeAndTheCommandLineChangesIt(t *testing.T) {
	dir := t.TempDir()
	path := filepath.Join(dir, "my study.yaml")
	must(0, os.WriteFile(filepath.Join(dir, "cell.yaml"), []byte("seed: 40\nwarmup: 7ms"), 0o666))
	must(0, os.WriteFile(path, []byte("base: cell.yaml\nset: {duration: 2s}\nsweep: {scheduler: [rr]}"), 0o666))
	plan, warnings, err := Load(t.Context(), path, []string{"duration=3s", "replications=4", "pcell.special_subframe=4"}, simulator())
	r := must(plan, err).run(task{0, 3}, 0)
	if plan.Name != "my study" || plan.Replications != 4 || r.seed != 42 || !strings.Contains(r.scenario, "duration: 3s\nwarmup: 7ms") {
		t.Errorf("got %+v and %+v", plan.Design, r)
	}
	if len(warnings) != 1 || !strings.Contains(warnings[0], "pcell.special_subframe") {
		t.Errorf("warnings %q", warnings)
	}
	if _, _, err := Load(t.Context(), path, []string{"scheduler=pf"}, simulator()); err == nil || !strings.Contains(err.Error(), "this key is swept") {
		t.Errorf("setting a swept key: %v", err)
	}
}

func TestFileAsWindowsSavesIt(t *testing.T) {
	saved := []byte{0xff, 0xfe}
	for _, unit := range utf16.Encode([]rune("Name: Zürich\r\nSweep:\r\n  Errors.PDSCH: [1 %, 1e-1]\r\n  Duration: [0.3 s]\r\nBaseline: 0.01\r\n")) {
		saved = append(saved, byte(unit), byte(unit>>8))
	}
	got, _, err := parse(t.Context(), "s.yaml", saved, nil, simulator())
	want, _, _ := parse(t.Context(), "s.yaml", []byte("name: Zürich\nsweep: {errors.pdsch: [0.01, 0.1], duration: [300ms]}\nbaseline: 0.01"), nil, simulator())
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %v (%v)", got, err)
	}
}

func FuzzParse(f *testing.F) {
	f.Add(sharing + "precision: {relative: 1%}")
	f.Add(twoUEs + "variants: {a: {}, b: {scheduler: rr}}\nbaseline: a\nmetrics: [pucch_collisions]\nsweep: {errors: {pdsch: {from: 0, to: 1, step: 0.5}}}")
	f.Fuzz(func(t *testing.T, text string) {
		if strings.Contains(strings.ToLower(text), "base:") {
			t.Skip("it would read the file system")
		}
		if plan, _, err := parse(t.Context(), "s.yaml", []byte(text), nil, simulator()); err == nil {
			if err := plan.checkShape(); err != nil {
				t.Error(err)
			}
		}
	})
}
