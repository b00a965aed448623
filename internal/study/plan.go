// Package study runs many scenarios and compares their results.
//
// Load resolves a study file into a Plan. A Folder holds a plan and its finished runs, each
// under a hash of all that decides it. Sweeping, merging and asking for the status all walk
// the plan in the same way, and differ in what they do about a run that is missing.
package study

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"netsim/configs"
	"netsim/internal/results/table"
)

// Simulator is the program that a study runs.
type Simulator struct {
	// Run writes a scenario's results into an empty folder, and says what in them may mislead.
	// Warnings of one kind are the same up to their first colon.
	Run           func(ctx context.Context, s *configs.Scenario, dir string) (warnings []string, err error)
	Summary       []table.Column
	Groups        []table.Column
	ModelVersion  int
	FormatVersion int
}

// Plan is a study with every scenario resolved, so that it needs no other file.
type Plan struct {
	Design
	// Cases has the scenarios of all points, the last axis varying fastest. In a search each point
	// has one for each load, and points that differ only in their share of the PRBs have the same.
	Cases []Case `json:"cases"`
	// Warnings are those of loading the study.
	Warnings []string `json:"warnings,omitempty"`
}

// Design is what a study varies and asks.
type Design struct {
	Name          string       `json:"name"`
	ModelVersion  int          `json:"model_version"`
	FormatVersion int          `json:"format_version"`
	Replications  int          `json:"replications"`
	Axes          []Axis       `json:"axes"`
	Metrics       []string     `json:"metrics,omitempty"`
	Precision     *Precision   `json:"precision,omitempty"`
	Capacity      *Capacity    `json:"capacity,omitempty"`
	Utilisation   *Utilisation `json:"utilisation,omitempty"`
}

// Axis is a swept key, or the variants.
type Axis struct {
	Key      string   `json:"key"`
	Type     string   `json:"type"`               // of its column
	Labels   []string `json:"labels"`             // the values as a scenario file has them
	Numbers  []string `json:"numbers,omitempty"`  // the values of a numeric column, exactly
	Baseline *int     `json:"baseline,omitempty"` // the value that the others are compared with
}

// Case is a resolved scenario, with its seed set apart.
type Case struct {
	Scenario string `json:"scenario"` // YAML, with seed 0
	Seed     int64  `json:"seed"`     // of the first replication
}

func (a *Axis) value(i int) any {
	switch a.Type {
	case table.Bool:
		return a.Labels[i] == "true"
	case table.Int64:
		n, _ := strconv.ParseInt(a.Numbers[i], 10, 64)
		return n
	case table.Float64:
		return a.number(i)
	}
	return a.Labels[i]
}

func (a *Axis) numeric() bool { return a.Type == table.Int64 || a.Type == table.Float64 }

func (a *Axis) number(i int) float64 {
	x, _ := strconv.ParseFloat(a.Numbers[i], 64)
	return x
}

func (a *Axis) column() table.Column {
	return table.Column{Name: a.Key, Type: a.Type, Labels: a.Labels}
}

// Points returns the number of combinations of the axes' values.
func (d *Design) Points() int {
	n := 1
	for _, a := range d.Axes {
		n *= len(a.Labels)
	}
	return n
}

// MostRuns returns the number of runs if each point has that many replications, and each
// search takes its longest course.
func (d *Design) MostRuns(replications int) int {
	steps := searchSteps(d.loads())
	if d.Utilisation == nil {
		return d.Points() * replications * steps
	}
	baselines := d.families() * len(d.Axes[0].Labels)
	return (baselines*steps + d.Points() - baselines) * replications
}

// Searched returns the loads of a search, or nil if the study has none.
func (d *Design) Searched() *Axis {
	switch {
	case d.Capacity != nil:
		return &d.Capacity.Load
	case d.Utilisation != nil:
		return &d.Utilisation.Load
	}
	return nil
}

// allAxes returns the axes, and then a search's loads.
func (d *Design) allAxes() []Axis {
	if load := d.Searched(); load != nil {
		return append(slices.Clip(d.Axes), *load)
	}
	return d.Axes
}

func (d *Design) loads() int {
	if load := d.Searched(); load != nil {
		return len(load.Labels)
	}
	return 1
}

// scenarioPoints returns the number of points that have scenarios of their own.
func (d *Design) scenarioPoints() int {
	if d.Utilisation != nil {
		return d.Points() / len(d.Axes[0].Labels)
	}
	return d.Points()
}

// coordinates returns a point's place on each axis.
func (d *Design) coordinates(point int) []int {
	at := make([]int, len(d.Axes))
	for i := len(at) - 1; i >= 0; i-- {
		n := len(d.Axes[i].Labels)
		at[i], point = point%n, point/n
	}
	return at
}

// baselineOf returns the point that a point is compared with, if the study names a baseline.
func (d *Design) baselineOf(point int) (baseline int, named bool) {
	for i, place := range d.coordinates(point) {
		if b := d.Axes[i].Baseline; b != nil {
			place, named = *b, true
		}
		baseline = baseline*len(d.Axes[i].Labels) + place
	}
	return baseline, named
}

func (d *Design) axisColumns() []table.Column {
	var columns []table.Column
	for _, a := range d.Axes {
		columns = append(columns, a.column())
	}
	return columns
}

func (d *Design) axisCells(point int) table.Object {
	var cells table.Object
	for i, place := range d.coordinates(point) {
		cells = append(cells, table.Cell{Name: d.Axes[i].Key, Value: d.Axes[i].value(place)})
	}
	return cells
}

// settings lists a point's values as KEY=VALUE.
func (d *Design) settings(point int) []string {
	var settings []string
	for i, place := range d.coordinates(point) {
		settings = append(settings, d.Axes[i].Key+"="+d.Axes[i].Labels[place])
	}
	return settings
}

// task is one replication at one point: a run, or the runs of a capacity search.
type task struct {
	point       int
	replication int // from 1
}

// run is one simulation.
type run struct {
	task
	load     int
	scenario string
	seed     int64
	id       string

	tables, warnings []string // known once the run is found sound
}

func (p *Plan) run(t task, load int) *run {
	c := p.Cases[t.point%p.scenarioPoints()*p.loads()+load]
	r := &run{task: t, load: load, scenario: c.Scenario, seed: c.Seed + int64(t.replication-1)}
	sum := sha256.Sum256(fmt.Appendf(nil, "model %d, format %d, seed %d\n%s", p.ModelVersion, p.FormatVersion, r.seed, r.scenario))
	r.id = fmt.Sprintf("%x", sum[:10])
	return r
}

func (d *Design) describe(r *run) string {
	parts := d.settings(r.point)
	if load := d.Searched(); load != nil {
		parts = append(parts, load.Key+"="+load.Labels[r.load])
	}
	return strings.Join(append(parts, fmt.Sprint("replication ", r.replication)), ", ")
}
