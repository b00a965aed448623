package configs

import (
	"os"
	"path/filepath"
	"reflect"
	"testing"
)

func TestNeighbourLoadAloneMeansFixedNeighbours(t *testing.T) {
	base := filepath.Join(t.TempDir(), "base.yaml")
	if err := os.WriteFile(base, []byte("layout: {neighbour_load: 1}"), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		file    string
		sets    []string
		change  func(*Layout)
		matched bool
	}{
		{file: "seed: 1", matched: true},
		{file: "layout: {neighbours: fixed}"},
		{file: "layout: {neighbour_load: 1}"},
		{file: "seed: 1", sets: []string{"layout.neighbour_load=1"}},
		{file: "extends: " + base},
		{file: "extends: " + base, sets: []string{"layout.neighbours=matched"}, matched: true},
		{file: "layout: {neighbours: matched, neighbour_load: 0.3}", matched: true},
		{file: "seed: 1", change: func(l *Layout) { l.NeighbourLoad = 0.3 }},
		{file: "seed: 1", change: func(l *Layout) { l.Neighbours = "" }},
	} {
		s, err := Parse("a.yaml", []byte(c.file), c.sets...)
		if err != nil {
			t.Fatal(err)
		}
		if c.change != nil {
			c.change(&s.Layout)
		}
		resolved, err := Parse("resolved.yaml", s.YAML())
		if err != nil {
			t.Fatal(err)
		}
		if s.MatchedNeighbours() != c.matched || resolved.MatchedNeighbours() != c.matched {
			t.Errorf("%q %v: matched is %v, and once resolved %v", c.file, c.sets, s.MatchedNeighbours(), resolved.MatchedNeighbours())
		}
		if err := s.Validate(); err != nil || !reflect.DeepEqual(s, resolved) {
			t.Errorf("%q %v: %+v loads back as %+v (%v)", c.file, c.sets, s.Layout, resolved.Layout, err)
		}
	}
}

// Every resolved scenario has a neighbour_load, also where there are no neighbours for it.
func TestIdleNeighbourLoadOfOneDrawsNoWarning(t *testing.T) {
	for _, set := range []string{"layout.sites=7", "ues.default.sinr_db=10"} {
		s, err := Parse("a.yaml", []byte("layout: {neighbour_load: 1}"), set)
		if err != nil {
			t.Fatal(err)
		}
		if warnings := s.Warnings(); len(warnings) > 0 {
			t.Errorf("%s: %v", set, warnings)
		}
	}
}
