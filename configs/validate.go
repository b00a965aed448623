package configs

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"netsim/internal/keys"
	"netsim/internal/problem"
)

// maxUEs bounds the UEs of a cell.
const maxUEs = 20000

// Validate checks a scenario that was changed in Go, as Load checks a file.
func (s *Scenario) Validate() error {
	l := loaderOf(s)
	l.decoder.Check()
	return l.checkAcrossKeys()
}

// checkAcrossKeys makes the checks that concern several keys, and returns all problems so far.
func (l *loader) checkAcrossKeys() error {
	s := l.scenario
	s.checkSCells(l.fail)
	s.checkGroups(l.fail)
	if l.problems.Err() == nil {
		s.checkCombinations(func(reason string, dotted ...string) {
			paths := make([]keys.Path, len(dotted))
			for i, key := range dotted {
				paths[i] = keys.Path{key}
				if v, err := keys.Get(s, key); err == nil {
					paths[i] = v.Path
				}
			}
			l.fail(reason, paths...)
		})
	}
	return l.problems.Err()
}

// fail reports a conflict at the first of its keys that the user set, else at the first that a
// preset set. It keeps quiet if one of them has a problem of its own, which may be the cause.
func (l *loader) fail(reason string, paths ...keys.Path) {
	if slices.ContainsFunc(paths, l.decoder.Doubtful) {
		return
	}
	for _, inPreset := range []bool{false, true} {
		for _, path := range paths {
			if pos, ok := l.decoder.Origin(path); ok && strings.HasPrefix(pos.Source, presetPrefix) == inPreset {
				l.problems.Add(pos, path.String(), "%s", reason)
				return
			}
		}
	}
	var first keys.Path
	if len(paths) > 0 {
		first = paths[0]
	}
	l.problems.Add(problem.Pos{Source: l.name}, first.String(), "%s", reason)
}

type failFunc func(reason string, paths ...keys.Path)

func (s *Scenario) checkSCells(fail failFunc) {
	count := keys.Path{"scells", "count"}
	checkFrame := func(frame Auto[string], path keys.Path) {
		if f := frame.Or(s.PCell.Frame); (f == "fdd") != (s.PCell.Frame == "fdd") {
			fail(fmt.Sprintf("FDD and TDD carriers cannot be mixed: pcell.frame is %s and %v is %s", s.PCell.Frame, path, f), path, keys.Path{"pcell", "frame"})
		}
	}
	if s.SCells.Count > 0 {
		checkFrame(s.SCells.Frame, keys.Path{"scells", "frame"})
	}
	for _, n := range slices.Sorted(maps.Keys(s.SCells.Overrides)) {
		path := keys.Path{"scells", "overrides", strconv.Itoa(n)}
		if n < 1 || n > s.SCells.Count {
			fail(fmt.Sprintf("there is no SCell %d to override: they are numbered from 1, and scells.count is %d", n, s.SCells.Count), path, count)
			continue
		}
		checkFrame(s.SCells.Overrides[n].Frame, append(path, "frame"))
	}
}

func (s *Scenario) checkGroups(fail failFunc) {
	count := keys.Path{"scells", "count"}
	total, counts := 0, []keys.Path{}
	for _, g := range s.UEs {
		key := func(name string) keys.Path { return keys.Path{"ues", g.Name, name} }
		total, counts = total+g.Count, append(counts, key("count"))
		inCell := 1 + s.SCells.Count
		configured := g.Carriers.Or(inCell)
		if configured > inCell {
			fail(fmt.Sprintf("group %s has %d carriers, but the cell has %d (the PCell and scells.count); use at most that, or all", g.Name, configured, inCell), key("carriers"), count)
		}
		if activated := g.Activated.Or(configured); activated > configured {
			fail(fmt.Sprintf("group %s has %d activated carriers, but only %d configured; use at most that, or all", g.Name, activated, configured), key("activated"), key("carriers"), count)
		}
	}
	switch {
	case total == 0:
		fail("there are no UEs; give a group a count of at least 1", append(counts, keys.Path{"ues"})...)
	case total > maxUEs:
		largest := slices.MaxFunc(s.UEs, func(a, b Group) int { return a.Count - b.Count })
		fail(fmt.Sprintf("the groups have %d UEs in all; the limit is %d", total, maxUEs), append([]keys.Path{{"ues", largest.Name, "count"}}, counts...)...)
	}
}
