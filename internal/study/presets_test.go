package study

import (
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsim/configs"
	"netsim/internal/results/table"
	"netsim/metrics"
)

// Loading a study checks the scenario of each point.
func TestEveryPointOfEveryPresetIsValid(t *testing.T) {
	sim := Simulator{Summary: table.Columns[metrics.Summary]()}
	t.Chdir(t.TempDir())
	if len(Presets()) == 0 {
		t.Fatal("no presets")
	}
	for _, p := range Presets() {
		t.Run(p.Name, func(t *testing.T) {
			plan, warnings, err := Load(t.Context(), p.Name, nil, sim)
			if err != nil || len(warnings) > 0 {
				t.Fatalf("error %v, warnings %q", err, warnings)
			}
			text, _ := Preset(p.Name)
			if !strings.HasPrefix(p.Name, "study-") || plan.Name != p.Name || !strings.HasPrefix(string(text), "# ") {
				t.Errorf("its name, %q, must be its file's and start with study-, and its first line must be a comment", plan.Name)
			}
			must(0, os.WriteFile(p.Name+".yaml", text, 0o666))
			if copied, _, err := Load(t.Context(), p.Name+".yaml", nil, sim); err != nil || !reflect.DeepEqual(copied, plan) {
				t.Errorf("a copy of its file is another study (%v)", err)
			}
		})
	}
}

func TestOnlyAFileOfItsOwnNameHidesAPreset(t *testing.T) {
	sim := Simulator{Summary: table.Columns[metrics.Summary]()}
	t.Chdir(t.TempDir())
	want, _, err := Load(t.Context(), "study-dai", nil, sim)
	must(0, err)
	for _, base := range configs.Presets() {
		must(0, os.WriteFile(base.Name, []byte("seed: 99"), 0o666))
	}
	must(0, os.Mkdir("study-dai", 0o777))
	if got, _, err := Load(t.Context(), "Study-DAI", nil, sim); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("the working folder changed the preset (%v)", err)
	}
	must(0, os.Remove("study-dai"))
	must(0, os.WriteFile("study-dai", []byte("replications: 77"), 0o666))
	if got, _, err := Load(t.Context(), "study-dai", nil, sim); err != nil || got.Replications != 77 {
		t.Errorf("the file lost to the preset (%v)", err)
	}
}

func TestSetCarriesWholeGroups(t *testing.T) {
	for set, want := range map[string][]string{
		"{ues: {web: {count: 3, dl: {model: ftp3}}}}":               {"web"},
		"{ues.web: {count: 3, dl: {model: ftp3}}}":                  {"heavy", "light", "web"},
		"{ues.light: null, ues.web: {count: 3, dl: {model: ftp3}}}": {"heavy", "web"},
	} {
		plan, _, err := parse(t.Context(), "s.yaml", []byte("base: eca-32\nset: "+set), nil, simulator())
		s := must(configs.Parse("", []byte(must(plan, err).Cases[0].Scenario)))
		var got []string
		for _, group := range s.UEs {
			got = append(got, group.Name)
		}
		if !slices.Equal(got, want) || s.SCells.Count != 31 {
			t.Errorf("%s: groups %v on %d SCells", set, got, s.SCells.Count)
		}
	}
}
