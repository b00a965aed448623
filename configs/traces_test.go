package configs

import (
	"crypto/sha256"
	"fmt"
	"os"
	"reflect"
	"testing"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

const (
	traced   = "ues: {a: {dl: {model: trace, file: t.csv}}}"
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
	} {
		inFolder(t, "t.csv", text)
		wantWarning(t, parse(t, traced), want)
	}
}
