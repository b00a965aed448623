package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"netsim/internal/results/outdir"
	"netsim/internal/study/slurm"
)

// ErrWrongFolder means that a folder holds no sweep, or holds results that cannot be added to.
var ErrWrongFolder = errors.New("choose another folder")

// Folder is where a study's results are.
//
//	runs/plan.json      the plan
//	runs/ID/            a finished run: its tables, and a receipt with their checksums
//	runs/ID.failed/     a failed run: its scenario and the error
//	runs/ID.damaged/    the changed files of a damaged run that was repeated
//	*.arrow             the merged tables
type Folder struct {
	Dir  string
	Plan *Plan
	// Inputs are the files that the plan was loaded from, which a sweep must not remove.
	Inputs []string
	sim    Simulator
}

func planPath(dir string) string { return filepath.Join(dir, outdir.Plan) }

func (f *Folder) runsDir() string { return filepath.Join(f.Dir, "runs") }

// ResumeCommand returns the command line that does the runs left.
func (f *Folder) ResumeCommand() string { return "netsim sweep " + slurm.Quote(f.Dir) }

// MergeCommand returns the command line that rebuilds the merged tables.
func (f *Folder) MergeCommand() string { return "netsim merge " + slurm.Quote(f.Dir) }

// IsFolder reports whether dir holds a sweep.
func IsFolder(dir string) bool {
	_, err := os.Stat(planPath(dir))
	return err == nil && dir != ""
}

// Open returns the sweep in dir.
func Open(dir string, sim Simulator) (*Folder, error) {
	if !IsFolder(dir) {
		return nil, fmt.Errorf("%s holds no sweep (it has no %s); %w", dir, planPath(""), ErrWrongFolder)
	}
	f := &Folder{Dir: dir, Plan: new(Plan), sim: sim}
	data, err := os.ReadFile(planPath(dir))
	if err != nil {
		return nil, err
	}
	err = json.Unmarshal(data, f.Plan)
	if f.Plan.FormatVersion > sim.FormatVersion {
		return nil, f.CheckVersions()
	} else if err == nil {
		err = f.Plan.checkShape()
	}
	if err != nil {
		return nil, fmt.Errorf("%s is damaged, or is not netsim's (%w); "+
			"move or delete it and run the sweep again, which keeps the finished runs", planPath(dir), err)
	}
	return f, nil
}

// checkShape keeps a damaged plan from being indexed out of range.
func (p *Plan) checkShape() error {
	for _, a := range p.allAxes() {
		n := len(a.Labels)
		if n == 0 || a.numeric() != (len(a.Numbers) == n) || a.Baseline != nil && uint(*a.Baseline) >= uint(n) {
			return fmt.Errorf("the values of %s do not add up", a.Key)
		}
	}
	if load := p.Searched(); load != nil && !load.numeric() || p.Utilisation != nil && (len(p.Axes) == 0 || !p.Axes[0].numeric()) {
		return errors.New("its search lacks numbers")
	}
	if len(p.Cases) != p.scenarioPoints()*p.loads() || p.Replications < 1 || p.Replications > MaxRuns/p.Points() {
		return errors.New("its points and replications do not add up")
	}
	return nil
}

// Prepare returns dir as the folder of a plan, if the plan's results may join what is there.
// It writes nothing.
func Prepare(dir string, plan *Plan, sim Simulator) (*Folder, error) {
	f := &Folder{Dir: dir, Plan: plan, sim: sim}
	if err := f.CheckWay(); err != nil {
		return nil, err
	}
	// The summary is looked for first, since another sweep writes it after its plan.
	hasResults := exists(filepath.Join(dir, outdir.Summary))
	if hasResults && !IsFolder(dir) && (!exists(f.runsDir()) || !f.HasMergedTables()) {
		return nil, fmt.Errorf("%s holds results without their runs, which a sweep would replace; %w", dir, ErrWrongFolder)
	}
	if IsFolder(dir) {
		earlier, err := Open(dir, sim)
		if err == nil {
			err = earlier.CheckVersions()
		}
		if err != nil {
			return nil, err
		}
	}
	return f, nil
}

// CheckWay names any file that would be in the way of the merged tables, so that a sweep does not
// learn of it after its runs.
func (f *Folder) CheckWay() error { return outdir.Check(f.Dir, outdir.Results()) }

// CheckVersions refuses to let this program add runs to those of another model or format.
func (f *Folder) CheckVersions() error {
	if p := f.Plan; p.ModelVersion != f.sim.ModelVersion || p.FormatVersion != f.sim.FormatVersion {
		return fmt.Errorf("%s holds runs of model version %d and format %d, and this netsim has model version %d and format %d; %w",
			f.Dir, p.ModelVersion, p.FormatVersion, f.sim.ModelVersion, f.sim.FormatVersion, ErrWrongFolder)
	}
	return nil
}

// Save makes the folder and stores the plan, in place of any earlier one.
func (f *Folder) Save() error {
	data, err := json.MarshalIndent(f.Plan, "", " ")
	if err != nil {
		return err
	}
	if earlier, err := os.ReadFile(planPath(f.Dir)); err == nil && bytes.Equal(earlier, data) {
		return nil
	}
	if err := os.MkdirAll(f.runsDir(), 0o777); err != nil {
		return fmt.Errorf("cannot write to %s: %w", f.Dir, err)
	}
	return outdir.Replace(planPath(f.Dir), func(aside string) error { return os.WriteFile(aside, data, 0o666) })
}
