package study

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"sync"

	"netsim/internal/results/outdir"
)

// Intake is what came of taking in another folder's runs.
type Intake struct {
	From     string
	Copied   int
	Warnings []string

	sound []string // the IDs of its finished runs, copied now or before
}

// runID matches the folder of a finished run.
var runID = regexp.MustCompile(`^[0-9a-f]{20}$`)

// Accepts refuses another folder whose runs could never be merged with this one's.
func (f *Folder) Accepts(other *Folder) error {
	if p, o := f.Plan, other.Plan; p.ModelVersion != o.ModelVersion || p.FormatVersion != o.FormatVersion {
		return fmt.Errorf("%s holds runs of model version %d and format %d, and %s those of model version %d and format %d; %w",
			other.Dir, o.ModelVersion, o.FormatVersion, f.Dir, p.ModelVersion, p.FormatVersion, ErrWrongFolder)
	}
	return nil
}

// TakeIn copies the sound runs of another folder that this one lacks or has damaged. It only reads
// the other folder.
func (f *Folder) TakeIn(ctx context.Context, other *Folder) (*Intake, error) {
	entries, err := os.ReadDir(other.runsDir())
	if err != nil {
		return nil, err
	}
	intake := &Intake{From: other.Dir}
	var mu sync.Mutex
	err = inParallel(ctx, runtime.GOMAXPROCS(0), len(entries), func(i int) error {
		id := entries[i].Name()
		if !runID.MatchString(id) {
			return nil
		}
		taken, err := f.takeRun(other, id)
		mu.Lock()
		defer mu.Unlock()
		if taken.copied {
			intake.Copied++
		}
		if taken.sound {
			intake.sound = append(intake.sound, id)
		}
		if taken.warning != "" {
			intake.Warnings = append(intake.Warnings, taken.warning)
		}
		return err
	})
	return intake, err
}

// takenRun is what came of one run of another folder.
type takenRun struct {
	sound, copied bool
	warning       string
}

func (f *Folder) takeRun(other *Folder, id string) (taken takenRun, err error) {
	from, to := filepath.Join(other.runsDir(), id), filepath.Join(f.runsDir(), id)
	if _, err := checkRun(to, id); err == nil {
		return takenRun{sound: true}, nil
	}
	r, err := checkRun(from, id)
	if err != nil {
		return takenRun{warning: "a damaged run is not taken in: " + err.Error()}, nil
	}
	var aside string
	if exists(to) {
		aside, err = f.setAside(id)
		if err != nil {
			return taken, err
		}
	}
	if err := f.publish(id, func(dir string) error { return copyRun(from, dir, r) }); err != nil {
		return taken, err
	}
	taken = takenRun{sound: true, copied: true}
	if aside != "" && f.bringBack(aside, id) {
		taken.warning = fmt.Sprintf("the damaged run %s is replaced, and its changed files are kept in %s", id, aside)
	}
	return taken, nil
}

// copyRun copies a run's own files, and leaves any that were added to its folder.
func copyRun(from, to string, r receipt) error {
	var names []string
	if outdir.Wrote(from, outdir.Scenario) {
		names = append(names, outdir.Scenario)
	}
	for _, sum := range r.Tables {
		names = append(names, sum.Name)
	}
	staging, err := outdir.Begin(to, outdir.Job{Writes: names})
	if err != nil {
		return err
	}
	defer staging.Abort()
	for _, name := range names {
		if err := copyFile(filepath.Join(from, name), staging.Path(name)); err != nil {
			return err
		}
	}
	if err := staging.Commit(); err != nil {
		return err
	}
	return copyFile(filepath.Join(from, receiptFile), filepath.Join(to, receiptFile))
}

func copyFile(from, to string) error {
	source, err := os.Open(from)
	if err != nil {
		return err
	}
	defer source.Close()
	target, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(target, source)
	return cmp.Or(err, target.Close())
}

// Unused counts the runs of an intake that a merge did not use, because its study has no place for them.
func (r *Report) Unused(intake *Intake) int {
	merged := map[string]bool{}
	for _, run := range slices.Concat(r.runs, r.probes) {
		merged[run.id] = true
	}
	unused := 0
	for _, id := range intake.sound {
		if !merged[id] {
			unused++
		}
	}
	return unused
}
