package study

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"

	"netsim/configs"
	"netsim/internal/results/outdir"
	"netsim/internal/study/slurm"
)

// LockSubmission waits until no other process is submitting the sweep to a cluster. Two at once
// would each find the queue empty, and submit everything.
func (f *Folder) LockSubmission(ctx context.Context) (unlock func(), err error) {
	return outdir.Lock(ctx, filepath.Join(f.runsDir(), "submit.lock"))
}

// Work describes the replications that have no results, for a cluster.
func (s *Status) Work() (slurm.Work, error) {
	p := s.folder.Plan
	sum := sha256.New()
	if err := json.NewEncoder(sum).Encode(p); err != nil {
		return slurm.Work{}, err
	}
	work := slurm.Work{Plan: fmt.Sprintf("%.10x", sum.Sum(nil)), Divisible: p.Precision != nil}
	if len(s.open) == 0 {
		return work, nil
	}
	for _, t := range s.open {
		work.Units = append(work.Units, p.unit(t))
	}
	slices.Sort(work.Units)
	work.Units = slices.Compact(work.Units)

	seconds, err := s.meanRunSeconds()
	work.UnitSeconds = seconds * float64(searchSteps(p.loads()))
	if p.Utilisation != nil {
		work.UnitSeconds = seconds * float64(p.MostRuns(1)) / float64(p.families())
	}
	if p.Precision != nil { // a unit is a point, which may need all its replications
		work.UnitSeconds *= float64(p.Precision.MaxReplications)
	}
	return work, err
}

// meanRunSeconds estimates the CPU time of a run that is left. It takes a sample, because parsing
// each of 20,000 scenarios, with its traffic traces, is too much to ask of a login node.
func (s *Status) meanRunSeconds() (float64, error) {
	const sampleSize = 64
	p := s.folder.Plan
	order := rand.New(rand.NewPCG(1, 1)).Perm(len(s.open)) // even steps could all meet one value of an axis
	sample := order[:min(sampleSize, len(order))]
	secondsAt := map[int]float64{}
	total := 0.0
	for _, i := range sample {
		t := s.open[i]
		if _, known := secondsAt[t.point]; !known {
			scenario, err := configs.Parse(planPath(s.folder.Dir), []byte(p.run(t, p.loads()/2).scenario))
			if err != nil {
				return 0, err
			}
			secondsAt[t.point] = runSeconds(scenario)
		}
		total += secondsAt[t.point]
	}
	return total / float64(len(sample)), nil
}

// runSeconds estimates a run's CPU time. The constants are rough, and low by two to four times
// against docs/performance.md. They decide only how many tasks share a sweep, and no result.
func runSeconds(s *configs.Scenario) float64 {
	const (
		perRun = 0.02
		// For each simulated second of a cell:
		perCell    = 0.008
		perCarrier = 0.003
		perUE      = 0.0001
	)
	cell := perCell + perCarrier*float64(1+s.SCells.Count)
	for _, group := range s.UEs {
		cell += perUE * float64(group.Count)
	}
	simulated := s.Warmup + s.Duration
	return perRun + simulated.Seconds()*float64(s.Layout.Cells())*cell
}
