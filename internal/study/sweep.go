package study

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"syscall"

	"golang.org/x/sync/singleflight"

	"netsim/configs"
	"netsim/internal/results/outdir"
)

// SweepOptions say how to sweep. The functions may be nil; Fault and Warn are called from many goroutines.
type SweepOptions struct {
	Shard Shard
	Jobs  int
	// Progress counts the replications that were not finished at the start. The total grows
	// when a precision target calls for more.
	Progress func(done, total int)
	// Fault is told of each run that fails, and of each damaged run before it is repeated.
	Fault func(*Fault)
	// Warn is told of files that the sweep had to leave alone or to set aside.
	Warn func(string)
}

type sweeper struct {
	*Folder
	SweepOptions
	ctx      context.Context
	stop     context.CancelCauseFunc
	running  singleflight.Group // points that resolve to one scenario share their runs
	executed atomic.Int64

	mu          sync.Mutex
	done, total int
}

// Sweep executes the shard's runs that are missing, failed or damaged. A run that fails is a
// fault in the status, and no error.
func (f *Folder) Sweep(ctx context.Context, o SweepOptions) (status *Status, executed int, err error) {
	if err := f.CheckVersions(); err != nil {
		return nil, 0, err
	}
	probe, err := outdir.NewScratch(f.Dir) // the merge will need to write here
	if err != nil {
		return nil, 0, err
	}
	probe.Remove()
	outdir.RemoveAbandoned(f.Dir)
	outdir.RemoveAbandoned(f.runsDir())
	s := &sweeper{Folder: f, SweepOptions: o}
	s.ctx, s.stop = context.WithCancelCause(ctx)
	defer s.stop(nil)
	outcomes, err := f.Plan.walk(o.Shard, s.round)
	if err != nil {
		return nil, 0, err
	}
	return f.newStatus(outcomes), int(s.executed.Load()), nil
}

func (s *sweeper) round(tasks []task) ([]outcome, error) {
	// Setting finished tasks aside first makes the estimate of the time left a fair one.
	outcomes, err := s.look(s.ctx, tasks, s.verify)
	if err != nil {
		return nil, err
	}
	var open []*outcome
	for i := range outcomes {
		if outcomes[i].fault != nil {
			open = append(open, &outcomes[i])
		}
	}
	s.advance(0, len(open))
	return outcomes, inParallel(s.ctx, max(s.Jobs, 1), len(open), func(i int) error {
		*open[i] = s.perform(open[i].task, s.obtain)
		s.advance(1, 0)
		return nil
	})
}

func (s *sweeper) advance(done, total int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.done, s.total = s.done+done, s.total+total
	if s.Progress != nil {
		s.Progress(s.done, s.total)
	}
}

func (s *sweeper) obtain(r *run) *Fault {
	result, _, _ := s.running.Do(r.id, func() (any, error) {
		fault := s.verify(r)
		if fault == nil {
			return fault, nil
		}
		if fault.State == Damaged {
			s.tell(fault)
		}
		if err := s.execute(r, fault.State); err != nil {
			s.stop(err)
			return fault, nil
		}
		if fault = s.find(r); fault != nil {
			s.tell(fault)
		}
		return fault, nil
	})
	return result.(*Fault)
}

func (s *sweeper) tell(fault *Fault) {
	if s.Fault != nil {
		s.Fault(fault)
	}
}

func (s *sweeper) warn(format string, args ...any) {
	if s.Warn != nil {
		s.Warn(fmt.Sprintf(format, args...))
	}
}

// execute leaves the run's folder, or that of its failure. It returns an error only if no other
// run could do better: after an interrupt, or if the disk cannot be written.
func (s *sweeper) execute(r *run, was State) error {
	scenario, err := configs.Parse(planPath(s.Dir), []byte(r.scenario))
	if err != nil {
		return err
	}
	scenario.Seed = r.seed
	if was == Damaged {
		aside, err := s.setAside(r.id)
		if err != nil {
			return err
		}
		defer func() {
			if s.bringBack(aside, r.id) {
				s.warn("the changed files of the damaged run %s are kept in %s", r.id, aside)
			}
		}()
	}
	failure := s.publish(r.id, func(dir string) error {
		warnings, err := s.simulate(scenario, dir)
		if err != nil {
			return err
		}
		return writeReceipt(dir, receipt{ID: r.id, Warnings: warnings})
	})
	if s.ctx.Err() != nil {
		return context.Cause(s.ctx)
	}
	if diskFull(failure) {
		return failure
	}
	s.executed.Add(1)
	if failure == nil {
		return outdir.Clear(s.failureDir(r), s.failureJob(r, scenario))
	}
	err = s.recordFailure(r, scenario, failure)
	if errors.Is(err, outdir.ErrInTheWay) {
		s.warn("run %s failed (%v), and that cannot be noted: %v", r.id, failure, err)
		return nil
	}
	return err
}

func diskFull(err error) bool {
	return errors.Is(err, syscall.ENOSPC) || errors.Is(err, syscall.EDQUOT)
}

func (s *sweeper) simulate(scenario *configs.Scenario, dir string) (warnings []string, err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("panic: %v\n%s", r, debug.Stack())
		}
	}()
	return s.sim.Run(s.ctx, scenario, dir)
}
