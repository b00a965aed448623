// Package report turns a result folder into one HTML page, and its figures into files.
package report

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"slices"
	"strconv"

	"netsim"
	"netsim/configs"
	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

// ErrInput marks a folder or an option from which no report can be made.
var ErrInput = errors.New("cannot report")

// Options choose what a sweep's report draws, and how.
type Options struct {
	Metrics   []string // instead of the leading ones
	All       bool     // every metric that was ever other than 0
	X, Series string   // the swept keys along the axis and in the legend
	Only      []string // KEY=VALUE; of a key that is named, other values are left out
	Percent   bool     // differences are shares of the baseline's mean

	Stale string // why the merged tables are out of date, if they are; it heads the page's warnings
}

// Written names the files of a report.
type Written struct {
	Page     string   `json:"page"`
	Figures  []string `json:"figures"`  // without .svg or .pdf
	Warnings []string `json:"warnings"` // about the files; those about the results are on the page
}

// folder is a result, with the metadata of its summary.
type folder struct {
	dir      string
	metadata map[string]string
	scenario *configs.Scenario // nil if this program cannot read it
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name+".arrow") }

func openFolder(dir string) (*folder, error) {
	f := &folder{dir: dir}
	err := table.With(f.path("summary"), func(s *table.Source) error { f.metadata = s.Metadata(); return nil })
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("%w: %s has no %s; name a folder that netsim run, sweep or merge wrote", ErrInput, dir, outdir.Summary)
	} else if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	if was, _ := strconv.Atoi(f.metadata["netsim.format_version"]); was > netsim.FormatVersion {
		return nil, fmt.Errorf("%w: %s has result format %d and needs a newer netsim; this one reads %d", ErrInput, dir, was, netsim.FormatVersion)
	}
	if sc, err := configs.Parse(filepath.Join(dir, "scenario.yaml"), []byte(f.metadata["netsim.scenario"])); err == nil {
		f.scenario = sc
	}
	return f, nil
}

func (f *folder) isSweep() bool { return f.metadata["netsim.study"] != "" }

// title is a run's name or, if that is only the default, its folder's.
func (f *folder) title(name string) string {
	path, err := filepath.Abs(f.dir)
	if name != "scenario" && name != "" || err != nil {
		return name
	}
	return filepath.Base(path)
}

// Write makes report.html and the figures folder in dir, which holds a run or a merged sweep.
func Write(ctx context.Context, dir string, o Options) (*Written, error) {
	f, err := openFolder(dir)
	if err != nil {
		return nil, err
	}
	var p *page
	switch {
	case f.isSweep():
		p, err = sweepPage(f, o)
	case o.All || o.Percent || len(o.Metrics)+len(o.Only) > 0 || o.X+o.Series != "":
		err = fmt.Errorf("%s holds one run, and these options are for a sweep", dir)
	default:
		p, err = runPage(f)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	if o.Stale != "" {
		p.Warnings = slices.Insert(p.Warnings, 0, o.Stale)
	}
	p.Footer = fmt.Sprintf("Simulated by netsim %s, model version %s.", f.metadata["netsim.version"], f.metadata["netsim.model_version"])
	return p.save(ctx, dir)
}
