// Package outdir is the one place through which netsim's commands put files into a folder.
//
// It keeps one rule. netsim replaces or removes only files that it can tell it wrote, never an
// input of the work, and always whole or not at all. Anything else in the way is named before
// the work starts.
//
// A folder's record (record.go) holds the checksums of what netsim wrote there. A file that the
// record does not list is judged by its content (recognise.go).
package outdir

import (
	"errors"
	"path"
	"slices"
	"strings"
)

// The names that more than one command relies on. Names inside a folder use forward slashes.
const (
	Summary       = "summary.arrow" // its presence marks a finished result
	Groups        = "groups.arrow"
	Warnings      = "warnings.arrow"
	SweepWarnings = "sweep_warnings.arrow"
	Scenario      = "scenario.yaml"
	Plan          = "runs/plan.json"
	Page          = "report.html"
	Figures       = "figures"
)

var (
	// ErrOccupied means that the folder is not empty and force was not given.
	ErrOccupied = errors.New("use --force to replace the results there, or choose another folder")
	// ErrInTheWay means that the work needs the name of a file that netsim may not replace.
	ErrInTheWay = errors.New("netsim replaces only files that it wrote and does not read, even with --force; " +
		"move or delete what is in the way, or choose another folder")
)

// Job says what a piece of work does to a folder. Only Writes is required.
type Job struct {
	// Writes has every name that the job may write. Earlier files of these names go, whether or
	// not they are written again. The last name leaves first and lands last, so that its presence
	// shows that the others are complete.
	Writes []string
	// Outdates picks other files that go if netsim wrote them, and otherwise stay.
	Outdates func(name string) bool
	// Inputs are the paths of the files that the work reads.
	Inputs []string
	// Holds reports whether a file already holds what the job would write under its name.
	// Such a file is in nobody's way, and stays untouched if it is an input.
	Holds func(name string) bool
	// Vacant refuses a folder that has any visible file.
	Vacant bool
}

// tables are the names of the tables of a run or a sweep, with the summary last.
func tables() []string {
	return []string{
		"ues.arrow", "carriers.arrow", "flows.arrow", "causes.arrow", "timeseries.arrow", Groups, Warnings,
		"trace_dl.arrow", "trace_harq_ack.arrow", "trace_ul.arrow", "trace_rlc.arrow", "trace_reports.arrow",
		"comparison.arrow", "capacity.arrow", SweepWarnings, Summary,
	}
}

// Results is the job of a run or a merge, which writes tables and the other files named. It claims
// the name of every table, because a stranger under such a name would pass for part of the results.
func Results(others ...string) Job {
	return Job{
		Writes:   slices.Concat(others, tables()),
		Outdates: func(name string) bool { return name == Page || path.Ext(name) == ".arrow" },
	}
}

// Report is the job that writes a page and its figures, in place of all earlier figures.
func Report(figures []string) Job {
	return Job{
		Writes:   slices.Concat(figures, []string{Page}),
		Outdates: func(name string) bool { return strings.HasPrefix(name, Figures+"/") },
	}
}
