package slurm

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"netsim/internal/results/outdir"
)

// recordFormat marks a record as netsim's own.
const recordFormat = "netsim.slurm.1"

// record is what a sweep remembers of its submissions.
type record struct {
	Format   string   `json:"format"`
	Settings Settings `json:"settings"`
	Jobs     []job    `json:"jobs"` // oldest first
}

// Settings are the user's choices, which hold for later submissions too.
type Settings struct {
	Options Options `json:"sbatch,omitempty"`
	Tasks   int     `json:"tasks,omitempty"` // the most in an array; 0 sizes it by the work
	Jobs    int     `json:"jobs,omitempty"`  // runs at a time in each task; 0 is one for each of its CPUs
}

// job is an array or a merge that was submitted.
type job struct {
	ID      string `json:"id"`
	Cluster string `json:"cluster,omitempty"` // as sbatch named it
	Dir     string `json:"dir"`               // the folder that it works in
	Plan    string `json:"plan"`              // Work.Plan when it was submitted
	Shards  int    `json:"shards,omitempty"`  // task i of an array does shard i of so many, from 0

	bare bool // only its number is known
}

func recordPath(dir string) string { return filepath.Join(dir, folder, "netsim-jobs.json") }

// readRecord returns a record with no Format if the folder has none.
func readRecord(dir string) (record, error) {
	data, err := os.ReadFile(recordPath(dir))
	if errors.Is(err, fs.ErrNotExist) {
		return record{}, nil
	}
	if err != nil {
		return record{}, err
	}
	var r record
	err = json.Unmarshal(data, &r)
	if err != nil || r.Format != recordFormat {
		return record{}, fmt.Errorf("%s is not a record of jobs that this netsim can read; move it away", recordPath(dir))
	}
	return r, nil
}

func (r record) write(dir string) error {
	r.Format = recordFormat
	data, err := json.MarshalIndent(r, "", " ")
	if err != nil {
		return err
	}
	return outdir.Replace(recordPath(dir), func(aside string) error { return os.WriteFile(aside, data, 0o666) })
}

// readBareJobs reads jobs.txt, in which the first release kept a job's number on each line.
func readBareJobs(dir string) ([]job, error) {
	data, err := os.ReadFile(filepath.Join(dir, folder, "jobs.txt"))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	if err != nil {
		return nil, err
	}
	var jobs []job
	for id := range strings.FieldsSeq(string(data)) {
		if _, err := strconv.ParseUint(id, 10, 32); err != nil {
			return nil, nil // a user's file of that name
		}
		jobs = append(jobs, job{ID: id, Dir: dir, bare: true})
	}
	return jobs, nil
}

// worksIn reports whether the job writes to dir. A copy of a folder has the original's record,
// but none of its jobs.
func (j job) worksIn(dir string) bool {
	theirs, err := os.Stat(j.Dir)
	if err != nil {
		return false
	}
	ours, err := os.Stat(dir)
	return err == nil && os.SameFile(theirs, ours)
}
