package outdir

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
)

// folder applies the rule to the files that are in a folder at one moment.
type folder struct {
	dir    string
	record record
}

func openFolder(dir string) (*folder, error) {
	r, err := readRecord(dir)
	if errors.Is(err, errNoRecord) {
		return nil, inTheWay([]string{filepath.Join(dir, recordFile) + " is in the way: " + err.Error()})
	} else if err != nil {
		return nil, cannotWrite(dir, err)
	}
	return &folder{dir, r}, nil
}

func cannotWrite(dir string, err error) error { return fmt.Errorf("cannot write to %s: %w", dir, err) }

func inTheWay(obstacles []string) error {
	const most = 20
	if more := len(obstacles) - most; more > 0 {
		obstacles = append(obstacles[:most], fmt.Sprintf("and %d more", more))
	}
	return fmt.Errorf("%s\n%w", strings.Join(obstacles, "\n"), ErrInTheWay)
}

// Wrote reports whether netsim can tell that it wrote the file of that name in dir, as it is now.
func Wrote(dir, name string) bool {
	f, err := openFolder(dir)
	return err == nil && f.wrote(name)
}

func (f *folder) wrote(name string) bool {
	if !f.isFile(name) {
		return false
	}
	if f.record[name] == nil {
		return f.recognises(name)
	}
	sum, err := Sum(f.dir, name)
	return err == nil && f.record.has(sum)
}

// names lists the folder and its figures, which is as deep as any job writes.
func (f *folder) names() []string {
	names := list(f.dir)
	for _, name := range list(f.path(Figures)) {
		names = append(names, path.Join(Figures, name))
	}
	return names
}

// list finds nothing in a folder that cannot be read.
func list(dir string) []string {
	entries, _ := os.ReadDir(dir)
	names := make([]string, len(entries))
	for i, entry := range entries {
		names[i] = entry.Name()
	}
	return names
}

// verdict is what the rule makes of the files that a job touches.
type verdict struct {
	leaving   []string // in the order in which they go
	staying   []string // inputs that hold what the job would write
	obstacles []string // a sentence for each
}

func (f *folder) judge(job Job) verdict {
	var v verdict
	inputs := identify(job.Inputs)
	for _, name := range slices.Backward(job.Writes) {
		obstacle := f.blocksParent(name)
		if obstacle != "" && !slices.Contains(v.obstacles, obstacle) {
			v.obstacles = append(v.obstacles, obstacle)
		}
		if _, err := os.Lstat(f.path(name)); err != nil {
			continue
		}
		holds := func() bool { return job.Holds != nil && f.isFile(name) && job.Holds(name) }
		isInput := inputs.has(f.path(name))
		switch {
		case isInput && holds():
			v.staying = append(v.staying, name)
		case isInput:
			v.obstacles = append(v.obstacles, f.path(name)+" is in the way: it is an input of the run")
		case f.wrote(name) || holds():
			v.leaving = append(v.leaving, name)
		case f.record[name] != nil:
			v.obstacles = append(v.obstacles, f.path(name)+" is in the way: it has changed since netsim wrote it")
		default:
			v.obstacles = append(v.obstacles, f.path(name)+" is in the way: netsim cannot tell that it wrote it")
		}
	}
	for _, name := range f.names() {
		outdated := job.Outdates != nil && job.Outdates(name) && !slices.Contains(job.Writes, name)
		if outdated && !inputs.has(f.path(name)) && f.wrote(name) {
			v.leaving = append(v.leaving, name)
		}
	}
	return v
}

// blocksParent describes what stands where a name needs a subfolder, if anything does.
func (f *folder) blocksParent(name string) string {
	if path.Dir(name) == "." {
		return ""
	}
	parent := f.path(path.Dir(name))
	if _, err := os.Lstat(parent); err != nil {
		return ""
	}
	if info, err := os.Stat(parent); err == nil && info.IsDir() {
		return ""
	}
	return parent + " is in the way: it is not a folder"
}

// admit returns the verdict on a job, or else why the job cannot be done here.
func (f *folder) admit(job Job) (verdict, error) {
	v := f.judge(job)
	switch {
	case v.obstacles != nil:
		return v, inTheWay(v.obstacles)
	case job.Vacant && len(v.leaving)+len(v.staying) > 0:
		return v, fmt.Errorf("%s holds results; %w", f.dir, ErrOccupied)
	}
	return v, nil
}

// Check names whatever is in the way of a job. The folder need not exist.
func Check(dir string, job Job) error {
	if check(dir, job) == nil {
		return nil
	}
	// A look without the lock writes nothing, but may have met another process halfway through its commit.
	unlock := lockFolder(dir)
	defer unlock()
	return check(dir, job)
}

func check(dir string, job Job) error {
	f, err := openFolder(dir)
	if err != nil {
		return err
	}
	if _, err := f.admit(job); err != nil {
		return err
	}
	visible := func(name string) bool { return !strings.HasPrefix(name, ".") }
	if job.Vacant && slices.ContainsFunc(list(dir), visible) {
		return fmt.Errorf("%s is not empty; %w", dir, ErrOccupied)
	}
	return nil
}

// Clear removes the files that a job would replace, and then the folder if it has no others.
func Clear(dir string, job Job) error {
	if info, err := os.Lstat(dir); err != nil || !info.IsDir() {
		return nil
	}
	f, err := openFolder(dir)
	if err != nil {
		return nil // without the record, no file there is known to be netsim's
	}
	RemoveAbandoned(dir)
	for _, name := range append(f.judge(job).leaving, recordFile) {
		if err := os.Remove(f.path(name)); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return err
		}
	}
	_ = os.Remove(dir) // fails, rightly, if something else is there
	return nil
}
