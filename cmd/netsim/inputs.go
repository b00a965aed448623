package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/input/textfile"
	"netsim/internal/input/yamltree"
)

// sourceFiles lists a scenario or study file that has loaded, and the files that it builds on,
// so that no command replaces one of them. A preset has none.
func sourceFiles(path string) []string {
	var files []string
	for path != "" && !slices.Contains(files, path) && isRegular(path) {
		files = append(files, path)
		path = buildsOn(path)
	}
	return files
}

// buildsOn returns the path under a file's key extends or base, or "".
func buildsOn(path string) string {
	name := topLevelText(path, "extends", "base")
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	return filepath.Join(filepath.Dir(path), name)
}

// topLevelText returns the value of the first of these keys that a file has, or "".
func topLevelText(path string, keys ...string) string {
	text, err := textfile.Read(path, yamltree.MaxBytes)
	if err != nil {
		return ""
	}
	tree := yamltree.Parse(path, text, new(problem.List))
	if tree == nil {
		return ""
	}
	for _, key := range keys {
		if entry, _ := tree.Cut(key); entry != nil {
			return strings.TrimSpace(entry.Value.Text)
		}
	}
	return ""
}

// isRegular is false for a pipe, which can be read only once.
func isRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
