// Package arrivals reads a traffic trace: a CSV file of times and sizes, as spreadsheets save it.
package arrivals

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"slices"
	"sort"
	"strings"
	"time"

	"netsim/internal/input/problem"
	"netsim/internal/input/textfile"
)

// The limits of a file.
const (
	MaxBytes = 20e6
	maxLines = 2e6
)

// Row is one arrival.
type Row struct {
	At    time.Duration
	Bytes int64
	UE    int32 // 0 if the file has no such column
	Line  int32
}

// File is a trace. It never changes, so UEs and runs can share it.
type File struct {
	Path, SHA256 string
	Rows         []Row // by UE, then by time, then by line; at least one
	PerUE        bool
	Ignored      []string // the headers of the columns that were not read
}

// Of returns the rows that a UE replays.
func (f *File) Of(ue int) []Row {
	if !f.PerUE {
		return f.Rows
	}
	first := func(ue int) int { return sort.Search(len(f.Rows), func(i int) bool { return int(f.Rows[i].UE) >= ue }) }
	return f.Rows[first(ue):first(ue+1)]
}

// Read reads a file. If its contents are at fault, the error is a *problem.List.
func Read(path string) (*File, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return nil, errors.New("it is a folder, pipe or device, and not a file")
	}
	data, err := textfile.Read(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Parse is Read for a file's contents.
func Parse(path string, data []byte) (*File, error) {
	r := &reader{file: &File{Path: path, SHA256: fmt.Sprintf("%x", sha256.Sum256(data))}}
	switch text, err := textfile.Decode(data); {
	case err != nil:
		r.fail(0, "", "%v; save it as CSV", err)
	case strings.Count(text.Body, "\n") > maxLines:
		r.fail(0, "", "the file has more than the limit of %d lines", int(maxLines))
	case r.findHeader(text.Body):
		r.readRows()
	}
	if err := r.problems.Err(); err != nil {
		return nil, err
	}
	slices.SortFunc(r.file.Rows, func(a, b Row) int {
		return cmp.Or(cmp.Compare(a.UE, b.UE), cmp.Compare(a.At, b.At), cmp.Compare(a.Line, b.Line))
	})
	return r.file, nil
}

// reader reads one file.
type reader struct {
	file     *File
	problems problem.List

	header
	body string // what follows the header's line

	mark     rune // the decimal mark, or 0 if nothing shows it
	markLine int  // the first line that shows it

	groupsTimes func() bool // whether some time shows that the file has thousands separators
}

func (r *reader) fail(line int, column, format string, args ...any) {
	r.problems.Add(problem.Pos{Source: r.file.Path, Line: line}, problem.Shorten(column), format, args...)
}
