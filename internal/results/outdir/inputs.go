package outdir

import (
	"io/fs"
	"os"
	"slices"
	"strconv"
	"strings"
)

// FilesNamedIn lists the files, such as traffic traces, that a resolved scenario reads. It looks
// at the text alone, which has one key to a line, because a result's scenario may no longer load.
func FilesNamedIn(scenario string) []string {
	var paths []string
	for line := range strings.Lines(scenario) {
		value, isFile := strings.CutPrefix(strings.TrimSpace(line), "file: ")
		if !isFile {
			continue
		}
		if unquoted, err := strconv.Unquote(value); err == nil {
			value = unquoted
		}
		if value != "" {
			paths = append(paths, value)
		}
	}
	return paths
}

// fileSet knows its files under any spelling of their paths, and through links.
type fileSet []fs.FileInfo

func identify(paths []string) fileSet {
	var set fileSet
	for _, path := range slices.Compact(slices.Sorted(slices.Values(paths))) {
		if info, err := os.Stat(path); err == nil {
			set = append(set, info)
		}
	}
	return set
}

func (s fileSet) has(path string) bool {
	info, err := os.Stat(path)
	return err == nil && slices.ContainsFunc(s, func(member fs.FileInfo) bool { return os.SameFile(member, info) })
}
