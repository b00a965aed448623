// Package simtest runs scenarios for the tests of the whole simulator, which are in its subfolders.
package simtest

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"testing"

	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/network"
	"netsim/internal/results/table"
	"netsim/metrics"
)

// Perfect sets every error rate to 0, and then applies sets.
func Perfect(sets ...string) []string {
	return slices.Concat([]string{
		"errors.dci_miss=0", "errors.false_grant=0", "errors.pdsch=0", "errors.pusch=0", "errors.pucch=0",
		"errors.phich_nack_to_ack=0", "errors.phich_ack_to_nack=0",
	}, sets)
}

// DefaultWarmup is the setting that gives a run the warm-up that users get.
func DefaultWarmup(t testing.TB) string {
	t.Helper()
	sc, err := configs.Load("default")
	if err != nil {
		t.Fatal(err)
	}
	return fmt.Sprint("warmup=", sc.Warmup)
}

// Load returns a preset with sets applied, as by --set. Unless they say otherwise, its warm-up is a short 500 ms.
func Load(t testing.TB, preset string, sets ...string) *configs.Scenario {
	t.Helper()
	sc, err := configs.Load(preset, append([]string{"warmup=500ms"}, sets...)...)
	if err != nil {
		t.Fatal(err)
	}
	return sc
}

// Summary runs a preset and writes no tables.
func Summary(t testing.TB, preset string, sets ...string) *metrics.Summary {
	t.Helper()
	return simulate(t, Load(t, preset, sets...), nil, nil)
}

// Result is a finished run.
type Result struct {
	*metrics.Summary
	Dir string

	t testing.TB
}

// Run runs a preset and keeps its tables until the test ends.
func Run(t testing.TB, preset string, sets ...string) *Result {
	t.Helper()
	return Tell(t, nil, preset, sets...)
}

// Tell is Run with a script's faults in the first cell.
func Tell(t testing.TB, script *air.Script, preset string, sets ...string) *Result {
	t.Helper()
	dir := t.TempDir()
	summary := simulate(t, Load(t, preset, sets...), script, func(name string) string { return filepath.Join(dir, name) })
	return &Result{summary, dir, t}
}

func simulate(t testing.TB, sc *configs.Scenario, script *air.Script, path func(string) string) *metrics.Summary {
	t.Helper()
	n, err := network.New(sc, path, nil)
	if err != nil {
		t.Fatal(err)
	}
	defer n.Close()
	n.Air(0).Script = script
	summary, err := n.Run(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	return summary
}

// Table returns the rows of a table, such as "ues" or "trace_dl".
func (r *Result) Table(name string) (rows []Row) {
	r.t.Helper()
	err := table.EachRow(filepath.Join(r.Dir, name+".arrow"), func(row table.Object) error {
		rows = append(rows, Row(slices.Clone(row)))
		return nil
	})
	if err != nil {
		r.t.Fatal(err)
	}
	return rows
}

// Causes returns the counts of causes.arrow for one direction and layer, by cause.
func (r *Result) Causes(direction, layer string) map[string]int64 {
	r.t.Helper()
	counts := map[string]int64{}
	for _, row := range r.Table("causes") {
		if row.Text("direction") == direction && row.Text("layer") == layer && row.Int("count") > 0 {
			counts[row.Text("cause")] = row.Int("count")
		}
	}
	return counts
}

// Row is a table's row. Its methods panic at a column that it lacks, or that has another type.
type Row table.Object

// Int returns a column's value, or -1 for null.
func (r Row) Int(name string) int64 { return value[int64](r, name, -1) }

// Float returns a column's value, or NaN for null.
func (r Row) Float(name string) float64 { return value(r, name, math.NaN()) }

// Text returns a label or a string.
func (r Row) Text(name string) string { return value(r, name, "") }

// Bool returns a flag.
func (r Row) Bool(name string) bool { return value(r, name, false) }

func value[T any](r Row, name string, null T) T {
	for _, c := range r {
		if c.Name == name && c.Value == nil {
			return null
		} else if c.Name == name {
			return c.Value.(T)
		}
	}
	panic("simtest: no column " + name)
}
