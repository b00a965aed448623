package study

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

// Status is how far a sweep has come. It counts replications of points: runs, or in a capacity
// study searches. Under a precision target the total grows as results come in.
type Status struct {
	Total    int      `json:"total"`
	Finished int      `json:"finished"`
	Missing  int      `json:"missing"`
	Failed   int      `json:"failed"`
	Damaged  int      `json:"damaged"`
	Faults   []*Fault `json:"faults"`

	folder *Folder
	runs   []*run // of the finished ones, in the order of the merged tables
	probes []*run // those that only served to find their loads
	open   []task
}

func (f *Folder) newStatus(byPoint [][]outcome) *Status {
	s := &Status{Faults: []*Fault{}, folder: f}
	counts := map[State]*int{Missing: &s.Missing, Failed: &s.Failed, Damaged: &s.Damaged}
	for _, outcomes := range byPoint {
		for _, o := range outcomes {
			if s.Total++; o.fault == nil {
				s.Finished++
				s.runs = append(s.runs, o.runs...)
				s.probes = append(s.probes, o.probes...)
				continue
			}
			*counts[o.fault.State]++
			s.Faults, s.open = append(s.Faults, o.fault), append(s.open, o.task)
		}
	}
	return s
}

// Status surveys the folder. Only with verify does it read the runs' files to find damage.
// A Folder with no Dir has no runs.
func (f *Folder) Status(ctx context.Context, shard Shard, verify bool) (*Status, error) {
	have := f.find
	if f.Dir == "" {
		have = func(r *run) *Fault { return f.fault(r, Missing, nil) }
	} else if verify {
		have = f.verify
	}
	outcomes, err := f.survey(ctx, shard, have)
	return f.newStatus(outcomes), err
}

// Err names the runs without results, if there are any.
func (s *Status) Err() error {
	if len(s.Faults) == 0 {
		return nil
	}
	const most = 20 // of each state
	lines := []string{fmt.Sprintf("%d of %d replications have no results, and are left out:", len(s.Faults), s.Total)}
	named := map[State]int{}
	for _, fault := range s.Faults {
		if named[fault.State]++; named[fault.State] <= most {
			lines = append(lines, "  "+fault.String())
		}
	}
	if more := len(s.Faults) + 1 - len(lines); more > 0 {
		lines = append(lines, fmt.Sprintf("  and %d more, which netsim status --verify --json lists", more))
	}
	return errors.New(strings.Join(append(lines, "To run them: "+s.folder.ResumeCommand()), "\n"))
}

func (s *Status) content() string {
	sum := sha256.New()
	_ = json.NewEncoder(sum).Encode(s.folder.Plan.Design) // a plan that was saved or opened encodes
	for _, r := range s.runs {
		fmt.Fprint(sum, r.id)
	}
	return fmt.Sprintf("%.10x", sum.Sum(nil))
}

// Rows visits the summaries of the finished runs, with the columns that a merge would add and their warnings.
func (s *Status) Rows(visit func(table.Object) error) error {
	for _, r := range s.runs {
		summary, err := s.folder.summary(r)
		if err != nil {
			return err
		}
		lead := s.folder.Plan.newLead(outdir.Summary, func(name string) bool {
			return slices.ContainsFunc(summary, func(c table.Cell) bool { return c.Name == name })
		})
		receipt, err := readReceipt(s.folder.runDir(r), r.id)
		if err != nil {
			return err
		}
		warnings := table.Cell{Name: "warnings", Value: append([]string{}, receipt.Warnings...)}
		if err := visit(slices.Concat(lead.cells(r), summary, table.Object{warnings})); err != nil {
			return err
		}
	}
	return nil
}
