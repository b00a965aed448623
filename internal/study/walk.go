package study

import (
	"context"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/sync/errgroup"

	"netsim/internal/results/table"
	"netsim/internal/study/stats"
)

// Shard is one of Count equal shares of a study, counted from 1. The zero value is the whole.
type Shard struct{ Index, Count int }

// ParseShard reads I/N.
func ParseShard(text string) (Shard, error) {
	first, second, _ := strings.Cut(text, "/")
	index, indexErr := strconv.Atoi(strings.TrimSpace(first))
	count, countErr := strconv.Atoi(strings.TrimSpace(second))
	if indexErr != nil || countErr != nil || index < 1 || index > count {
		return Shard{}, fmt.Errorf("%q is not a shard: write I/N with I from 1 to N, as in 1/4", text)
	}
	return Shard{index, count}, nil
}

// unit numbers the pieces that are dealt out to shards in turn. Under a precision target a
// point stays whole, since its results decide how many replications it gets. Points that take their
// loads from one baseline stay together, so that only one shard does its search.
func (d *Design) unit(t task) int {
	piece := t.point
	if d.Utilisation != nil {
		piece = d.family(t.point)
	}
	if d.Precision != nil {
		return piece
	}
	return piece*d.Replications + t.replication - 1
}

// outcome is what came of a task.
type outcome struct {
	task
	fault     *Fault
	runs      []*run  // for the merged tables
	probes    []*run  // the baseline's runs that found the load
	value     float64 // the capacity, or else the metric of the precision target
	limit     limit   // what set the capacity
	limitedBy string  // the metric of the target that did
}

// obtain makes sure of a run's results, or says why there are none.
type obtain func(*run) *Fault

func (f *Folder) perform(t task, have obtain) outcome {
	o := outcome{task: t, value: math.NaN()}
	// measurer obtains the runs of a task, and adds them to a list.
	measurer := func(t task, runs *[]*run) func(load int) (table.Object, bool) {
		return func(load int) (table.Object, bool) {
			r := f.Plan.run(t, load)
			o.fault = have(r)
			if o.fault != nil {
				return nil, false
			}
			figures, err := f.decisiveFigures(r)
			if err != nil {
				o.fault = f.fault(r, Damaged, err)
				return nil, false
			}
			*runs = append(*runs, r)
			return figures, true
		}
	}
	measure := measurer(t, &o.runs)
	if c := f.Plan.Capacity; c != nil {
		found := c.search(measure)
		o.value = found.load
		o.limit = found.limit
		o.limitedBy = found.metric
		slices.SortFunc(o.runs, func(a, b *run) int { return a.load - b.load })
		return o
	}
	load := 0
	if u := f.Plan.Utilisation; u != nil {
		baseline, _ := f.Plan.baselineOf(t.point)
		found, ok := u.search(f.Plan.share(t.point), measurer(task{baseline, t.replication}, &o.probes))
		if !ok {
			return o
		}
		load = found
	}
	figures, ok := measure(load)
	if ok && f.Plan.Precision != nil {
		o.value = table.Number(figures.Get(f.Plan.Precision.Metric))
	}
	return o
}

// walk hands the shard's tasks to do, in rounds: first the replications that the study asks for,
// then those that its precision target calls for. It returns the outcomes by point and replication.
func (p *Plan) walk(shard Shard, do func([]task) ([]outcome, error)) ([][]outcome, error) {
	byPoint := make([][]outcome, p.Points())
	var tasks []task
	for i := range p.Points() * p.Replications {
		t := task{i / p.Replications, i%p.Replications + 1}
		if shard.Count == 0 || p.unit(t)%shard.Count == shard.Index-1 {
			tasks = append(tasks, t)
		}
	}
	var estimator stats.Estimator
	for len(tasks) > 0 {
		outcomes, err := do(tasks)
		if err != nil {
			return nil, err
		}
		for _, o := range outcomes {
			byPoint[o.point] = append(byPoint[o.point], o)
		}
		tasks = nil
		for point, so := range byPoint {
			for r, wanted := len(so), p.Precision.wanted(&estimator, so); r < wanted; r++ {
				tasks = append(tasks, task{point, r + 1})
			}
		}
	}
	return byPoint, nil
}

// survey walks the plan, and runs nothing.
func (f *Folder) survey(ctx context.Context, shard Shard, have obtain) ([][]outcome, error) {
	return f.Plan.walk(shard, func(tasks []task) ([]outcome, error) { return f.look(ctx, tasks, have) })
}

func (f *Folder) look(ctx context.Context, tasks []task, have obtain) ([]outcome, error) {
	outcomes := make([]outcome, len(tasks))
	return outcomes, inParallel(ctx, runtime.GOMAXPROCS(0), len(tasks), func(i int) error {
		outcomes[i] = f.perform(tasks[i], have)
		return nil
	})
}

// inParallel calls do for 0 to n-1, and starts no more calls after an error or an interrupt.
func inParallel(ctx context.Context, jobs, n int, do func(i int) error) error {
	group, stopped := errgroup.WithContext(ctx)
	group.SetLimit(jobs)
	for i := 0; i < n && stopped.Err() == nil; i++ {
		group.Go(func() error {
			if stopped.Err() != nil {
				return nil
			}
			return do(i)
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	return context.Cause(ctx)
}
