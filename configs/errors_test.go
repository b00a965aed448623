package configs

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"netsim/internal/input/keys"
)

// wantProblems checks that err has exactly these problems, each by a part of its line.
func wantProblems(t *testing.T, err error, want ...string) {
	t.Helper()
	e, ok := errors.AsType[*Error](err)
	if !ok || len(e.Problems) != len(want) {
		t.Errorf("got\n%v\nwant %q", err, want)
		return
	}
	for i, p := range e.Problems {
		if !strings.Contains(p.String(), want[i]) {
			t.Errorf("got  %s\nwant %s", p, want[i])
		}
	}
}

func TestBadFiles(t *testing.T) {
	for text, want := range map[string]string{
		"\nsed: 1":                               "f.yaml:2: sed: unknown key; did you mean seed?",
		"pcell:\n  bandwidth: 5":                 "f.yaml:2: pcell.bandwidth: unknown key; did you mean bandwidth_mhz?",
		"codebook: fixed":                        "codebook: unknown key here; it belongs under harq_ack",
		"rlc: {colour: red}":                     "known are mode, sn_bits",
		"rlc.mode: um":                           "nest it under rlc:",
		"rlc: {mode=um}":                         "a colon and a space",
		"errors: {pdsch: 0,5}":                   "write decimals with a point",
		"seed: 1\nSeed: 2":                       "f.yaml:2: seed: repeated key; it is already on line 1",
		"errors: {pdsch: .nan}":                  `errors.pdsch: ".nan" is not a number; use a number from 0 to 1, or auto`,
		"errors: {pdsch: 101%}":                  "1.01 is out of range",
		"pcell: {bandwidth_mhz: 7}":              "7 is not allowed; use 1.4, 3, 5, 10, 15 or 20",
		"scheduler: maxrate":                     `"maxrate" is unknown (did you mean max-rate?); use pf, rr or max-rate`,
		"duration: 10":                           "needs a unit",
		"duration: 1.5ms":                        "not a whole number of milliseconds",
		"seed:":                                  "seed: the value is missing",
		"seed: [1, 2]":                           "seed: the value is a list",
		"trace: [dl, dll]":                       `"dll" is unknown`,
		"ues: [a]":                               "ues: a list is not a mapping",
		"ues: {a: {dl: ftp3}}":                   `ues.a.dl: "ftp3" is not a mapping; write keys and values, as in {model: ...}`,
		"ues: {'': {}}":                          "a name cannot be empty",
		"ues: {a: {}, b: null}":                  "ues.b: null removes an entry, but there is none",
		"scells: {overrides: {x: {}}}":           "the keys here are numbers",
		"format: 2\nnovelty: 1":                  "f.yaml:1: format: this file has format 2 and needs a newer netsim",
		"format: one":                            "not a version",
		"extends: eca32":                         "f.yaml:1: extends: there is no file or preset \"eca32\"; did you mean eca-32?",
		"extends: [a, b]":                        "name one file or preset",
		"ues: {}":                                "f.yaml:1: ues: there are no UEs",
		"ues:\n  a:\n    count: 0":               "f.yaml:3: ues.a.count: there are no UEs",
		"ues: {a: {carriers: 2}}":                "ues.a.carriers: group a has 2 carriers, but the cell has 1",
		"ues: {a.b: {activated: 2}}":             `ues."a.b".activated: group a.b has 2 activated carriers, but only 1`,
		"scells: {overrides: {1: {}}}":           "scells.overrides.1: there is no SCell 1",
		"scells: {count: 1, frame: tdd1}":        "scells.frame: FDD and TDD carriers cannot be mixed",
		"scells: {count: 1, overrides: {0: {}}}": "there is no SCell 0",
		"scells: {count: 1, overrides: {1: {frame: tdd1}}}": "scells.overrides.1.frame: FDD and TDD",
		"scells: {count: 1, overrides: {1: {}, 01: {}}}":    "repeated key",
		"ues: {a: {}, b: {count: 20000}}":                   "ues.b.count: the groups have 20001 UEs in all; the limit is 20000",

		// A fault that makes another check fail is reported alone.
		"scells: {count: 40}\nues: {a: {carriers: 8}}": "scells.count: 40 is out of range; use a whole number from 0 to 31",
		"scells: {cuont: 7}\nues: {a: {carriers: 8}}":  "scells.cuont: unknown key",
	} {
		_, err := Parse("f.yaml", []byte(text))
		wantProblems(t, err, want)
	}
}

func TestBadSets(t *testing.T) {
	for set, want := range map[string]string{
		"seed":                    "--set seed: write KEY=VALUE",
		"seed=-1":                 "--set seed=-1: -1 is out of range",
		"seed.x=1":                "seed has no keys below it",
		"pcell=":                  "nothing is not a mapping",
		"pcell={frame: x":         "--set pcell={frame: x: not valid YAML",
		"pcell={fram: fdd}":       "--set pcell={fram: fdd}: pcell.fram: unknown key",
		"ues.heavy.cont=1":        "--set ues.heavy.cont=1: unknown key; did you mean count?",
		"ues.hevy.layers=1":       `ues has no "hevy" (did you mean heavy?); to add it, also set ues.hevy.count`,
		"ues.new.dl={model: cbr}": `ues has no "new"`,
		"ues.hevy=null":           "did you mean heavy?",
		"name=\xff":               "not valid UTF-8",
	} {
		_, err := Load("", set)
		wantProblems(t, err, want)
	}
}

func TestAllProblemsComeAtOnce(t *testing.T) {
	inFolder(t, "base.yaml", "\nwarmup: soon", "a.yaml", "extends: base.yaml\nseed: x\nfoo: 1\nues: {a: {carriers: 3}}")
	_, err := Load("a.yaml", "rlc.mode=tm")
	wantProblems(t, err, "base.yaml:2: warmup", "a.yaml:2: seed", "a.yaml:3: foo", "--set rlc.mode=tm", "a.yaml:4: ues.a.carriers")
}

func TestConflictsAreReportedWhereTheUserWrote(t *testing.T) {
	l := newLoader()
	if _, err := l.build(source{name: "f.yaml", data: []byte("extends: default\nseed: 2")}, nil); err != nil {
		t.Fatal(err)
	}
	unset, inPreset := keys.Path{"rlc", "mode"}, keys.Path{"ues", "heavy", "count"}
	l.fail("a", unset, inPreset, keys.Path{"seed"})
	l.fail("b", unset, inPreset)
	l.fail("c", unset)
	wantProblems(t, l.problems.Err(), "f.yaml:2: seed: a", "preset default:", "f.yaml: rlc.mode: c")
}

func TestFilesThatCannotBeRead(t *testing.T) {
	files := []string{"a.yaml", "extends: sub/b.yaml", "sub/b.yaml", "\nextends: ../a.yaml", "big.yaml", strings.Repeat("\n", 1_000_001)}
	for i := range maxExtends {
		files = append(files, fmt.Sprint(i), fmt.Sprint("extends: ", i+1))
	}
	inFolder(t, append(files, fmt.Sprint(maxExtends), "")...)
	for name, want := range map[string]string{
		"a.yaml": "b.yaml:2: extends: a cycle", "./a.yaml": "a cycle", "big.yaml": "limit of 1 MB", "sub": "is a folder",
		"a": "did you mean a.yaml?", "0": "files in a chain",
	} {
		_, err := Load(name)
		wantProblems(t, err, want)
	}
}

func TestValidate(t *testing.T) {
	if err := parse(t, "").Validate(); err != nil {
		t.Fatal(err)
	}
	for want, change := range map[string]func(*Scenario){
		"duration: 0ms is out of range":       func(s *Scenario) { s.Duration = 0 },
		"warmup: 1.5ms is not a whole":        func(s *Scenario) { s.Warmup = 1500 * time.Microsecond },
		"radio.speed_kmh: NaN is not":         func(s *Scenario) { s.Radio.SpeedKMH = math.NaN() },
		`scheduler: "PF" is unknown`:          func(s *Scenario) { s.Scheduler = "PF" },
		`errors.pdsch: "off" is not allowed`:  func(s *Scenario) { s.Errors.PDSCH.Word = "off" },
		`trace: "x" is unknown`:               func(s *Scenario) { s.Trace = []string{"x"} },
		"ues.default: repeated name":          func(s *Scenario) { s.UEs = append(s.UEs, s.UEs[0]) },
		"ues: more than the limit":            func(s *Scenario) { s.UEs = make([]Group, keys.MaxMembers+1) },
		"ues: there are no UEs":               func(s *Scenario) { s.UEs = nil },
		"ues.default.dl.file_size: 0B is out": func(s *Scenario) { s.UEs[0].DL.FileSize = 0 },
		"ues.default.carriers: group default": func(s *Scenario) { s.UEs[0].Carriers = Auto[int]{Value: 2} },
	} {
		s := parse(t, "")
		change(s)
		wantProblems(t, s.Validate(), want)
		if s.Warnings() != nil {
			t.Errorf("%s: warnings %q", want, s.Warnings())
		}
	}
}
