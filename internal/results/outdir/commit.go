package outdir

import (
	"bytes"
	"cmp"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// move is a rename.
type move struct{ from, to string }

// Commit puts the files written, which must be closed, in place of the job's earlier ones.
// If it fails, the folder is as it was.
func (s *Staging) Commit() error {
	defer s.Abort()
	written, err := s.written()
	if err != nil {
		return err
	}
	unlock := lockFolder(s.dir)
	defer unlock()
	// The folder is judged again, since a user or another run may have written there meanwhile.
	f, err := openFolder(s.dir)
	if err != nil {
		return err
	}
	v, err := f.admit(s.job)
	if err != nil {
		return err
	}
	arriving := slices.DeleteFunc(written, func(sum Checksum) bool { return slices.Contains(v.staying, sum.Name) })
	moves, err := s.plan(f, v.leaving, arriving)
	if err != nil {
		return err
	}
	return s.perform(moves)
}

// written makes the new files durable, and returns their checksums in the job's order.
func (s *Staging) written() ([]Checksum, error) {
	for _, entry := range list(s.scratch.Dir) {
		name, isNew := strings.CutSuffix(entry, newSuffix)
		if isNew && !slices.Contains(s.job.Writes, name) {
			return nil, fmt.Errorf("internal error: %s was written, but its outdir.Job does not list it", name)
		}
	}
	var sums []Checksum
	for _, name := range s.job.Writes {
		if _, err := os.Lstat(s.Path(name)); os.IsNotExist(err) {
			continue
		}
		sum, err := Sum(s.scratch.Dir, name+newSuffix)
		if err := cmp.Or(err, syncFile(s.Path(name))); err != nil {
			return nil, err
		}
		sum.Name = name
		sums = append(sums, sum)
	}
	return sums, nil
}

// plan does all that needs room on the disk, and lists the renames that remain. The first gives
// the folder a record of both its old and its new files, so that a crash leaves none unknown.
// The last drops the old ones from the record.
func (s *Staging) plan(f *folder, leaving []string, arriving []Checksum) ([]move, error) {
	during := f.present(slices.Contains(leaving, Summary))
	after := maps.Clone(during)
	var moves []move
	for _, name := range leaving {
		delete(after, name)
		moves = append(moves, move{f.path(name), filepath.Join(s.scratch.Dir, filepath.Base(name)+oldSuffix)})
	}
	for _, sum := range arriving {
		if err := s.makeFolder(filepath.Dir(f.path(sum.Name))); err != nil {
			return nil, cannotWrite(s.dir, err)
		}
		during.add(sum)
		after[sum.Name] = []Checksum{sum}
		moves = append(moves, move{s.Path(sum.Name), f.path(sum.Name)})
	}
	first, err := s.stageRecord("during", during)
	if err != nil {
		return nil, err
	}
	moves = slices.Insert(moves, 0, first)
	if bytes.Equal(during.encode(), after.encode()) {
		return moves, nil
	}
	last, err := s.stageRecord("after", after)
	return append(moves, last), err
}

// present returns the record of the files that still exist. If the tables are about to go, it takes
// in the files that are recognised only by comparison with them, such as a release's exports.
func (f *folder) present(tablesGo bool) record {
	r := maps.Clone(f.record)
	maps.DeleteFunc(r, func(name string, _ []Checksum) bool { return !f.isFile(name) })
	if !tablesGo {
		return r
	}
	for _, name := range f.names() {
		if r[name] != nil || !f.wrote(name) {
			continue
		}
		if sum, err := Sum(f.dir, name); err == nil {
			r.add(sum)
		}
	}
	return r
}

func (s *Staging) stageRecord(stage string, r record) (move, error) {
	m := move{filepath.Join(s.scratch.Dir, stage+recordFile), filepath.Join(s.dir, recordFile)}
	if err := os.WriteFile(m.from, r.encode(), 0o666); err != nil {
		return m, err
	}
	return m, syncFile(m.from)
}

// perform takes its renames back if one fails. The record's is left, because the record of both
// the old and the new files is true either way.
func (s *Staging) perform(moves []move) error {
	for i, m := range moves {
		err := os.Rename(m.from, m.to)
		if err == nil {
			continue
		}
		for j := i - 1; j > 0; j-- {
			if undoErr := os.Rename(moves[j].to, moves[j].from); undoErr != nil {
				return fmt.Errorf("%w; the earlier files could not be put back (%w), and are in %s", err, undoErr, s.spareScratch())
			}
		}
		return err
	}
	return nil
}

// spareScratch keeps the scratch folder from being removed, now and by later commands.
func (s *Staging) spareScratch() string {
	scratch := s.scratch
	s.scratch = nil
	kept := scratch.Dir + oldSuffix
	if scratch.Publish(kept) != nil {
		return scratch.Dir
	}
	return kept
}
