package configs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

func parse(t *testing.T, text string, sets ...string) *Scenario {
	t.Helper()
	s, err := Parse("f.yaml", []byte(text), sets...)
	if err != nil {
		t.Fatalf("%q %q: %v", text, sets, err)
	}
	return s
}

// inFolder writes files, given as name and text in turn, and works in their folder.
func inFolder(t *testing.T, files ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		if err := errors.Join(os.MkdirAll(filepath.Dir(files[i]), 0o700), os.WriteFile(files[i], []byte(files[i+1]), 0o600)); err != nil {
			t.Fatal(err)
		}
	}
}

func groups(s *Scenario) string {
	var parts []string
	for _, g := range s.UEs {
		parts = append(parts, fmt.Sprintf("%s:%d:%s", g.Name, g.Count, g.DL.Model))
	}
	return strings.Join(parts, " ")
}

func TestDefaults(t *testing.T) {
	s := parse(t, "")
	if s.Duration != 10*time.Second || s.PCell.BandwidthMHz != 20 || s.Errors.PDSCH.Word != "auto" || s.RLC.PollBytes != 750_000 ||
		!s.CSI.Aperiodic || s.HARQACK.Codebook != "rel13" || s.UEs[0].UL.Model != "none" || s.UEs[0].Layers != 2 {
		t.Errorf("%+v", s)
	}
}

func TestSpellingsGiveTheSameScenario(t *testing.T) {
	want := parse(t, `{"duration":"300ms","pcell":{"bandwidth_mhz":10},"errors":{"pdsch":0.01},"csi":{"period":"off","aperiodic":false},
		"ues":{"é":{"dl":{"model":"ftp3","file_size":400000}}},"scheduler":"max-rate","trace":["dl","ul"]}`)
	if want.Duration != 300*time.Millisecond || want.Errors.PDSCH != (Auto[float64]{Value: 0.01}) || want.UEs[0].DL.FileSize != 400_000 {
		t.Fatalf("%+v", want)
	}
	const typed = "Duration: 0.3 s\nPCell:\n  Bandwidth_MHz: 10 MHz\nerrors: {pdsch: 1%}\ncsi: {period: OFF, aperiodic: no}\n" +
		"ues:\n  é:\n    DL: {model: FTP3, file-size: 400 kB}\nscheduler: Max_Rate\ntrace: [UL, dl, ul]\nrlc:\n#  mode: um\n"
	utf16 := []byte{0xff, 0xfe}
	for _, r := range typed {
		utf16 = append(utf16, byte(r), 0)
	}
	for _, text := range []string{
		typed, "\ufeff" + typed, "format: 1\n" + typed, string(utf16),
		strings.NewReplacer("\n", "\r\n", "é", "\xe9").Replace(typed),
		strings.NewReplacer("\n    ", "\n\t\t", "\n  ", "\n\t").Replace(typed),
		strings.NewReplacer("1%", "1e-2", "OFF", "false", "no", "off", "[UL, dl, ul]", "dl, ul").Replace(typed),
	} {
		if got := parse(t, text); !reflect.DeepEqual(got, want) {
			t.Errorf("%q gives\n%s", text, got.YAML())
		}
	}
}

func TestGroups(t *testing.T) {
	inFolder(t, "two.yaml", "ues: {z: {count: 4, dl: {model: ftp3}}, cell.edge 1: {count: 2}}", "none.yaml", "seed: 2",
		"one.yaml", "extends: none.yaml\nues: {a: {}}")
	const two = "extends: two.yaml\n"
	for _, c := range []struct{ text, sets, want string }{
		{"", "", "default:10:full-buffer"},
		{"ues:\n# a: {}", "", "default:10:full-buffer"},
		{"ues: {b: {}, a: {count: 3}}", "", "b:1:none a:3:none"},
		{"ues: {default: {count: 3}}", "", "default:3:none"},
		{"", "ues.default.count=3", "default:3:full-buffer"},
		{"", "ues.a.count=3", "a:3:none"},
		{"", "ues.a.dl.model=ftp3;ues.a.count=3", "a:3:ftp3"},
		{"", "ues.a={};ues.a.dl={model: ftp3}", "a:1:ftp3"},
		{"", "ues.a.count=3;ues.default.count=2", "default:2:full-buffer a:3:none"},
		{"", "ues.1.4 MHz.count=3", "1.4 MHz:3:none"},
		{"", "ues={a: {}, b: {}}", "a:1:none b:1:none"},
		{"extends: none.yaml\nues: {a: {}}", "", "a:1:none"},
		{"extends: none.yaml\nues: {default: {count: 3}}", "", "default:3:full-buffer"},
		{"extends: one.yaml\nues: {default: {count: 3}}", "", "a:1:none default:3:none"},
		{two + "ues: {a: {}, z: {count: 5}}", "", "z:5:ftp3 cell.edge 1:2:none a:1:none"},
		{two + "ues: {z: null}", "", "cell.edge 1:2:none"},
		{two + "ues:\n  z:\n  #  count: 5", "", "z:4:ftp3 cell.edge 1:2:none"},
		{two + "ues: {z: {dl: null}}", "", "z:4:none cell.edge 1:2:none"},
		{two, "ues.cell.edge 1.dl.model=ftp3;UES.Z.Count=1", "z:1:ftp3 cell.edge 1:2:ftp3"},
		{two, "ues.z={count: 9};ues.'cell.edge 1'=null", "z:9:ftp3"},
		{two, "ues.a.count=1", "z:4:ftp3 cell.edge 1:2:none a:1:none"},
		{two, "ues={z: {}}", "z:1:none"},
	} {
		sets := strings.FieldsFunc(c.sets, func(r rune) bool { return r == ';' })
		if got := groups(parse(t, c.text, sets...)); got != c.want {
			t.Errorf("%q %q: got %s, want %s", c.text, sets, got, c.want)
		}
	}
}

func TestSetsTakeYAMLValues(t *testing.T) {
	for _, c := range []struct{ set, file string }{
		{"trace=all", "trace: [all]"},
		{"trace=[all]", "trace: [all]"},
		{"trace=ul,dl", "trace: [dl, ul]"},
		{"trace=", ""},
		{"name=a=b: #3", "name: 'a=b: #3'"},
		{"radio.pusch_p0_dbm = -100", "radio: {pusch_p0_dbm: -100}"},
		{"scells={count: 2, overrides: {2: {sinr_offset_db: 3}}}", "scells: {count: 2, overrides: {'2': {sinr_offset_db: 3}}}"},
	} {
		if got := parse(t, "", c.set); !reflect.DeepEqual(got, parse(t, c.file)) {
			t.Errorf("%s gives\n%s", c.set, got.YAML())
		}
	}
	if s := parse(t, "seed: 2", "seed=3", "seed=4"); s.Seed != 4 {
		t.Errorf("seed %d, want the last", s.Seed)
	}
}

func TestFilesAndPresets(t *testing.T) {
	inFolder(t, "sub/a.yaml", "extends: ../base/b.json\nrlc: {sn_bits: 10}", "base/b.json", `{"extends": "c", "rlc": {"poll_pdu": 8}}`,
		"base/c", "extends: eca-32\nname: c", "default", "name: mine", "saturated/summary.arrow", "")
	for name, want := range map[string]string{"sub/a.yaml": "c", "default": "mine", "": "default", "saturated": "saturated", "ECA-32": "eca-32"} {
		if s, err := Load(name); err != nil || s.Name != want {
			t.Fatalf("%q: %+v, %v; want %s", name, s, err, want)
		}
	}
	if s, _ := Load("sub/a.yaml"); s.RLC.SNBits != 10 || s.RLC.PollPDU != 8 || s.SCells.Count != 31 || s.UEs[0].Name != "heavy" {
		t.Errorf("%s", s.YAML())
	}
}

func TestLoadWithKeepsPositions(t *testing.T) {
	inFolder(t, "sub/base.yaml", "seed: 5")
	at := problem.Pos{Source: filepath.Join("sub", "study.yaml"), Line: 7}
	setting := func(text string) keys.Setting {
		return keys.Setting{Key: "scells.count", Pos: at, Value: &yamltree.Node{Kind: yamltree.Scalar, Text: text}}
	}
	if s, err := LoadWith(at, "base.yaml", setting("3")); err != nil || s.Seed != 5 || s.SCells.Count != 3 {
		t.Errorf("%+v, %v", s, err)
	}
	_, err := LoadWith(at, "base.yaml", setting("40"))
	wantProblems(t, err, "study.yaml:7: scells.count: 40 is out of range")
	_, err = LoadWith(at, "gone.yaml")
	wantProblems(t, err, "study.yaml:7: there is no file or preset")
}

func TestPresetsLoadWithoutWarnings(t *testing.T) {
	for _, p := range Presets() {
		s, err := Load(p.Name)
		if err != nil {
			t.Fatal(err)
		}
		if s.Name != p.Name || !strings.HasSuffix(p.Doc, ".") || s.Warnings() != nil {
			t.Errorf("%+v: name %s, warnings %q", p, s.Name, s.Warnings())
		}
	}
}

func TestCarriers(t *testing.T) {
	s := parse(t, `
pcell: {bandwidth_mhz: 15, frame: tdd1, frequency_mhz: 2600, sinr_offset_db: -1}
scells:
  count: 3
  frame: tdd2
  overrides: {1: {bandwidth_mhz: 1.4}, 3: {bandwidth_mhz: 3, frame: tdd0, frequency_mhz: 3500, sinr_offset_db: 4}}`)
	want := []Carrier{{15, 75, "tdd1", 2600, -1}, {1.4, 6, "tdd2", 2620, 0}, {15, 75, "tdd2", 2640, 0}, {3, 15, "tdd0", 3500, 4}}
	if got := s.Carriers(); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
