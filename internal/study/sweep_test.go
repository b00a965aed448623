package study

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"

	"netsim/configs"
)

// after returns the model with a step of the test's at the end of each run.
func after(step func(s *configs.Scenario) error) Simulator {
	sim := simulator()
	sim.Run = func(ctx context.Context, s *configs.Scenario, dir string) ([]string, error) {
		return nil, errors.Join(model(ctx, s, dir), step(s))
	}
	return sim
}

func TestInterruptedAndExtendedSweepDoesOnlyWhatIsMissing(t *testing.T) {
	ctx, interrupt := context.WithCancel(t.Context())
	var started atomic.Int64
	dir := t.TempDir()
	f := prepare(t, dir, twoUEs+"replications: 2\nsweep: {ues.a.count: [2, 3, 4]}", after(func(*configs.Scenario) error {
		if started.Add(1) == 4 {
			interrupt()
		}
		return ctx.Err()
	}))
	if _, _, err := f.Sweep(ctx, SweepOptions{Jobs: 1}); !errors.Is(err, context.Canceled) {
		t.Fatalf("got %v", err)
	}
	if s := must(f.Status(t.Context(), Shard{}, true)); s.Finished != 3 || s.Missing != 3 || s.Merged() {
		t.Fatalf("after the interrupt: %+v", s)
	}
	finished := map[string]os.FileInfo{}
	for _, path := range must(filepath.Glob(filepath.Join(dir, "runs", "*", "*"))) {
		finished[path] = must(os.Stat(path))
	}

	extended := twoUEs + "replications: 5\nsweep: {ues.a.count: [1, 2, 3, 4]}"
	f = prepare(t, dir, extended, simulator())
	if report, executed := sweep(t, f); executed != 17 || report.Finished != 20 || !report.Merged() || len(finished) != 9 {
		t.Errorf("executed %d, finished %d, %d files before", executed, report.Finished, len(finished))
	}
	for path, before := range finished {
		if now := must(os.Stat(path)); !os.SameFile(before, now) || now.ModTime() != before.ModTime() {
			t.Errorf("%s was written again", path)
		}
	}
	fresh := prepare(t, t.TempDir(), extended, simulator())
	sweep(t, fresh)
	expectSameTables(t, fresh, f)
}

func TestShardsAtOnceGiveTheSameTables(t *testing.T) {
	for name, text := range map[string]string{
		"plain":     "replications: 5\nsweep: {scheduler: [pf, rr]}",
		"precision": "replications: 3\nsweep: {ues.a.count: [2, 9]}\nprecision: {metric: dl_throughput_mbps, relative: 15%}",
		"capacity":  "replications: 2\nsweep: {scheduler: [pf, rr]}\ncapacity: {load: ues.a.count, from: 1, to: 7, metric: dl_throughput_mbps, at_most: 45}",
	} {
		t.Run(name, func(t *testing.T) {
			whole := prepare(t, t.TempDir(), twoUEs+text, simulator())
			_, want := sweep(t, whole)
			dir := t.TempDir()
			var shards sync.WaitGroup
			var executed atomic.Int64
			for i := 1; i <= 3; i++ {
				shards.Go(func() {
					f := prepare(t, dir, twoUEs+text, simulator())
					_, n, err := f.Sweep(t.Context(), SweepOptions{Shard: Shard{i, 3}, Jobs: 2})
					executed.Add(int64(must(n, err)))
					must(f.Merge(t.Context()))
				})
			}
			shards.Wait()
			if int(executed.Load()) != want {
				t.Errorf("the shards executed %d runs, not %d", executed.Load(), want)
			}
			expectSameTables(t, whole, must(Open(dir, simulator())))
		})
	}
}

func TestFailedRunIsNamedAndStopsNoOther(t *testing.T) {
	dir, text := filepath.Join(t.TempDir(), "it's here"), twoUEs+"replications: 3\nsweep: {scheduler: [pf, rr]}"
	report, _ := sweep(t, prepare(t, dir, text, after(func(s *configs.Scenario) error {
		if s.Scheduler == "rr" && s.Seed == 2 {
			panic("a broken invariant")
		}
		return nil
	})))
	if report.Finished != 5 || report.Failed != 1 {
		t.Fatalf("%+v", report.Status)
	}
	path := filepath.Join(dir, "runs", report.Faults[0].ID+".failed", "scenario.yaml")
	want := "(scheduler=rr, replication 2): panic: a broken invariant; repeat it with: netsim run '" + strings.ReplaceAll(path, "'", `'\''`) + "'"
	if got := report.Err().Error(); !strings.Contains(got, want) {
		t.Errorf("got %s", got)
	}
	if s := must(configs.Load(path)); s.Scheduler != "rr" || s.Seed != 2 {
		t.Errorf("the command runs scheduler %s with seed %d", s.Scheduler, s.Seed)
	}
	report, executed := sweep(t, prepare(t, dir, text, simulator()))
	if _, err := os.Stat(path); executed != 1 || report.Err() != nil || err == nil {
		t.Errorf("the second sweep executed %d: %v, %v", executed, report.Err(), err)
	}
}

func TestFullDiskStopsTheSweep(t *testing.T) {
	calls := 0
	f := prepare(t, t.TempDir(), twoUEs, after(func(*configs.Scenario) error {
		calls++
		return fmt.Errorf("write: %w", syscall.ENOSPC)
	}))
	_, _, err := f.Sweep(t.Context(), SweepOptions{Jobs: 1})
	if left := must(os.ReadDir(f.runsDir())); !errors.Is(err, syscall.ENOSPC) || calls != 1 || len(left) != 1 {
		t.Errorf("%v after %d runs, leaving %v", err, calls, left)
	}
}

func TestEqualScenariosShareTheirRuns(t *testing.T) {
	report, executed := sweep(t, prepare(t, t.TempDir(), twoUEs+"replications: 3\nvariants: {a: {}, b: {scheduler: PF}}", simulator()))
	if executed != 3 || report.Finished != 6 {
		t.Errorf("executed %d for %d", executed, report.Finished)
	}
}

func TestOtherResultsAreNeverMixedIn(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs+"replications: 1", simulator())
	sweep(t, f)
	newer := simulator()
	newer.ModelVersion++
	plan, _, _ := parse(t.Context(), "study.yaml", []byte(twoUEs), nil, newer)
	id := f.Plan.run(task{0, 1}, 0).id
	if plan.run(task{0, 1}, 0).id == id {
		t.Error("a run's identity overlooks the model version")
	}
	_, added := Prepare(f.Dir, plan, newer)
	_, _, resumed := must(Open(f.Dir, newer)).Sweep(t.Context(), SweepOptions{})
	_, overRun := Prepare(filepath.Join(f.runsDir(), id), f.Plan, simulator())
	_, laterFormat := Open(f.Dir, Simulator{ModelVersion: 1})
	for i, err := range []error{added, resumed, overRun, laterFormat} {
		if !errors.Is(err, ErrWrongFolder) {
			t.Errorf("case %d: %v", i, err)
		}
	}
}

func TestProgressLeavesOutFinishedRuns(t *testing.T) {
	dir := t.TempDir()
	sweep(t, prepare(t, dir, twoUEs+"replications: 2", simulator()))
	f := prepare(t, dir, twoUEs+"replications: 4", simulator())
	var calls [][2]int
	_, _, err := f.Sweep(t.Context(), SweepOptions{Jobs: 2, Progress: func(done, total int) { calls = append(calls, [2]int{done, total}) }})
	if err != nil || !slices.Equal(calls, [][2]int{{0, 2}, {1, 2}, {2, 2}}) {
		t.Errorf("%v (%v)", calls, err)
	}
}

func TestPrecisionGivesEachPointWhatItNeeds(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs+`
replications: 4
sweep: {ues.a.count: [1, 4, 50]}
precision: {metric: dl_throughput_mbps, relative: 5%, max_replications: 60}`, simulator())
	report, _ := sweep(t, f)
	// A deviation of 5 needs about (2 × 5 / half-width)² replications: 400, 25 and under 1.
	got := report.comparisons["dl_throughput_mbps"]
	if got[0].Replications != 60 || got[1].Replications < 10 || got[1].Replications > 55 || got[2].Replications != 4 {
		t.Errorf("%+v", got)
	}
	if half := (got[1].High - got[1].Low) / 2; half > 0.05*got[1].Mean {
		t.Errorf("the half-width is %g of %g", half, got[1].Mean)
	}
	if len(report.Warnings) != 1 || !strings.Contains(report.Warnings[0], "at ues.a.count=1, 60 replications did not reach") {
		t.Errorf("warnings %q", report.Warnings)
	}
	if _, executed := sweep(t, f); executed != 0 {
		t.Errorf("a second sweep executed %d runs", executed)
	}
}
