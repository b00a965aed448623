package configs

import (
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"netsim/internal/input/arrivals"
	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
)

// readTraces reads the file of each traffic trace. It leaves the file's absolute path and its
// checksum in the scenario, so that YAML names one set of arrivals wherever it is loaded.
// A scenario that has been through it before is not written to.
func (l *loader) readTraces() {
	if !l.findTraces() {
		return
	}
	cache := &traceCache{files: map[string]*arrivals.File{}, chosen: map[chosenRows]*arrivals.File{}}
	for i := range l.scenario.UEs {
		g := &l.scenario.UEs[i]
		for _, d := range g.directions() {
			if d.replays() && l.readTrace(g, d, cache) {
				l.checkTrace(g, d)
			}
			if cache.rows > maxTraceRows {
				l.fail(fmt.Sprintf("the captures, and the rows that groups take of them, are together more than the limit of %d packets", maxTraceRows), g.key(d.name, "file"))
				return
			}
		}
	}
}

// Bounds on the traces of a scenario together, because a run holds all their rows.
const (
	maxTraceBytes = 100e6      // of tables
	maxTraceRows  = 10_000_000 // of captures, and of the parts of any trace that go one way
)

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
			if size, isCapture, _ := arrivals.Inspect(d.File); !isCapture && size <= arrivals.MaxBytes {
				total += size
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

// traceCache keeps a file from being read twice, and equal choices of its rows from being held twice.
type traceCache struct {
	files  map[string]*arrivals.File // nil for one that could not be read
	chosen map[chosenRows]*arrivals.File
	rows   int // those of captures, and copies of any
}

type chosenRows struct {
	path string
	arrivals.Choice
}

func (d direction) choice() arrivals.Choice {
	if d.name == "ul" {
		return arrivals.Choice{Direction: arrivals.Uplink, Address: d.UEAddress}
	}
	return arrivals.Choice{Direction: arrivals.Downlink, Address: d.UEAddress}
}

func (l *loader) readTrace(g *Group, d direction, cache *traceCache) bool {
	key := g.key(d.name, "file")
	switch old := d.Arrivals; {
	case d.File == "":
		l.fail(fmt.Sprintf("model %s needs a CSV file or a capture of arrivals; set %v", d.Model, key), key, g.key(d.name, "model"))
		return false
	case old == nil || old.SHA256 != d.FileSHA256:
	case old.Path != d.File: // File was changed in Go
		d.FileSHA256 = ""
	case old.Choice == d.choice():
		return true
	}
	d.Arrivals = nil
	if file := l.readFile(d.File, key, cache); file != nil {
		d.Arrivals = l.chooseRows(g, d, file, cache)
	}
	return d.Arrivals != nil
}

func (l *loader) readFile(path string, key keys.Path, cache *traceCache) *arrivals.File {
	if file, tried := cache.files[path]; tried {
		return file
	}
	file, err := arrivals.Read(path)
	if list, ok := errors.AsType[*problem.List](err); ok {
		for _, p := range list.Problems {
			l.problems.Add(p.Pos, p.Key, "%s", p.Message)
		}
	} else if err != nil {
		l.fail(fmt.Sprintf("cannot read %s: %v", path, err), key)
	} else if file.Capture {
		cache.rows += len(file.Rows)
	}
	cache.files[path] = file
	return file
}

func (l *loader) chooseRows(g *Group, d direction, file *arrivals.File, cache *traceCache) *arrivals.File {
	which := chosenRows{d.File, d.choice()}
	if chosen := cache.chosen[which]; chosen != nil {
		return chosen
	}
	chosen, err := file.Choose(which.Choice)
	if err != nil {
		key := g.key(d.name, "ue_address")
		if d.UEAddress == "" {
			err = fmt.Errorf("set %v: %w", key, err)
		}
		l.fail(err.Error(), key, g.key(d.name, "file"))
		return nil
	}
	if len(chosen.Rows) < len(file.Rows) {
		cache.rows += len(chosen.Rows)
	}
	cache.chosen[which] = chosen
	return chosen
}

func (l *loader) checkTrace(g *Group, d direction) {
	file, key := d.Arrivals, g.key(d.name, "file_sha256")
	switch sum := strings.ToLower(d.FileSHA256); {
	case sum != file.SHA256 && sum != "auto" && sum != "":
		l.fail(fmt.Sprintf("%s has changed: its SHA-256 is now %s; restore it, or set %v to auto to take it as it is", d.File, file.SHA256, key), key)
	case d.FileSHA256 != file.SHA256:
		d.FileSHA256 = file.SHA256
	}
	if len(file.Rows) == 0 {
		return
	}
	if last := file.Rows[len(file.Rows)-1]; g.Count > 0 && int(last.UE) >= g.Count && !l.decoder.Doubtful(g.key("count")) {
		l.problems.Add(problem.Pos{Source: d.File, Line: int(last.Line)}, "",
			"there is no UE %d: UEs are numbered from 0, and %v is %d", last.UE, g.key("count"), g.Count)
	}
}
