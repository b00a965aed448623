package outdir

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
)

// Files in a scratch folder have these suffixes, so that a search for results never finds them.
const (
	newSuffix = ".partial"
	oldSuffix = ".replaced"
)

// Staging is a job whose files are being written aside.
type Staging struct {
	dir     string
	job     Job
	scratch *Scratch
	created []string // folders that were made for the job, outermost first
}

// Begin clears what killed processes left in dir, names whatever is in the job's way, makes dir
// if need be, and checks that it can be written.
func Begin(dir string, job Job) (*Staging, error) {
	RemoveAbandoned(dir)
	if err := Check(dir, job); err != nil {
		return nil, err
	}
	s := &Staging{dir: dir, job: job}
	if err := s.prepare(); err != nil {
		s.Abort()
		return nil, err
	}
	return s, nil
}

func (s *Staging) prepare() (err error) {
	if err := s.makeFolder(filepath.Clean(s.dir)); err != nil {
		return cannotWrite(s.dir, err)
	}
	s.scratch, err = NewScratch(s.dir)
	if err != nil {
		return err
	}
	for _, name := range s.job.Writes {
		if err := os.MkdirAll(filepath.Dir(s.Path(name)), 0o777); err != nil {
			return cannotWrite(s.dir, err)
		}
	}
	return nil
}

// makeFolder is os.MkdirAll that notes what Abort has to take back.
func (s *Staging) makeFolder(dir string) error {
	_, err := os.Lstat(dir)
	if !errors.Is(err, fs.ErrNotExist) || dir == filepath.Dir(dir) {
		return err
	}
	if err := s.makeFolder(filepath.Dir(dir)); err != nil {
		return err
	}
	s.created = append(s.created, dir)
	return os.MkdirAll(dir, 0o777)
}

// Path returns where to write the file that Commit will put in the folder as name.
func (s *Staging) Path(name string) string { return filepath.Join(s.scratch.Dir, name+newSuffix) }

// WriteFile writes the file that Commit will put in the folder as name.
func (s *Staging) WriteFile(name string, data []byte) error {
	return os.WriteFile(s.Path(name), data, 0o666)
}

// Abort removes what was written, and the folders that were made. After Commit it does nothing.
func (s *Staging) Abort() {
	if s.scratch != nil {
		s.scratch.Remove()
		s.scratch = nil
	}
	for len(s.created) > 0 {
		last := len(s.created) - 1
		_ = os.Remove(s.created[last]) // fails, rightly, if something is there by now
		s.created = s.created[:last]
	}
}

// Replace has write make one file aside, and then puts it at path. It is for a file that the caller
// knows to be absent or netsim's own, such as a plan that it has read. All others need a Job.
func Replace(path string, write func(aside string) error) error {
	RemoveAbandoned(filepath.Dir(path))
	scratch, err := NewScratch(filepath.Dir(path))
	if err != nil {
		return err
	}
	defer scratch.Remove()
	aside := filepath.Join(scratch.Dir, filepath.Base(path)+newSuffix)
	if err := write(aside); err != nil {
		return err
	}
	if err := syncFile(aside); err != nil {
		return err
	}
	return os.Rename(aside, path)
}

func syncFile(path string) error {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	return cmp.Or(file.Sync(), file.Close())
}
