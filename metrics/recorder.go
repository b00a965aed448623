// Package metrics watches a run and writes its results. It alone sees both sides, and so can give
// each retransmission and each loss a root cause.
//
// Summary is for every user of the Go API. Recorder is wired up by netsim.Run.
package metrics

import (
	"errors"

	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/lte/frame"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/rrc"
	"netsim/internal/results/table"
	"netsim/sim"
)

// Recorder collects the results of one run.
type Recorder struct {
	sim   *sim.Simulation
	sc    *configs.Scenario
	cfg   *rrc.Cell
	cells []*cell
	ues   int32

	groups []groupTotals // in the scenario's order

	measuring bool
	ending    bool
	totals
	ledger ledger
	checks checks
	bytes  [2]Bytes // of the UEs whose rows have been written

	path      func(name string) string // nil if no files are wanted
	options   table.Options
	writers   []writer
	users     *table.Writer[ueRow]
	flows     *table.Writer[flowRow]
	intervals *table.Writer[intervalRow]
	traces    traces
	flow      flowRow
	interval  intervalRow
	err       error
}

// totals is all that starts afresh after the warm-up.
type totals struct {
	summary    Summary
	events     [air.Events]int64
	formats    [pucch.Formats]int64
	ackBits    mean
	payload    mean
	pdcchPower float64 // shares, summed over subframes and carriers
	phichPower float64
	harqDelay  [2]mean
	overall    [2]experience
	delivered  [2]int64
}

type writer interface {
	Err() error
	Close() error
}

// NewRecorder starts the streamed tables, at the paths that path gives. If that is nil, nothing is written.
func NewRecorder(s *sim.Simulation, sc *configs.Scenario, cfg *rrc.Cell, path func(string) string, metadata map[string]string) *Recorder {
	r := &Recorder{sim: s, sc: sc, cfg: cfg, path: path, groups: make([]groupTotals, len(sc.UEs))}
	var groups []string
	for _, g := range sc.UEs {
		groups = append(groups, g.Name)
	}
	r.options = table.Options{Metadata: metadata, Labels: map[string][]string{"group": groups, "frame": frame.Names()}}
	r.flows, r.intervals = stream[flowRow](r, "flows"), stream[intervalRow](r, "timeseries")
	r.users = stream[ueRow](r, "ues")
	r.openTraces()
	r.checks.groups = make([][2]groupCheck, len(sc.UEs))

	var tick *sim.Timer
	tick = s.NewTimer(-1, func() {
		if r.measuring {
			r.endInterval()
		} else {
			r.startMeasuring()
		}
		tick.Set(s.Now() + sc.Results.Interval)
	})
	tick.Set(sc.Warmup)
	return r
}

// stream returns nil if the table is not to be written, or cannot be.
func stream[T any](r *Recorder, name string) *table.Writer[T] {
	if r.path == nil || r.err != nil {
		return nil
	}
	w, err := table.Create[T](r.path(name+".arrow"), r.options)
	if err != nil {
		r.err = err
		return nil
	}
	r.writers = append(r.writers, w)
	return w
}

func write[T any](r *Recorder, name string, rows []T) {
	if w := stream[T](r, name); w != nil {
		for i := range rows {
			w.Append(&rows[i])
		}
	}
}

func (r *Recorder) startMeasuring() {
	r.measuring = true
	r.totals = totals{}
	r.ledger.restart()
	for _, c := range r.cells {
		c.restart()
	}
}

// Err returns the first failure to write, so that a run can stop early.
func (r *Recorder) Err() error {
	for _, w := range r.writers {
		if r.err == nil {
			r.err = w.Err()
		}
	}
	return r.err
}

// Close ends the files. It may be called more than once.
func (r *Recorder) Close() error {
	for _, w := range r.writers {
		if err := w.Close(); !errors.Is(r.err, err) {
			r.err = errors.Join(r.err, err)
		}
	}
	r.writers = nil
	return r.err
}
