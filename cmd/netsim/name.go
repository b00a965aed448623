package main

import (
	"path/filepath"
	"slices"
	"strings"

	"netsim/configs"
	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
)

// nameAfterFile gives a scenario its file's name, as a study gets, unless it has been given another.
func nameAfterFile(s *configs.Scenario, path string, sets []string) {
	files := sourceFiles(path)
	hasName := func(file string) bool { return topLevelText(file, "name") != "" }
	setsName := func(s keys.Setting) bool { return strings.EqualFold(s.Key, "name") }
	switch {
	case len(files) == 0, s.Name != "scenario": // a preset's name is inherited too
	case slices.ContainsFunc(files, hasName), slices.ContainsFunc(keys.ParseSettings(sets, new(problem.List)), setsName):
	default:
		named := *s
		named.Name = strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		if named.Name != "" && named.Validate() == nil {
			s.Name = named.Name
		}
	}
}
