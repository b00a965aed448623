package report

import (
	"errors"
	"io/fs"
	"path/filepath"
	"slices"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
	"netsim/internal/study"
	"netsim/metrics"
)

// storedWarnings reads the texts of a table of warnings. Folders of the first release have no such table.
func (f *folder) storedWarnings(name string) (warnings []string, stored bool, err error) {
	rows, _, err := table.Read[study.WarningRow](filepath.Join(f.dir, name))
	if errors.Is(err, fs.ErrNotExist) {
		return nil, false, nil
	}
	for _, row := range rows {
		warnings = append(warnings, row.Text)
	}
	return warnings, true, err
}

// runWarnings returns those that the run printed, or else those that its scenario and summary give.
func (f *folder) runWarnings(s *metrics.Summary) ([]string, error) {
	warnings, stored, err := f.storedWarnings(outdir.Warnings)
	if stored {
		return warnings, err
	}
	if f.scenario != nil {
		warnings = f.scenario.Warnings()
	}
	return append(warnings, s.Warnings()...), nil
}

// warnings returns all that a reader of a sweep's figures should know, given one of its quantities.
func (s *sweep) warnings(q *quantity) ([]string, error) {
	var own []string
	if missing := s.metadata["netsim.missing"]; missing != "" && missing != "0" {
		own = append(own, "the sweep is incomplete; runs missing from these figures: "+missing)
	}
	if slices.ContainsFunc(q.points, func(e estimate) bool { return e.replications == 1 }) {
		own = append(own, "a point with one replication has no interval")
	}
	printed, stored, err := s.storedWarnings(outdir.SweepWarnings)
	if stored {
		return append(own, printed...), err
	}
	recomputed, err := s.recomputedWarnings(q)
	if err != nil {
		recomputed = []string{"the runs' own warnings are unknown: " + err.Error()}
	}
	return append(own, recomputed...), nil
}

// recomputedWarnings works out from the merged tables what a sweep of the first release warned of.
func (s *sweep) recomputedWarnings(q *quantity) ([]string, error) {
	summaries, _, err := table.Read[metrics.Summary](s.path("summary"))
	if err != nil {
		return nil, err
	}
	trials, err := s.design.Trials(s.dir)
	if err != nil {
		return nil, err
	}
	var digest study.Digest
	for i, trial := range trials {
		overloadedOnPurpose := s.design.Capacity != nil && trial.Load > q.points[trial.Point].Y
		if !overloadedOnPurpose {
			digest.Add(trial.Description, summaries[i].Warnings())
		}
	}
	warnings := digest.Lines(&s.design)
	var outside, unfinished int
	for _, row := range s.capacityRows {
		outside += min(row.BelowRange+row.AboveRange, 1)
		unfinished += min(row.ByUnfinished, 1)
	}
	if outside > 0 {
		warnings = append(warnings, "searches left the range of loads at "+count(outside, "point")+"; widen capacity.from and capacity.to")
	}
	if unfinished > 0 {
		warnings = append(warnings, "unfinished files, and not the delay, set the capacity at "+count(unfinished, "point"))
	}
	return warnings, nil
}
