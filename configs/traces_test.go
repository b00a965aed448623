package configs

import (
	"crypto/sha256"
	"fmt"
	"os"
	"reflect"
	"strings"
	"testing"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

const (
	traced   = "warmup: 500ms\nues: {a: {dl: {model: trace, file: t.csv}}}"
	oneRow   = "time_s,size_bytes\n1,100\n"
	otherRow = "time_s,size_bytes\n1,200\n"
)

func firstSize(t *testing.T, s *Scenario, err error) int64 {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	return s.UEs[0].DL.Arrivals.Rows[0].Bytes
}

func TestATraceIsFoundFromWhereItIsNamed(t *testing.T) {
	inFolder(t, "base/s.yaml", traced, "base/t.csv", oneRow, "t.csv", otherRow, "child/s.yaml", "extends: ../base/s.yaml",
		"base/s.json", `{"ues": {"a": {"dl": {"model": "trace", "file": "t.csv"}}}}`)
	for _, name := range []string{"base/s.yaml", "base/s.json", "child/s.yaml"} {
		if s, err := Load(name); firstSize(t, s, err) != 100 {
			t.Errorf("%s read %s", name, s.UEs[0].DL.File)
		}
	}
	for _, set := range []string{"ues.a.dl.file=t.csv", "ues.a.dl={file: t.csv}"} {
		if s, err := Load("base/s.yaml", set); firstSize(t, s, err) != 200 {
			t.Errorf("%s read %s", set, s.UEs[0].DL.File)
		}
	}
	study := problem.Pos{Source: "study.yaml", Line: 3}
	setting := keys.Setting{Key: "ues.a.dl.file", Pos: study, Value: &yamltree.Node{Kind: yamltree.Scalar, Pos: study, Text: "t.csv"}}
	if s, err := LoadWith(study, "base/s.yaml", setting); firstSize(t, s, err) != 200 {
		t.Errorf("a study read %s", s.UEs[0].DL.File)
	}
}

func TestTheWrittenScenarioPinsItsTrace(t *testing.T) {
	inFolder(t, "t.csv", oneRow)
	s := parse(t, traced)
	written, spec := string(s.YAML()), s.UEs[0].DL
	if want := fmt.Sprintf("%x", sha256.Sum256([]byte(oneRow))); spec.FileSHA256 != want {
		t.Errorf("checksum %s, want %s", spec.FileSHA256, want)
	}
	inFolder(t, "t.csv", otherRow)
	if !reflect.DeepEqual(parse(t, written), s) {
		t.Error("it differs when loaded from elsewhere")
	}
	if err := os.WriteFile(spec.File, []byte(otherRow), 0o600); err != nil {
		t.Fatal(err)
	}
	_, err := Parse("f.yaml", []byte(written))
	wantProblems(t, err, "ues.a.dl.file_sha256: "+spec.File+" has changed")
	if string(parse(t, written, "ues.a.dl.file_sha256=auto").YAML()) == written {
		t.Error("other arrivals are written alike")
	}
	if firstSize(t, s, s.Validate()) != 100 || string(s.YAML()) != written {
		t.Error("a loaded scenario followed the file")
	}
}

func TestValidateReadsATraceThatWasSetInGo(t *testing.T) {
	inFolder(t, "t.csv", oneRow, "u.csv", otherRow)
	s := parse(t, "")
	for _, c := range []struct {
		file string
		size int64
	}{{"t.csv", 100}, {"u.csv", 200}} {
		s.UEs[0].DL.Model, s.UEs[0].DL.File = "trace", c.file
		if got := firstSize(t, s, s.Validate()); got != c.size {
			t.Errorf("%s: size %d", c.file, got)
		}
		checkOutcome(t, s, nil)
	}
}

func TestBadTraces(t *testing.T) {
	inFolder(t, "t.csv", "time_s,size,ue\n1,100,1\n1,100,0", "bad.csv", "time_s,size\n1,x\n\n-1,5")
	for set, want := range map[string][]string{
		"seed=1":                               {"t.csv:2: there is no UE 1: UEs are numbered from 0, and ues.a.count is 1"},
		"ues.a.count=x":                        {"is not a number"},
		"ues.a.dl.file=u.csv":                  {"u.csv: "},
		"ues.a.dl.file=.":                      {"it is a folder"},
		"ues.a={count: 2, ul: {model: trace}}": {"ues.a.ul.model: model trace needs a CSV file"},
		"ues.a={dl: {file: bad.csv}, ul: {model: trace, file: bad.csv}}": {`bad.csv:2: size: "x"`, `bad.csv:4: time_s: "-1"`},
	} {
		_, err := Parse("f.yaml", []byte(traced), set)
		wantProblems(t, err, want...)
	}
}

func TestWhatATraceHoldsInVainDrawsAWarning(t *testing.T) {
	for text, want := range map[string]string{
		oneRow: "", "time_s,size,user\n1,1,1": `and not "user"`, "time_s,size\n0.4,1\n10.5,1": "nothing arrives in the measured time",
		"time_s,size,direction\n1,1,0":               `and not "direction"`,
		"time_s,size,direction\n1,1,ul":              "none of its rows goes in this direction",
		"time_s,size\n1700000000,1\n1700000001,1":    "1 of its 2 packets are not measured",
		"No.,Time,Protocol,Length,Info\n1,1,TCP,1,x": "",
	} {
		inFolder(t, "t.csv", text)
		wantWarning(t, parse(t, traced), want)
	}
}

const twoHosts = "time_s,size,src,dst\n1,100,10.0.0.1,10.0.0.2\n2,200,10.0.0.2,10.0.0.1\n"

func TestAnAddressThatWasChangedInGoChoosesAnew(t *testing.T) {
	inFolder(t, "t.csv", twoHosts)
	s := parse(t, traced, "ues.a.dl.ue_address=10.0.0.2")
	checkOutcome(t, s, nil)
	before := firstSize(t, s, nil)
	s.UEs[0].DL.UEAddress = "10.0.0.1"
	if after := firstSize(t, s, s.Validate()); before != 100 || after != 200 {
		t.Errorf("sizes %d and %d", before, after)
	}
	s.UEs[0].DL.UEAddress = "10.0.0.3"
	wantProblems(t, s.Validate(), "ues.a.dl.ue_address: nothing in")
}

// A sweep knows its runs by their YAML, and the folders of earlier versions do not have this key.
func TestAnAddressIsWrittenOnlyIfItIsSet(t *testing.T) {
	inFolder(t, "t.csv", twoHosts)
	for set, want := range map[string]int{"seed=1": 0, "ues.a.dl.ue_address=''": 0, "ues.a.dl.ue_address=10.0.0.2": 1} {
		if got := strings.Count(string(parse(t, traced, set).YAML()), "ue_address"); got != want {
			t.Errorf("%s: written %d times", set, got)
		}
	}
}

func TestTheRowsOfAllGroupsAreBounded(t *testing.T) {
	const rows = 50_000
	inFolder(t, "t.csv", twoHosts+strings.Repeat("1,1,10.0.0.1,10.0.0.2\n", rows))
	text := "ues:\n"
	for i := range maxTraceRows/rows + 1 {
		text += fmt.Sprintf("  g%d: {dl: {model: trace, file: t.csv, ue_address: '10.0.0.2, 10.0.1.%[1]d'}}\n", i)
	}
	_, err := Parse("f.yaml", []byte(text))
	wantProblems(t, err, "limit of 10000000 packets")
}
