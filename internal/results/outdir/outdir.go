// Package outdir fills a result folder so that it holds a whole result or none.
//
// Files are written aside, under other names, and renamed into place at the end. The summary
// leaves first and lands last, so a folder with a summary is complete.
package outdir

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// Summary is the file whose presence marks a finished result.
const Summary = "summary.arrow"

// ErrOccupied means that the folder is not empty and force was not given.
var ErrOccupied = errors.New("use --force to replace the results there, or choose another folder")

const (
	newSuffix = ".partial"
	oldSuffix = ".replaced"
)

// IsTable reports whether a file's name is that of a table that a run writes.
func IsTable(name string) bool {
	stem, ok := strings.CutSuffix(name, ".arrow")
	return ok && (strings.HasPrefix(stem, "trace_") ||
		slices.Contains([]string{"summary", "ues", "carriers", "flows", "causes", "timeseries"}, stem))
}

// isResult reports whether a file would be stale beside new results.
func isResult(name string) bool {
	return IsTable(name) || slices.Contains([]string{"comparison.arrow", "capacity.arrow", "report.html"}, name)
}

// Staging is a result being written.
type Staging struct {
	dir     string
	scratch string
	force   bool
	created []string // folders that Begin made, innermost first
}

// Begin makes dir if need be, and checks that it can be written and, without force, is empty.
func Begin(dir string, force bool) (*Staging, error) {
	s := &Staging{dir: dir, force: force}
	for d := filepath.Clean(dir); d != filepath.Dir(d); d = filepath.Dir(d) {
		if _, err := os.Lstat(d); !errors.Is(err, fs.ErrNotExist) {
			break
		}
		s.created = append(s.created, d)
	}
	err := os.MkdirAll(dir, 0o777)
	if err == nil {
		if err := s.checkVacant(func(name string) bool { return !strings.HasPrefix(name, ".") }); err != nil {
			return nil, err
		}
		RemoveAbandoned(dir)
		s.scratch, err = Scratch(dir)
	}
	if err != nil {
		s.Abort()
		return nil, fmt.Errorf("cannot write to %s: %w", dir, err)
	}
	return s, nil
}

func (s *Staging) checkVacant(occupies func(name string) bool) error {
	if s.force {
		return nil
	}
	names, err := list(s.dir)
	switch {
	case err != nil:
		return err
	case slices.ContainsFunc(names, isResult):
		return fmt.Errorf("%s holds results; %w", s.dir, ErrOccupied)
	case slices.ContainsFunc(names, occupies):
		return fmt.Errorf("%s is not empty; %w", s.dir, ErrOccupied)
	}
	return nil
}

// Path returns where to write the file that Commit will put in the folder as name.
func (s *Staging) Path(name string) string { return filepath.Join(s.scratch, name+newSuffix) }

// Commit replaces the folder's results by the files written, which must be closed. Other files
// stay. If it fails, the folder is as it was.
func (s *Staging) Commit() error {
	moves, err := s.plan()
	if err != nil {
		s.Abort()
		return err
	}
	for i, m := range moves {
		if err := os.Rename(m.from, m.to); err != nil {
			for _, done := range slices.Backward(moves[:i]) {
				if undoErr := os.Rename(done.to, done.from); undoErr != nil {
					s.scratch = "" // it holds earlier results, so Abort must spare it
					return errors.Join(err, undoErr)
				}
			}
			s.Abort()
			return err
		}
	}
	s.created = nil
	s.Abort()
	return nil
}

type move struct{ from, to string }

// plan makes the new files durable and lists the renames that put them in place.
func (s *Staging) plan() ([]move, error) {
	staged, err := list(s.scratch)
	if err != nil {
		return nil, err
	}
	var in, out []move
	for i, name := range staged {
		staged[i] = strings.TrimSuffix(name, newSuffix)
	}
	for _, name := range summaryFirst(staged) {
		if err := syncFile(s.Path(name)); err != nil {
			return nil, err
		}
		in = append(in, move{s.Path(name), filepath.Join(s.dir, name)})
	}
	slices.Reverse(in)

	// Another run may have finished here since Begin.
	if err := s.checkVacant(func(name string) bool { return slices.Contains(staged, name) }); err != nil {
		return nil, err
	}
	present, err := list(s.dir)
	for _, name := range summaryFirst(present) {
		path := filepath.Join(s.dir, name)
		if info, err := os.Lstat(path); err == nil && !info.IsDir() && (isResult(name) || slices.Contains(staged, name)) {
			out = append(out, move{path, filepath.Join(s.scratch, name+oldSuffix)})
		}
	}
	return append(out, in...), err
}

// Abort removes what was written, and the folders that Begin made. After Commit it does nothing.
func (s *Staging) Abort() {
	if s.scratch != "" {
		_ = os.RemoveAll(s.scratch) // what stays behind passes for no result
	}
	for _, dir := range s.created {
		_ = os.Remove(dir) // fails, rightly, if something else is there by now
	}
	s.scratch, s.created = "", nil
}

func summaryFirst(names []string) []string {
	if i := slices.Index(names, Summary); i > 0 {
		names[0], names[i] = names[i], names[0]
	}
	return names
}

func list(dir string) ([]string, error) {
	entries, err := os.ReadDir(dir)
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names, err
}

func syncFile(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return cmp.Or(file.Sync(), file.Close())
}
