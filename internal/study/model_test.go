package study

import (
	"bytes"
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"netsim/configs"
	"netsim/internal/results/table"
)

// summary is the row of a small stand-in for the simulator.
type summary struct {
	Name       string  `col:"name"`
	Seed       int64   `col:"seed"`
	Throughput float64 `col:"dl_throughput_mbps"`
	Delay      float64 `col:"dl_flow_delay_mean_ms"`
	Completed  int64   `col:"dl_flows_completed"`
	Unfinished int64   `col:"dl_flows_unfinished"`
	Collisions int64   `col:"pucch_collisions"`
	Dropped    int64   `col:"dl_bytes_dropped"`
}

type ueRow struct {
	UE    int    `col:"ue"`
	Group string `col:"group" label:"true"`
}

// linkRate is the rate of the processor-sharing link, in bytes a second.
const linkRate = 1e6

// shareProcessor serves Poisson files of one size, which all get an equal share of the link.
// Their mean delay is service / (1 - rate × service).
func shareProcessor(seed int64, rate, service, duration float64) summary {
	random := rand.New(rand.NewPCG(uint64(seed), 1))
	type file struct{ arrival, doneAt float64 } // doneAt counts the service that each has had
	var queue []file
	var s summary
	var now, served, delays float64
	for arrival := random.ExpFloat64() / rate; ; {
		departure := math.Inf(1)
		if len(queue) > 0 {
			departure = now + (queue[0].doneAt-served)*float64(len(queue))
		}
		next := min(arrival, departure)
		if next > duration {
			s.Delay, s.Unfinished = 1000*delays/float64(s.Completed), int64(len(queue))
			return s
		}
		served, now = served+(next-now)/float64(max(len(queue), 1)), next
		if next == arrival {
			queue, arrival = append(queue, file{now, served + service}), now+random.ExpFloat64()/rate
		} else {
			delays, queue = delays+now-queue[0].arrival, queue[1:]
			s.Completed++
		}
	}
}

// model has a throughput of 10 for each UE, with noise of deviation 5 that follows the seed.
// The rr scheduler adds about 1 to it, and max-rate only noise.
func model(_ context.Context, s *configs.Scenario, dir string) error {
	var ues []ueRow
	var groups []string
	row := summary{Delay: math.NaN()}
	for _, g := range s.UEs {
		groups = append(groups, g.Name)
		for range g.Count {
			ues = append(ues, ueRow{len(ues), g.Name})
		}
		if g.DL.Model == "ftp3" {
			row = shareProcessor(s.Seed, float64(g.Count)*g.DL.FilesPerS, float64(g.DL.FileSize)/linkRate, s.Duration.Seconds())
		}
	}
	random := rand.New(rand.NewPCG(uint64(s.Seed), 2))
	row.Name, row.Seed, row.Throughput = s.Name, s.Seed, 10*float64(len(ues))+5*random.NormFloat64()
	switch s.Scheduler {
	case "rr":
		row.Throughput += 1 + 0.1*random.NormFloat64()
	case "max-rate":
		row.Throughput += float64(s.Seed%2) - 0.5
	}
	o := table.Options{Metadata: map[string]string{"netsim.scenario": string(s.YAML())}, Labels: map[string][]string{"group": groups}}
	if len(s.Trace) > 0 {
		if err := table.Write(filepath.Join(dir, "trace_dl.arrow"), o, ues); err != nil {
			return err
		}
	}
	if err := table.Write(filepath.Join(dir, "ues.arrow"), o, ues); err != nil {
		return err
	}
	return table.Write(filepath.Join(dir, "summary.arrow"), o, []summary{row})
}

func simulator() Simulator {
	run := func(ctx context.Context, s *configs.Scenario, dir string) ([]string, error) {
		return nil, model(ctx, s, dir)
	}
	return Simulator{Run: run, Summary: table.Columns[summary](), ModelVersion: 1, FormatVersion: 1}
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const twoUEs = "set: {ues: {a: {count: 2, dl: {model: full-buffer}}}}\n"

func prepare(t testing.TB, dir, text string, sim Simulator) *Folder {
	t.Helper()
	plan, _, err := parse(t.Context(), "study.yaml", []byte(text), nil, sim)
	if err != nil {
		t.Fatal(err)
	}
	f := must(Prepare(dir, plan, sim))
	if err := f.Save(); err != nil {
		t.Fatal(err)
	}
	return f
}

// sweep runs and merges a study, and returns the number of runs executed.
func sweep(t testing.TB, f *Folder) (*Report, int) {
	t.Helper()
	_, executed, err := f.Sweep(t.Context(), SweepOptions{Jobs: 2})
	if err != nil {
		t.Fatal(err)
	}
	return must(f.Merge(t.Context())), executed
}

func rows(f *Folder, name string) []table.Object {
	var all []table.Object
	must(0, table.EachRow(filepath.Join(f.Dir, name), func(row table.Object) error {
		all = append(all, slices.Clone(row))
		return nil
	}))
	return all
}

func column(all []table.Object, name string) []any {
	var values []any
	for _, row := range all {
		values = append(values, row.Get(name))
	}
	return values
}

func expectSameTables(t *testing.T, a, b *Folder) {
	t.Helper()
	paths := must(filepath.Glob(filepath.Join(a.Dir, "*.arrow")))
	if len(paths) < 3 || len(paths) != len(must(filepath.Glob(filepath.Join(b.Dir, "*.arrow")))) {
		t.Errorf("the tables are %v in one folder, and others in the other", paths)
	}
	for _, path := range paths {
		if !bytes.Equal(must(os.ReadFile(path)), must(os.ReadFile(filepath.Join(b.Dir, filepath.Base(path))))) {
			t.Errorf("%s differs", filepath.Base(path))
		}
	}
}
