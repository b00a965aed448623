package study

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"netsim/configs"
	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

// Limits on a study's size.
const (
	MaxCases = 20_000 // points, times the loads of a search
	MaxRuns  = 200_000

	maxAxes      = 50
	maxPlanBytes = 100_000_000
)

// file declares the keys of a study file.
type file struct {
	Format       int    `key:"format" default:"1" enum:"1"`
	Name         string `key:"name"`
	Base         string `key:"base"`
	Replications int    `key:"replications" default:"10" min:"1" max:"200000"`

	Precision struct {
		Metric          string  `key:"metric"`
		Relative        float64 `key:"relative" default:"0" min:"0" max:"1" unit:"share"`
		Absolute        float64 `key:"absolute" default:"0" min:"0"`
		MaxReplications int     `key:"max_replications" default:"100" min:"2" max:"200000"`
	} `key:"precision"`

	Capacity struct {
		Load    string  `key:"load"`
		From    string  `key:"from"` // in the load's own unit, as are the next two
		To      string  `key:"to"`
		Step    string  `key:"step"`
		Factor  string  `key:"factor"`
		Metric  string  `key:"metric"`
		AtLeast float64 `key:"at_least" default:"0" unit:"share"`
		AtMost  float64 `key:"at_most" default:"0" unit:"share"`
		Targets string  `key:"targets"` // a list, which is read by hand
	} `key:"capacity"`

	Utilisation struct {
		Load      string `key:"load"`
		From      string `key:"from"` // in the load's own unit, as are the next two
		To        string `key:"to"`
		Step      string `key:"step"`
		Factor    string `key:"factor"`
		Direction string `key:"direction" default:"dl" enum:"dl,ul"`
		Shares    string `key:"shares"` // a list, which is read by hand
	} `key:"utilisation"`

	// These have free form and are read by hand. Declared, they are offered for a mistyped key.
	Set      string `key:"set"`
	Sweep    string `key:"sweep"`
	Variants string `key:"variants"`
	Baseline string `key:"baseline"`
	Metrics  string `key:"metrics"`
}

// loader turns one study file into a plan.
type loader struct {
	file
	sim      Simulator
	path     string
	problems problem.List
	decoder  *keys.Decoder
	scenario *keys.Key // the declaration of a scenario's keys

	settings   []keys.Setting             // for the base: the file's, then the command line's
	overrides  []keys.Setting             // the command line's alone
	axes       []*axis                    // the variants first, a search's load last
	paths      map[string]keys.Path       // the canonical form of keys as they were typed
	lists      map[string]*yamltree.Entry // by their dotted keys
	shares     Axis                       // of a study of utilisation
	metricUses []metricUse
	groups     map[string]int // how many scenarios have each group
	plan       Plan
	warnings   []string
}

// Load reads a study file or a preset, and resolves and checks every one of its scenarios. Each of
// sets is KEY=VALUE, for the base or else for the study's replications, precision, capacity or utilisation.
func Load(ctx context.Context, nameOrPath string, sets []string, sim Simulator) (plan *Plan, warnings []string, err error) {
	source, data, err := open(nameOrPath)
	if err != nil {
		return nil, nil, err
	}
	return parse(ctx, source, data, sets, sim)
}

func parse(ctx context.Context, path string, data []byte, sets []string, sim Simulator) (plan *Plan, warnings []string, err error) {
	l := &loader{sim: sim, path: path, paths: map[string]keys.Path{}, scenario: keys.Declare(reflect.TypeFor[configs.Scenario](), nil)}
	l.lists = map[string]*yamltree.Entry{}
	l.groups = map[string]int{}
	tree := yamltree.Parse(path, data, &l.problems)
	if tree == nil {
		return nil, nil, &l.problems
	}
	if tree.Kind == yamltree.Empty || tree.Kind == yamltree.Null {
		return nil, nil, fmt.Errorf("%s is empty; a study has keys such as base, replications and sweep", path)
	}
	free := map[string]*yamltree.Entry{}
	for _, key := range []string{"set", "sweep", "variants", "baseline", "metrics"} {
		free[key], tree = tree.Cut(key)
		if again, rest := tree.Cut(key); again != nil {
			yamltree.Repeated(&l.problems, again.Pos, free[key].Pos, key)
			tree = rest
		}
	}
	l.decode(tree, keys.ParseSettings(sets, &l.problems))
	l.settings = append(l.readSettings(free["set"], "set"), l.overrides...)
	l.readVariants(free["variants"])
	l.readAxes("", l.entries(free["sweep"], "sweep"))
	l.readMetrics(free["metrics"])
	l.readCapacity(free["metrics"])
	l.readUtilisation()
	l.readPrecision()
	l.readReplications()
	if l.withinLimits() && l.resolve(ctx) {
		l.readBaseline(free["baseline"])
		l.checkGroups()
		l.addShares()
	}
	if err := cmp.Or(ctx.Err(), l.problems.Err()); err != nil {
		return nil, nil, err
	}
	l.plan.Warnings = l.warnings
	return &l.plan, l.warnings, nil
}

// decode reads the declared keys.
func (l *loader) decode(tree *yamltree.Node, sets []keys.Setting) {
	declared := keys.Declare(reflect.TypeFor[file](), nil)
	declared.Guests = append(l.scenario.GuestsAt("under set or sweep"), keys.Guest{Name: "extends", Home: "in a scenario; a study names its scenario with base"})
	l.decoder = keys.NewDecoder(declared, &l.file, &l.problems)
	l.decoder.Reset()
	l.Name = strings.TrimSuffix(filepath.Base(strings.TrimPrefix(l.path, presetPrefix)), filepath.Ext(l.path))
	l.decoder.Merge(l.withoutLists(tree))
	for _, s := range sets {
		first, _, _ := strings.Cut(strings.ToLower(s.Key), ".")
		if slices.Contains([]string{"replications", "precision", "capacity", "utilisation"}, first) {
			l.apply(s)
		} else {
			l.overrides = append(l.overrides, s)
		}
	}
	l.warnings = declared.Warnings(&l.file, l.decoder.Readings())
	l.plan.Design = Design{Name: l.Name, ModelVersion: l.sim.ModelVersion, FormatVersion: l.sim.FormatVersion}
}

// given reports whether a declared key was written.
func (l *loader) given(dotted string) bool {
	_, ok := l.decoder.Origin(strings.Split(dotted, "."))
	return ok
}

// position returns where a declared key was written, or else its section, or else the file.
func (l *loader) position(dotted string) problem.Pos {
	for path := strings.Split(dotted, "."); len(path) > 0; path = path[:len(path)-1] {
		if pos, ok := l.decoder.Origin(path); ok {
			return pos
		}
	}
	return problem.Pos{Source: l.path}
}

// fail reports a problem with a declared key, unless the decoder has found one there.
func (l *loader) fail(dotted, format string, args ...any) {
	if !l.decoder.Doubtful(strings.Split(dotted, ".")) {
		l.problems.Add(l.position(dotted), dotted, format, args...)
	}
}

// entries returns the mapping under a key, which may be absent or empty.
func (l *loader) entries(e *yamltree.Entry, key string) []yamltree.Entry {
	if e == nil {
		return nil
	}
	if kind := e.Value.Kind; kind == yamltree.Scalar || kind == yamltree.Sequence {
		l.problems.Add(e.Pos, key, "this is %v; write a mapping of keys and values", kind)
	}
	return e.Value.Entries
}

func (l *loader) readSettings(e *yamltree.Entry, key string) []keys.Setting {
	var settings []keys.Setting
	for _, s := range l.entries(e, key) {
		settings = append(settings, keys.Setting(s))
	}
	return settings
}

func (l *loader) readReplications() {
	if slices.ContainsFunc(l.axes, func(a *axis) bool { return strings.EqualFold(a.Key, "seed") }) {
		if !l.given("replications") {
			l.Replications = 1
		}
		if l.Replications > 1 || l.plan.Precision != nil {
			l.fail("replications", "replications have the seeds seed, seed + 1 and so on; sweep the seed or replicate, not both")
		}
	}
	l.plan.Replications = l.Replications
}

// cases returns the product of the axes' lengths, which may be beyond any integer.
func (l *loader) cases() float64 {
	cases := 1.0
	for _, a := range l.axes {
		cases *= float64(len(a.choices))
	}
	return cases
}

func (l *loader) withinLimits() bool {
	cases := l.cases()
	replications, key := l.Replications, "replications"
	if l.plan.Precision != nil && l.Precision.MaxReplications > replications {
		replications, key = l.Precision.MaxReplications, "precision.max_replications"
	}
	runs := cases * float64(replications)
	if l.plan.Capacity != nil {
		loads := len(l.axes[len(l.axes)-1].choices)
		runs *= float64(searchSteps(loads)) / float64(loads)
	}
	if l.plan.Utilisation != nil { // as if each point were a baseline, since those are not yet known
		loads := len(l.axes[len(l.axes)-1].choices)
		runs *= float64(searchSteps(loads)*len(l.shares.Labels)) / float64(loads)
	}
	switch {
	case cases > MaxCases:
		last := l.axes[len(l.axes)-1]
		l.problems.Add(last.pos, last.Key, "the study has %.6g scenarios, and the limit is %d; use fewer values or larger steps", cases, MaxCases)
	case runs > MaxRuns:
		l.fail(key, "the study has up to %.0f runs, and the limit is %d", runs, MaxRuns)
	default:
		return true
	}
	return false
}
