package configs

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
)

// Validate checks a scenario that was changed in Go, as Load checks a file. Like Load it reads
// any traffic trace that is new, and fills in its absolute path and checksum. It also fills in what
// Layout.Neighbours means.
func (s *Scenario) Validate() error {
	if meant := s.neighbours(); meant != s.Layout.Neighbours {
		s.Layout.Neighbours = meant
	}
	l := loaderOf(s)
	l.decoder.Check()
	return l.checkAcrossKeys()
}

// checkAcrossKeys makes the checks that concern several keys, and returns all problems so far.
func (l *loader) checkAcrossKeys() error {
	s := l.scenario
	s.checkSCells(l.fail)
	s.checkGroups(l.fail)
	l.readTraces()
	if l.problems.Err() == nil {
		s.checkOffered(l.fail)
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
