// Package arrivals reads a traffic trace: a table of times and sizes, as spreadsheets, Wireshark
// and tshark save it, or a packet capture.
package arrivals

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"slices"
	"sort"
	"strings"
	"time"

	"netsim/internal/input/capture"
	"netsim/internal/input/problem"
	"netsim/internal/input/textfile"
)

// The limits of a table. Package capture has those of a capture.
const (
	MaxBytes = 100e6
	maxLines = 2e6
)

// Row is one arrival.
type Row struct {
	At    time.Duration
	Bytes int64
	UE    int32 // 0 if the file has no such column
	Line  int32 // in a capture, the number of the packet
}

// File is a trace. It never changes, so UEs and runs can share it.
type File struct {
	Path, SHA256 string
	Rows         []Row // by UE, then by time, then by line; at least one, until Choose
	PerUE        bool
	Ignored      []string // the headers of the columns that were not read
	Notes        []string // what the user should know of how the file was read

	Capture  bool
	Recorded bool // its times count from the start of a recording, so they leave no room for a warm-up

	Choice Choice // zero until Choose
	routes routes // dropped by Choose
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
	size, isCapture, err := Inspect(path)
	switch {
	case err != nil:
		return nil, err
	case isCapture && size > capture.MaxBytes:
		return nil, capture.ErrTooLarge
	case isCapture:
		in, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer in.Close()
		return readCapture(path, in)
	case size > MaxBytes:
		return nil, fmt.Errorf("the table is larger than the limit of %g MB; leave out the columns that are not read, or name the capture itself", MaxBytes/1e6)
	}
	data, err := textfile.Read(path, MaxBytes)
	if err != nil {
		return nil, err
	}
	return Parse(path, data)
}

// Inspect returns a file's size and kind. A file that cannot be opened counts as an empty table,
// and Read says what is wrong with it.
func Inspect(path string) (size int64, isCapture bool, err error) {
	info, err := os.Stat(path)
	if err != nil {
		return 0, false, nil
	}
	if !info.Mode().IsRegular() {
		return 0, false, errors.New("it is a folder, pipe or device, and not a file")
	}
	in, err := os.Open(path)
	if err != nil {
		return 0, false, nil
	}
	defer in.Close()
	return info.Size(), capture.Is(in), nil
}

// Parse is Read for a file's contents.
func Parse(path string, data []byte) (*File, error) {
	if in := bytes.NewReader(data); capture.Is(in) {
		return readCapture(path, in)
	}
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
	r.file.finish()
	return r.file, nil
}

// finish sorts the rows, and frees what only reading needs.
func (f *File) finish() {
	slices.SortFunc(f.Rows, func(a, b Row) int {
		return cmp.Or(cmp.Compare(a.UE, b.UE), cmp.Compare(a.At, b.At), cmp.Compare(a.Line, b.Line))
	})
	f.routes.places = nil
}

func (f *File) note(text string) {
	if !slices.Contains(f.Notes, text) {
		f.Notes = append(f.Notes, text)
	}
}

// reader reads one table.
type reader struct {
	file     *File
	problems problem.List

	header
	clock clock
	gaps  gapCheck

	mark     rune // the decimal mark, or 0 if nothing shows it
	markLine int  // the first line that shows it

	groupsTimes func() bool // whether some time shows that the file has thousands separators
}

func (r *reader) fail(line int, column, format string, args ...any) {
	r.problems.Add(problem.Pos{Source: r.file.Path, Line: line}, problem.Shorten(column), format, args...)
}
