package configs

import (
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"netsim/internal/input/keys"
)

// checkOutcome holds for any input: a clear refusal, or a valid scenario that survives being written.
func checkOutcome(t *testing.T, s *Scenario, err error) {
	t.Helper()
	if err != nil {
		if e, ok := errors.AsType[*Error](err); !ok || len(e.Problems) == 0 || e.Problems[0].Pos.Source == "" || s != nil {
			t.Fatalf("%v, %#v", s, err)
		}
		return
	}
	s.readings = nil // they are about the spelling, which is not kept
	again, err := Parse("again.yaml", s.YAML())
	if err = errors.Join(err, s.Validate()); err != nil || !reflect.DeepEqual(s, again) || !reflect.DeepEqual(s.Warnings(), again.Warnings()) {
		t.Fatalf("%v\n%s\n%+v\n%+v", err, s.YAML(), s, again)
	}
}

func FuzzParse(f *testing.F) {
	for _, name := range presetNames() {
		src, _ := presetSource(name)
		f.Add(src.data)
	}
	for _, seed := range []string{
		"", "\xff\xfes\x00e\x00e\x00d\x00:\x00 \x002\x00", "name: caf\xe9\r\nues:\r\n\ta:\r\n\t\tcount: 2",
		`{"duration":"0.3 s","errors":{"pdsch":"1%","false_grant":"2^-20"},"trace":["all"],"csi":{"period":"off"}}`,
		"ues:\n  a: &x {sinr_db: -3.5, ul: {model: ftp3, file_size: 1 MB}}\n  'b.c: \"d\"': {<<: *x}\n  \"null\": {}\n  \"\\e\\u00a0\": {}",
		"scells: {count: 2, overrides: {2: {bandwidth_mhz: 1.4}}}\nname: |\n  a\n  b\nrlc: null\nformat: 1",
		"---\n? seed\n: !!int 3\n...\n", "a: &a [*a, *a]",
	} {
		f.Add([]byte(seed))
	}
	name := filepath.Join(f.TempDir(), "f.yaml")
	f.Fuzz(func(t *testing.T, data []byte) {
		if strings.ContainsAny(string(data), `/\`) && strings.Contains(strings.ToLower(string(data)), "extends") {
			t.Skip("it could name any file")
		}
		s, err := Parse(name, data)
		checkOutcome(t, s, err)
	})
}

func FuzzSet(f *testing.F) {
	for _, seed := range [][2]string{
		{"seed=2", "trace=[all]"}, {"ues.a.b.count=2", `ues."a.b".dl={model: ftp3}`}, {"ues={a: {}}", "ues.a=null"},
		{"scells.overrides.3.bandwidth_mhz=5", "scells.overrides={}"}, {"name=a: #b", "ues.'x=y'.count=1"}, {"ues.heavy=null", "."},
	} {
		f.Add(seed[0], seed[1])
	}
	f.Fuzz(func(t *testing.T, first, second string) {
		s, err := Load("", first, second)
		checkOutcome(t, s, err)
	})
}

func TestTheMostGroupsSurviveBeingWritten(t *testing.T) {
	text := "ues:\n"
	for i := range keys.MaxMembers {
		text += fmt.Sprintf("  group %d:\n", i)
	}
	checkOutcome(t, parse(t, text), nil)
	_, err := Parse("f.yaml", []byte(text+"  one more:\n"))
	wantProblems(t, err, "ues: more than the limit of 500")
}

func BenchmarkLoad(b *testing.B) {
	for b.Loop() {
		if _, err := Load("eca-32", "ues.light.count=50", "harq_ack.codebook=fixed"); err != nil {
			b.Fatal(err)
		}
	}
}
