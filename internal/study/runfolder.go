package study

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"netsim/configs"
	"netsim/internal/results/outdir"
)

// publish has fill write a run's folder aside, and then renames it into place.
func (f *Folder) publish(id string, fill func(dir string) error) error {
	scratch, err := outdir.NewScratch(f.runsDir())
	if err != nil {
		return err
	}
	defer scratch.Remove()
	if err := fill(scratch.Dir); err != nil {
		return err
	}
	path := filepath.Join(f.runsDir(), id)
	err = scratch.Publish(path)
	if _, statErr := os.Stat(path); statErr == nil {
		return nil // if another process came first, its results are the same
	}
	return err
}

// setAside frees the name of a damaged run, and returns where its folder now is. A damaged table
// cannot be told from one that a user has changed, so only the files that are sound are removed.
func (f *Folder) setAside(id string) (aside string, err error) {
	path := filepath.Join(f.runsDir(), id)
	aside = path + ".damaged"
	for n := 2; exists(aside); n++ {
		aside = fmt.Sprintf("%s.damaged-%d", path, n)
	}
	if err := os.Rename(path, aside); errors.Is(err, fs.ErrNotExist) {
		return aside, nil // another process came first
	} else if err != nil {
		return "", err
	}
	job := outdir.Results(outdir.Scenario, receiptFile)
	job.Outdates = nil
	job.Inputs = f.Inputs
	job.Holds = func(name string) bool {
		_, err := readReceipt(aside, id)
		return name == receiptFile && err == nil
	}
	return aside, outdir.Clear(aside, job)
}

// bringBack returns what was set aside to the folder of the repeated run, as far as its names are
// free there. It reports whether anything has to stay aside.
func (f *Folder) bringBack(aside, id string) (stays bool) {
	if info, err := os.Lstat(aside); err == nil && info.IsDir() {
		entries, _ := os.ReadDir(aside)
		for _, entry := range entries {
			if to := filepath.Join(f.runsDir(), id, entry.Name()); !exists(to) {
				_ = os.Rename(filepath.Join(aside, entry.Name()), to) // if it fails, the file is safe where it is
			}
		}
		_ = os.Remove(aside) // only if it is empty
	}
	return exists(aside)
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// failureJob writes the folder of a failed run. Earlier releases kept no record of its files, so
// there the run's own scenario vouches for both.
func (f *Folder) failureJob(r *run, scenario *configs.Scenario) outdir.Job {
	dir := f.failureDir(r)
	return outdir.Job{
		Writes: []string{outdir.Scenario, errorFile},
		Inputs: f.Inputs,
		Holds: func(name string) bool {
			if outdir.HasRecord(dir) && !outdir.Wrote(dir, name) {
				return false
			}
			earlier, err := configs.Load(filepath.Join(dir, outdir.Scenario))
			return err == nil && bytes.Equal(earlier.YAML(), scenario.YAML())
		},
	}
}

func (f *Folder) recordFailure(r *run, scenario *configs.Scenario, failure error) error {
	staging, err := outdir.Begin(f.failureDir(r), f.failureJob(r, scenario))
	if err != nil {
		return err
	}
	defer staging.Abort()
	err = cmp.Or(staging.WriteFile(outdir.Scenario, scenario.YAML()), staging.WriteFile(errorFile, []byte(failure.Error()+"\n")))
	if err != nil {
		return err
	}
	return staging.Commit()
}
