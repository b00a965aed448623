// Package report turns a result folder into one HTML page, and its figures into files.
package report

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"netsim"
	"netsim/configs"
	"netsim/internal/report/chart"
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
}

// Written names the files of a report.
type Written struct {
	Page    string   `json:"page"`
	Figures []string `json:"figures"` // without .svg or .pdf
}

// folder is a result, with the metadata of its summary.
type folder struct {
	dir      string
	metadata map[string]string
	scenario *configs.Scenario // nil if this program cannot read it
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name+".arrow") }

// Write makes report.html and the figures folder in dir, which holds a run or a merged sweep.
func Write(ctx context.Context, dir string, o Options) (*Written, error) {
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
	var p *page
	switch {
	case f.metadata["netsim.study"] != "":
		p, err = sweepPage(f, o)
	case o.All || o.Percent || len(o.Metrics)+len(o.Only) > 0 || o.X+o.Series != "":
		err = fmt.Errorf("%s holds one run, and these options are for a sweep", dir)
	default:
		p, err = runPage(f)
	}
	if err != nil {
		return nil, fmt.Errorf("%w: %w", ErrInput, err)
	}
	p.Footer = fmt.Sprintf("Simulated by netsim %s, model version %s.", f.metadata["netsim.version"], f.metadata["netsim.model_version"])
	return p.save(ctx, dir)
}

// save writes the page last, so that its links all lead somewhere.
func (p *page) save(ctx context.Context, dir string) (*Written, error) {
	figures := filepath.Join(dir, "figures")
	if err := os.MkdirAll(figures, 0o777); err != nil {
		return nil, err
	}
	w, current := &Written{Page: filepath.Join(dir, "report.html"), Figures: []string{}}, map[string]bool{}
	for _, s := range p.Sections {
		for _, f := range s.Figures {
			stem := filepath.Join(figures, f.Name)
			pdf, err := f.drawing.PDF()
			if err = errors.Join(err, ctx.Err()); err != nil {
				return nil, err
			}
			if err := errors.Join(os.WriteFile(stem+".svg", []byte(f.SVG()), 0o666), os.WriteFile(stem+".pdf", pdf, 0o666)); err != nil {
				return nil, err
			}
			w.Figures, current[f.Name] = append(w.Figures, stem), true
		}
	}
	html, err := p.html()
	if err != nil {
		return nil, err
	}
	if err := outdir.Replace(w.Page, func(aside string) error { return os.WriteFile(aside, html, 0o666) }); err != nil {
		return nil, err
	}
	return w, removeStale(figures, current)
}

// removeStale removes the figures of earlier reports, which might pass for this one's. A figure
// carries its name, so a renamed copy stays, like any other file.
func removeStale(dir string, current map[string]bool) error {
	entries, err := os.ReadDir(dir)
	for _, e := range entries {
		name, isSVG := strings.CutSuffix(e.Name(), ".svg")
		if !isSVG || current[name] {
			continue
		}
		stem := filepath.Join(dir, name)
		if data, _ := os.ReadFile(stem + ".svg"); bytes.HasPrefix(data, []byte(chart.SVGStart(name))) {
			_ = os.Remove(stem + ".pdf") // it may be gone already
			err = errors.Join(err, os.Remove(stem+".svg"))
		}
	}
	return err
}
