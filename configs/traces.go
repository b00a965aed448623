package configs

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"netsim/internal/input/arrivals"
	"netsim/internal/input/problem"
)

// readTraces reads the CSV file of each traffic trace. It leaves the file's absolute path and its
// checksum in the scenario, so that YAML names one set of arrivals wherever it is loaded.
// A scenario that has been through it before is not written to.
func (l *loader) readTraces() {
	if !l.findTraces() {
		return
	}
	read := map[string]*arrivals.File{}
	for i := range l.scenario.UEs {
		g := &l.scenario.UEs[i]
		for _, d := range g.directions() {
			if d.replays() && l.readTrace(g, d, read) {
				l.checkTrace(g, d)
			}
		}
	}
}

// maxTraceBytes bounds the CSV files of a scenario together, because a run holds all their rows.
const maxTraceBytes = 100e6

func (d direction) replays() bool { return slices.Contains(d.Kind().Keys, "file") }

// findTraces makes the paths absolute, and reports whether the files are few enough to read.
func (l *loader) findTraces() bool {
	var total int64
	seen := map[string]bool{}
	for i := range l.scenario.UEs {
		g := &l.scenario.UEs[i]
		for _, d := range g.directions() {
			if d.File != "" && !filepath.IsAbs(d.File) {
				l.anchor(g, d)
			}
			if !d.replays() || seen[d.File] {
				continue
			}
			seen[d.File] = true
			if info, err := os.Stat(d.File); err == nil && info.Size() <= arrivals.MaxBytes {
				total += info.Size()
			}
			if total > maxTraceBytes {
				l.fail(fmt.Sprintf("the traces are together larger than the limit of %g MB", maxTraceBytes/1e6), g.key(d.name, "file"))
				return false
			}
		}
	}
	return true
}

// anchor takes a path from the folder of the file that names it, or else from the working directory.
func (l *loader) anchor(g *Group, d direction) {
	key, path := g.key(d.name, "file"), d.File
	if pos, _ := l.decoder.Origin(key); pos.Line > 0 {
		path = filepath.Join(filepath.Dir(pos.Source), path)
	}
	if path, err := filepath.Abs(path); err != nil {
		l.fail(err.Error(), key)
	} else {
		d.File = path
	}
}

func (l *loader) readTrace(g *Group, d direction, read map[string]*arrivals.File) bool {
	key := g.key(d.name, "file")
	switch old := d.Arrivals; {
	case d.File == "":
		l.fail(fmt.Sprintf("model %s needs a CSV file of arrivals; set %v", d.Model, key), key, g.key(d.name, "model"))
		return false
	case old != nil && old.Path == d.File && old.SHA256 == d.FileSHA256:
		return true
	case old != nil && old.SHA256 == d.FileSHA256: // File was changed in Go
		d.FileSHA256 = ""
	}
	file, tried := read[d.File]
	if !tried {
		var err error
		file, err = arrivals.Read(d.File)
		if list, ok := errors.AsType[*problem.List](err); ok {
			for _, p := range list.Problems {
				l.problems.Add(p.Pos, p.Key, "%s", p.Message)
			}
		} else if err != nil {
			l.fail(fmt.Sprintf("cannot read %s: %v", d.File, err), key)
		}
		read[d.File] = file
	}
	d.Arrivals = file
	return file != nil
}

func (l *loader) checkTrace(g *Group, d direction) {
	file, key := d.Arrivals, g.key(d.name, "file_sha256")
	switch sum := strings.ToLower(d.FileSHA256); {
	case sum != file.SHA256 && sum != "auto" && sum != "":
		l.fail(fmt.Sprintf("%s has changed: its SHA-256 is now %s; restore it, or set %v to auto to take it as it is", d.File, file.SHA256, key), key)
	case d.FileSHA256 != file.SHA256:
		d.FileSHA256 = file.SHA256
	}
	if last := file.Rows[len(file.Rows)-1]; g.Count > 0 && int(last.UE) >= g.Count && !l.decoder.Doubtful(g.key("count")) {
		l.problems.Add(problem.Pos{Source: d.File, Line: int(last.Line)}, "",
			"there is no UE %d: UEs are numbered from 0, and %v is %d", last.UE, g.key("count"), g.Count)
	}
}

// traceWarnings names what a trace holds to no purpose.
func (s *Scenario) traceWarnings(g *Group, d direction) (warnings []string) {
	if !d.replays() {
		return nil
	}
	key := g.key(d.name, "file")
	if ignored := d.Arrivals.Ignored; ignored != nil {
		warnings = append(warnings, fmt.Sprintf("%v: only the time, size and ue columns are read, and not %s", key, problem.Quote(strings.Join(ignored, ", "))))
	}
	measured := func(r arrivals.Row) bool { return r.At+d.Stagger >= s.Warmup && r.At < s.Warmup+s.Duration }
	if !slices.ContainsFunc(d.Arrivals.Rows, measured) {
		warnings = append(warnings, fmt.Sprintf("%v: nothing arrives in the measured time, from %v to %v; a trace's times include the warm-up", key, s.Warmup, s.Warmup+s.Duration))
	}
	return warnings
}
