package configs

import (
	"fmt"
	"strings"
	"testing"

	"netsim/internal/input/keys"
)

func TestAnAmbiguousNumberIsReadWithAWarning(t *testing.T) {
	const files = "ues: {a: {dl: {model: ftp3, %s}}}"
	for text, want := range map[string]string{
		"ues:\n  a:\n    count: 1.000":            `f.yaml:3: ues.a.count: "1.000" is read as 1, because a point marks decimals; write 1 or 1000`,
		"ues: {a.b: {count: '2.000'}}":            `ues."a.b".count: "2.000" is read as 2,`,
		"seed: １．０００":                             "is read as 1,",
		"duration: 1.500 s":                       `"1.500 s" is read as 1500ms, because a point marks decimals; write 1500ms or 1500 s`,
		"warmup: 2.000ms":                         "is read as 2ms,",
		fmt.Sprintf(files, "file_size: 500.000"):  `ues.a.dl.file_size: "500.000" is read as 500B, because a point marks decimals; write 500B or 500000`,
		fmt.Sprintf(files, "file_size: 1.024 kB"): "is read as 1024B,",
		fmt.Sprintf(files, "files_per_s: 1.500"):  "is read as 1.5,",

		// These have one reading, or the key would refuse the other, or netsim writes them so.
		"seed: 1.0": "", "seed: 1.0000": "", "seed: 1000.000": "", "seed: 1.000e3": "", "seed: 10 000": "", "name: 1.000": "",
		"duration: 0.500s": "", "duration: 1,5s": "", "radio: {speed_kmh: 3.000}": "", "pcell: {bandwidth_mhz: 1.400}": "",
		fmt.Sprintf(files, "files_per_s: 2.048"): "",
	} {
		s := parse(t, text)
		wantWarning(t, s, want)
		wantWarning(t, parse(t, string(s.YAML())), "")
	}
}

func TestAnAmbiguousNumberThatIsReplacedDrawsNoWarning(t *testing.T) {
	const text = "ues: {a: {count: 2.000}, b: {}}"
	for _, set := range []string{"ues.a.count=2", "ues.a=null", "ues={a: {}}"} {
		wantWarning(t, parse(t, text, set), "")
	}
	s := parse(t, text, "ues.a.count=3.000")
	wantWarning(t, s, `--set ues.a.count=3.000: "3.000" is read as 3,`)
	s.UEs[0].Count = 3000
	wantWarning(t, s, "")
}

func TestAnEmptyFileDrawsAWarning(t *testing.T) {
	inFolder(t, "empty.yaml", "\n")
	s, err := Load("empty.yaml")
	if err != nil {
		t.Fatal(err)
	}
	wantWarning(t, s, "empty.yaml: the file is empty")
}

func TestAKeyInTheWrongPlaceIsToldWhereItBelongs(t *testing.T) {
	for text, want := range map[string]string{
		"ues: {a: {scheduler: rr}}":      "ues.a.scheduler: unknown key here; it belongs at the top level",
		"ues: {a: {schedular: rr}}":      "did you mean scheduler, which belongs at the top level?",
		"ues: {a: {file_size: 1}}":       "it belongs under ues.NAME.dl or under ues.NAME.ul",
		"ues: {a: {}, scheduler: rr}":    "The key scheduler belongs at the top level",
		"ues: {a: {extends: default}}":   "it belongs at the top level of a scenario file",
		"rlc: {max_transmissions: 2}":    "it belongs under dl_harq or under ul_harq",
		"replications: 2":                "it belongs at the top level of a study",
		"ues: {a: {dl: {rate_kbps: 1}}}": "unknown key; known are model,",
	} {
		_, err := Parse("f.yaml", []byte(text))
		wantProblems(t, err, want)
	}
	for _, set := range []string{"ues.heavy.scheduler=rr", "ues.scheduler=rr"} {
		_, err := Load("", set)
		wantProblems(t, err, "belongs at the top level")
	}
}

func TestNoKeyIsSuggestedForItself(t *testing.T) {
	var sections, names []string
	var visit func(k *keys.Key, prefix string)
	visit = func(k *keys.Key, prefix string) {
		sections = append(sections, prefix)
		for _, c := range k.Keys {
			names = append(names, c.Name)
			if c.Member != nil {
				visit(c.Member, prefix+c.Name+".1.")
			} else if c.Kind == keys.Section {
				visit(c, prefix+c.Name+".")
			}
		}
	}
	visit(declared(), "")
	for _, section := range sections {
		for _, name := range names {
			if declared().Lookup(section+name) != nil {
				continue
			}
			_, err := Parse("f.yaml", []byte("ues: {1: {}}"), section+name+"=1")
			message := fmt.Sprint(err)
			completed := strings.Contains(message, "did you mean "+name) && !strings.Contains(message, "did you mean "+name+"?")
			if !strings.Contains(message, "it belongs") && !completed {
				t.Error(message)
			}
		}
	}
}

// BenchmarkMostGroups does what netsim config does, with the most groups and the longest names.
// Half of the groups have no traffic, so their names are compared with all of the others'.
func BenchmarkMostGroups(b *testing.B) {
	for name, stem := range map[string]string{"one word": strings.Repeat("x", 196), "many words": strings.Repeat("x ", 98)} {
		text := "ues:\n"
		for i := range keys.MaxMembers {
			model := []string{"none", "voip"}[i%2]
			text += fmt.Sprintf("  %s%c%[2]c%[3]c%[3]c: {dl: {model: %[4]s}}\n", stem, 'a'+i/26, 'a'+i%26, model)
		}
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				s, err := Parse("f.yaml", []byte(text))
				if err != nil {
					b.Fatal(err)
				}
				s.Warnings()
				s.YAML()
			}
		})
	}
}
