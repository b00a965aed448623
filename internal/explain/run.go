package explain

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"netsim"
	"netsim/configs"
	"netsim/internal/report/scan"
	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

// stretch is a run of subframes, with both its ends.
type stretch struct{ from, to int64 }

func (s stretch) has(t int64) bool { return s.from <= t && t <= s.to }

// How far an episode is followed: in HARQ for more than two round trips, and in RLC past its usual timers.
const (
	reach    = 40
	rlcReach = 250
)

func (s stretch) widened(by int64) stretch { return stretch{max(0, s.from-by), s.to + by} }

// run is a result folder.
type run struct {
	dir      string
	metadata map[string]string
	scenario *configs.Scenario
	measured stretch
	ues      map[int64]ue
}

type ue struct {
	cell  int64
	group string
}

func arrow(dir, name string) string { return filepath.Join(dir, name+".arrow") }

func openRun(dir string) (*run, error) {
	r := &run{dir: dir, ues: map[int64]ue{}}
	err := table.With(filepath.Join(dir, outdir.Summary), func(s *table.Source) error { r.metadata = s.Metadata(); return nil })
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, refuse("%s has no %s; name a folder that netsim run wrote", dir, outdir.Summary)
	case err != nil:
		return nil, refuse("%w", err)
	case r.metadata["netsim.study"] != "":
		return nil, refuse("%s holds a sweep; name one of its runs, %s, where ID is from the summary's column run", dir, filepath.Join(dir, "runs", "ID"))
	}
	if r.scenario, err = configs.Load(filepath.Join(dir, "scenario.yaml")); err != nil {
		return nil, refuse("%w", errors.Join(r.checkModel(), err))
	}
	r.measured = stretch{r.scenario.Warmup.Milliseconds(), (r.scenario.Warmup + r.scenario.Duration).Milliseconds() - 1}
	var number int64
	var u ue
	if err := scan.Rows(arrow(dir, "ues"), scan.Into{"ue": &number, "cell": &u.cell, "group": &u.group}, func() { r.ues[number] = u }); err != nil {
		return nil, refuse("%w", err)
	}
	return r, nil
}

func (r *run) name(number int64) string {
	return fmt.Sprintf("UE %d (group %q, cell %d)", number, r.ues[number].group, r.ues[number].cell)
}

func (r *run) checkModel() error {
	if was := r.metadata["netsim.model_version"]; was != strconv.Itoa(netsim.ModelVersion) {
		return fmt.Errorf("%s is from model version %s and this program has %d, so a replay would tell another run's story; "+
			"use netsim %s, or run the scenario again", r.dir, was, netsim.ModelVersion, r.metadata["netsim.version"])
	}
	return nil
}

// traced reports whether the run's own traces have all events from a subframe on.
func (r *run) traced(from int64) bool {
	return from >= r.measured.from && !slices.ContainsFunc([]string{"dl", "harq_ack", "ul", "rlc"}, func(name string) bool {
		_, err := os.Stat(arrow(r.dir, "trace_"+name))
		return err != nil
	})
}

// withTraces calls use with a folder whose traces cover a stretch.
func (r *run) withTraces(ctx context.Context, q *Question, s stretch, use func(dir, origin string) error) error {
	if r.traced(s.from) {
		return use(r.dir, "the trace")
	}
	if err := r.checkModel(); err != nil {
		return refuse("%w", err)
	}
	if string(r.scenario.YAML()) != r.metadata["netsim.scenario"] {
		was, err := configs.Parse(filepath.Join(r.dir, "scenario.yaml"), []byte(r.metadata["netsim.scenario"]))
		if err != nil || !slices.Equal(was.YAML(), r.scenario.YAML()) {
			return refuse("%s is not the scenario that gave these results; run it again", filepath.Join(r.dir, "scenario.yaml"))
		}
	}
	scratch, err := outdir.NewScratch(os.TempDir())
	if err != nil {
		return err
	}
	defer scratch.Remove()
	dir := scratch.Dir
	if err := os.Chmod(dir, 0o700); err != nil { // other users share the temporary folder
		return err
	}
	if _, err := netsim.Run(ctx, r.excerpt(s.widened(rlcReach+reach)), netsim.Options{Dir: dir, Progress: q.Progress}); err != nil {
		return err
	}
	if err := r.checkReplay(dir); err != nil {
		return err
	}
	return use(dir, "a replay")
}

// excerpt returns the scenario that traces a stretch and then stops. Only the observer knows of
// the warm-up, so moving its end changes nothing that happens.
func (r *run) excerpt(s stretch) *configs.Scenario {
	first, step := r.measured.from, r.scenario.Results.Interval.Milliseconds()
	from, end := s.from, s.to+1
	if step <= 1000 { // whole intervals can be compared with the run's, unless that takes long
		from = max(0, from-((from-first)%step+step)%step)
		end += ((first-end)%step + step) % step
	}
	sc := *r.scenario
	sc.Trace, sc.Warmup = []string{"all"}, time.Duration(from)*time.Millisecond
	sc.Duration = time.Duration(min(end, r.measured.to+1)-from) * time.Millisecond
	return &sc
}

// checkReplay compares the intervals that the replay shares with the run, in case the program has
// changed and its model version has not.
func (r *run) checkReplay(dir string) error {
	var key struct {
		cell       int64
		start, end float64
	}
	var counts [4]int64
	into := scan.Into{
		"cell": &key.cell, "start_s": &key.start, "end_s": &key.end, "dl_backlog_bytes": &counts[0], "ul_backlog_bytes": &counts[1],
		"dl_harq_retransmissions": &counts[2], "ul_harq_retransmissions": &counts[3],
	}
	replayed, same := map[any][4]int64{}, true
	if err := scan.Rows(arrow(dir, "timeseries"), into, func() { replayed[key] = counts }); err != nil {
		return err
	}
	err := scan.Rows(arrow(r.dir, "timeseries"), into, func() {
		if again, shared := replayed[key]; shared && again != counts {
			same = false
		}
	})
	if err != nil {
		return refuse("%w", err)
	} else if !same {
		return refuse("the replay differs from timeseries.arrow, which netsim %s wrote; run the scenario again", r.metadata["netsim.version"])
	}
	return nil
}
