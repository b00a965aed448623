// Package netsim runs system-level LTE simulations in which control signalling can fail.
//
// Load a scenario with configs.Load and pass it to Run.
package netsim

import (
	"bytes"
	"context"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strconv"
	"time"

	"netsim/configs"
	"netsim/internal/network"
	"netsim/internal/results/outdir"
	"netsim/metrics"
)

const (
	// ModelVersion rises whenever the same scenario and seed may give other results.
	ModelVersion = 2
	// FormatVersion is that of the result files.
	FormatVersion = 1
)

// Version is the program's version as the Go toolchain recorded it, or "devel".
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == "netsim" && info.Main.Version != "" && info.Main.Version != "(devel)" {
		return info.Main.Version
	}
	return "devel"
}

// Options say where a run's results go. None of them changes a result.
type Options struct {
	// Dir is the folder for the result files. If it is empty, none are written.
	Dir string
	// Force lets the results replace earlier ones in Dir. Files that netsim did not write, or that
	// have changed since, are never replaced: Run names them and does not start.
	Force bool
	// Inputs are the files that the scenario was loaded from, which are never replaced either.
	// Run finds the files that the scenario names, such as traffic traces, by itself.
	Inputs []string
	// Progress, if set, is called now and then with the simulated time.
	Progress func(done, total time.Duration)
}

// Run simulates a scenario on the calling goroutine. If it fails or ctx ends, Dir is left as it was.
func Run(ctx context.Context, sc *configs.Scenario, o Options) (*metrics.Summary, error) {
	if err := sc.Validate(); err != nil {
		return nil, err
	}
	if o.Dir == "" {
		return simulate(ctx, sc, nil, o.Progress)
	}
	staging, err := outdir.Begin(o.Dir, o.job(sc))
	if err != nil {
		return nil, err
	}
	defer staging.Abort()
	if err := staging.WriteFile(outdir.Scenario, sc.YAML()); err != nil {
		return nil, err
	}
	summary, err := simulate(ctx, sc, staging.Path, o.Progress)
	if err != nil {
		return nil, err
	}
	return summary, staging.Commit()
}

func (o Options) job(sc *configs.Scenario) outdir.Job {
	job := outdir.Results(outdir.Scenario)
	job.Vacant = !o.Force
	job.Inputs = slices.Concat(o.Inputs, outdir.FilesNamedIn(string(sc.YAML())))
	// A result can be repeated in place from its own scenario.yaml, also if an earlier version,
	// which had fewer keys, wrote that file.
	job.Holds = func(name string) bool {
		if name != outdir.Scenario {
			return false
		}
		path := filepath.Join(o.Dir, name)
		if !outdir.Wrote(o.Dir, name) {
			text, err := os.ReadFile(path)
			return err == nil && bytes.Equal(text, sc.YAML())
		}
		earlier, err := configs.Load(path)
		return err == nil && bytes.Equal(earlier.YAML(), sc.YAML())
	}
	return job
}

func simulate(ctx context.Context, sc *configs.Scenario, path func(string) string, progress func(done, total time.Duration)) (*metrics.Summary, error) {
	n, err := network.New(sc, path, metadata(sc))
	if err != nil {
		return nil, err
	}
	defer n.Close()
	return n.Run(ctx, progress)
}

func metadata(sc *configs.Scenario) map[string]string {
	return map[string]string{
		"netsim.scenario":       string(sc.YAML()),
		"netsim.seed":           strconv.FormatInt(sc.Seed, 10),
		"netsim.version":        Version(),
		"netsim.model_version":  strconv.Itoa(ModelVersion),
		"netsim.format_version": strconv.Itoa(FormatVersion),
	}
}
