package study

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
	"netsim/internal/study/slurm"
)

const (
	receiptFile = "receipt.json"
	errorFile   = "error.txt"
)

// State is why a run has no results.
type State string

// The states of a run without results.
const (
	Missing State = "missing"
	Failed  State = "failed"
	Damaged State = "damaged"
)

// Fault is a run without results.
type Fault struct {
	State  State  `json:"state"`
	ID     string `json:"id"`
	Run    string `json:"run"` // its point and replication
	Reason string `json:"reason,omitempty"`
	Repeat string `json:"repeat,omitempty"` // the command that repeats a failed run
}

func (f *Fault) String() string {
	text := fmt.Sprintf("%s run %s (%s)", f.State, f.ID, f.Run)
	if f.Reason != "" {
		text += ": " + f.Reason
	}
	if f.Repeat != "" {
		text += "; repeat it with: " + f.Repeat
	}
	return text
}

// receipt lets damage be found before a table is read.
type receipt struct {
	ID       string            `json:"id"`
	Tables   []outdir.Checksum `json:"tables"`
	Warnings []string          `json:"warnings,omitempty"`
}

func (f *Folder) runDir(r *run) string { return filepath.Join(f.runsDir(), r.id) }

func (f *Folder) failureDir(r *run) string { return f.runDir(r) + ".failed" }

func (f *Folder) fault(r *run, state State, reason error) *Fault {
	fault := &Fault{State: state, ID: r.id, Run: f.Plan.describe(r)}
	if reason != nil {
		fault.Reason = reason.Error()
	}
	return fault
}

// find looks for a finished run, without reading it.
func (f *Folder) find(r *run) *Fault {
	if _, err := os.Stat(f.runDir(r)); err == nil {
		return nil
	} else if !errors.Is(err, fs.ErrNotExist) {
		return f.fault(r, Missing, err)
	}
	reason, err := os.ReadFile(filepath.Join(f.failureDir(r), errorFile))
	if err != nil {
		return f.fault(r, Missing, nil)
	}
	fault := f.fault(r, Failed, nil)
	fault.Reason, _, _ = strings.Cut(string(reason), "\n")
	fault.Repeat = "netsim run " + slurm.Quote(filepath.Join(f.failureDir(r), outdir.Scenario))
	return fault
}

// verify looks for a finished run, and checks each of its tables against the receipt.
func (f *Folder) verify(r *run) *Fault {
	if fault := f.find(r); fault != nil {
		return fault
	}
	found, err := checkRun(f.runDir(r), r.id)
	if err != nil {
		return f.fault(r, Damaged, err)
	}
	r.tables = nil
	for _, sum := range found.Tables {
		r.tables = append(r.tables, sum.Name)
	}
	r.warnings = found.Warnings
	return nil
}

// checkRun returns the receipt of the run in dir, if all its tables are as they were written.
func checkRun(dir, id string) (receipt, error) {
	r, err := readReceipt(dir, id)
	if err != nil {
		return r, err
	}
	for _, written := range r.Tables {
		found, err := outdir.Sum(dir, written.Name)
		if err != nil {
			return r, err
		}
		if found != written {
			return r, fmt.Errorf("%s has changed since it was written (%d bytes then, %d now)",
				filepath.Join(dir, written.Name), written.Bytes, found.Bytes)
		}
	}
	return r, nil
}

func readReceipt(dir, id string) (r receipt, err error) {
	path := filepath.Join(dir, receiptFile)
	data, err := os.ReadFile(path)
	if err != nil {
		return r, err
	}
	stray := func(sum outdir.Checksum) bool { return !isTable(sum.Name) }
	if json.Unmarshal(data, &r) != nil || r.ID != id || len(r.Tables) == 0 || slices.ContainsFunc(r.Tables, stray) {
		return r, fmt.Errorf("%s is not this run's receipt", path)
	}
	return r, nil
}

// isTable also keeps a name in a receipt from leading out of its folder.
func isTable(name string) bool { return filepath.Ext(name) == ".arrow" && filepath.Base(name) == name }

func writeReceipt(dir string, r receipt) error {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return err
	}
	for _, entry := range entries {
		if isTable(entry.Name()) {
			c, err := outdir.Sum(dir, entry.Name())
			if err != nil {
				return err
			}
			r.Tables = append(r.Tables, c)
		}
	}
	data, err := json.Marshal(r)
	if err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, receiptFile), data, 0o666)
}

// summary returns the row of a finished run.
func (f *Folder) summary(r *run) (row table.Object, err error) {
	err = table.EachRow(filepath.Join(f.runDir(r), outdir.Summary), func(o table.Object) error {
		row = slices.Clone(o)
		return nil
	})
	return row, err
}
