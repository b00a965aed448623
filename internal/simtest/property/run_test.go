package property

import (
	"context"
	"fmt"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"time"

	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/network"
	"netsim/internal/results/table"
	"netsim/internal/simtest"
)

// findings are the first breach of each invariant.
type findings []finding

type finding struct{ invariant, detail string }

func (f *findings) add(invariant, format string, args ...any) {
	if f.find(invariant) == nil {
		*f = append(*f, finding{invariant, fmt.Sprintf(format, args...)})
	}
}

func (f *findings) find(invariant string) *finding {
	if i := slices.IndexFunc(*f, func(b finding) bool { return b.invariant == invariant }); i >= 0 {
		return &(*f)[i]
	}
	return nil
}

// check runs a case, with dir for its tables.
func check(sets []string, dir string) (f findings) {
	if r := simulate(sets, 0, dir, &f); r != nil {
		r.checkTables()
		r.checkIdleKeys(sets)
		checkRecovery(sets, r.sc.Warmup+r.sc.Duration, dir, &f)
	}
	return f
}

// run is a finished run.
type run struct {
	*findings
	sc       *configs.Scenario
	auditors []*auditor
	dir      string
	tables   map[string][]simtest.Row
}

var ourFrames = regexp.MustCompile(`(?m)^netsim/(\S+)\(.*\n\t(\S+)`)

// simulate returns nil if the scenario is refused or panics. All errors stop at calmAt, unless that is 0.
func simulate(sets []string, calmAt time.Duration, dir string, f *findings) *run {
	defer func() {
		if broken := recover(); broken != nil {
			digits := regexp.MustCompile(`[0-9][0-9.]*[mµ]?s?`)
			f.add(digits.ReplaceAllString(fmt.Sprintf("panic: %.150v", broken), "N"), "%v\n%s", broken, ourFrames.FindAll(debug.Stack(), 12))
		}
	}()
	sc, err := configs.Load(preset, sets...)
	if err != nil {
		return nil
	}
	n, err := network.New(sc, func(name string) string { return filepath.Join(dir, name) }, nil)
	if err != nil {
		if sc.Layout.Sites == 1 { // among several cells, the fullest may still be refused
			f.add("a valid scenario is refused", "%v", err)
		}
		return nil
	}
	defer n.Close()
	r := &run{findings: f, sc: sc, dir: dir, tables: map[string][]simtest.Row{}}
	for i := range sc.Layout.Cells() {
		cell := n.Air(i)
		r.auditors = append(r.auditors, audit(sc, cell, n.Groups(i), f))
		if calmAt > 0 {
			cell.Clock.NewTimer(0, cell.Calm).Set(air.Subframe.Count(calmAt))
		}
	}
	if _, err := n.Run(context.Background(), nil); err != nil {
		panic(err)
	}
	return r
}

func (r *run) table(name string) []simtest.Row {
	if r.tables[name] == nil {
		err := table.EachRow(filepath.Join(r.dir, name+".arrow"), func(row table.Object) error {
			r.tables[name] = append(r.tables[name], simtest.Row(slices.Clone(row)))
			return nil
		})
		if err != nil {
			panic(err)
		}
	}
	return r.tables[name]
}

func (r *run) summary() simtest.Row { return r.table("summary")[0] }
