package keys

import (
	"reflect"
	"strings"
	"testing"
	"time"

	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

type farm struct {
	Rest struct {
		Word  string
		Value time.Duration
	} `key:"rest" default:"off" words:"off" min:"1ms"`
	Crop  string `key:"crop" default:"rye" registry:"crops"`
	Herds []herd `key:"herds"`
}

type herd struct {
	Name  string
	Heads int     `key:"heads" default:"1" min:"0"`
	Share float64 `key:"share" default:"50%" unit:"share"`
}

func decodeFarm(text string, sets ...string) (*farm, *Key, error) {
	root := Declare(reflect.TypeFor[farm](), map[string][]Choice{"crops": {{Name: "rye"}, {Name: "sugar-beet"}}})
	var f farm
	var problems problem.List
	d := NewDecoder(root, &f, &problems)
	d.Reset()
	d.Merge(yamltree.Parse("f", []byte(text), &problems))
	d.Apply(ParseSettings(sets, &problems), "heads")
	return &f, root, problems.Err()
}

func TestGetGivesTypedValues(t *testing.T) {
	f, _, err := decodeFarm("crop: Sugar_Beet\nherds: {a.b: {heads: 3}}")
	if err != nil {
		t.Fatal(err)
	}
	for dotted, want := range map[string]Value{
		"REST":              {Path: Path{"rest"}, Value: Word("off"), Text: `"off"`},
		"crop":              {Path: Path{"crop"}, Value: "sugar-beet", Text: "sugar-beet"},
		"herds.a.b.heads":   {Path: Path{"herds", "a.b", "heads"}, Value: int64(3), Text: "3"},
		`herds."a.b".share`: {Path: Path{"herds", "a.b", "share"}, Value: 0.5, Text: "0.5"},
		"herds":             {Path: Path{"herds"}, Text: "{a.b: {heads: 3, share: 0.5}}"},
	} {
		got, err := Get(f, dotted)
		if got.Key = nil; err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v; want %+v", dotted, got, err, want)
		}
	}
	for _, dotted := range []string{"", "crops", "crop.x", "herds.c.heads"} {
		if got, err := Get(f, dotted); err == nil {
			t.Errorf("%q: got %+v", dotted, got)
		}
	}
}

func TestPathsReachAnyName(t *testing.T) {
	for _, name := range []string{"a", "A", "a.heads", "a b", " a", "x=1", `"`, "it's", "'q'", "."} {
		f, _, err := decodeFarm("herds: {a: {}, A: {}, a.heads: {}}", Path{"herds", name, "heads"}.String()+"=7")
		var changed []string
		for _, h := range f.Herds {
			if h.Heads == 7 {
				changed = append(changed, h.Name)
			}
		}
		if err != nil || len(changed) != 1 || changed[0] != name {
			t.Errorf("%q: changed %q, %v", name, changed, err)
		}
	}
}

func TestChangedLeavesDefaultsOut(t *testing.T) {
	f, root, _ := decodeFarm("rest: 2 s\ncrop: rye\nherds: {a: {heads: 1, share: 1%}}")
	var got []string
	for _, v := range root.Changed(f) {
		got = append(got, v.Path.String()+"="+v.Text)
	}
	if got := strings.Join(got, " "); got != "rest=2s herds.a.share=0.01" {
		t.Error(got)
	}
}

func TestWrongTagsPanic(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic")
		}
	}()
	Declare(reflect.TypeFor[struct {
		N int `key:"n" default:"many"`
	}](), nil)
}
