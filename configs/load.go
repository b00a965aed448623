package configs

import (
	"bytes"
	"slices"
	"strings"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
	"netsim/internal/input/yamltree"
)

// Error is everything that is wrong with a scenario, a line for each problem:
// "file:line: key: what is wrong and what is allowed". All errors of this package are an *Error.
type Error = problem.List

// Load reads and checks a YAML or JSON file, or else the preset of that name; "" is the default
// preset. Each of sets is KEY=VALUE, with a dotted path and a YAML value.
func Load(nameOrPath string, sets ...string) (*Scenario, error) {
	l := newLoader()
	return l.load(problem.Pos{}, nameOrPath, keys.ParseSettings(sets, &l.problems))
}

// LoadWith is Load for netsim's own files that name a scenario, such as studies. The name was
// written at from and is relative to that file, and the settings carry their own positions.
func LoadWith(from problem.Pos, nameOrPath string, settings ...keys.Setting) (*Scenario, error) {
	return newLoader().load(from, nameOrPath, settings)
}

// Parse is Load for a file's contents. The name is used in messages and to find what it extends.
func Parse(name string, data []byte, sets ...string) (*Scenario, error) {
	l := newLoader()
	return l.build(source{name: name, data: data}, keys.ParseSettings(sets, &l.problems))
}

// maxExtends bounds a chain of files.
const maxExtends = 16

// The group that stands in until one is named.
const (
	builtInGroup        = "default"
	builtInGroupSetting = "ues.default={count: 10, dl: {model: full-buffer}}"
)

// loader builds one scenario.
type loader struct {
	scenario *Scenario
	problems problem.List
	decoder  *keys.Decoder
	name     string // of the file or preset that was asked for
}

func newLoader() *loader { return loaderOf(new(Scenario)) }

func loaderOf(s *Scenario) *loader {
	l := &loader{scenario: s}
	l.decoder = keys.NewDecoder(declared(), s, &l.problems)
	return l
}

func (l *loader) load(from problem.Pos, name string, settings []keys.Setting) (*Scenario, error) {
	if name == "" {
		preset, _ := presetSource("default")
		return l.build(preset, settings)
	}
	src, err := open(name, source{name: from.Source, preset: strings.HasPrefix(from.Source, presetPrefix)})
	if err != nil {
		l.problems.Add(from, "", "%v", err)
		return nil, &l.problems
	}
	return l.build(src, settings)
}

func (l *loader) build(src source, settings []keys.Setting) (*Scenario, error) {
	l.name = src.name
	trees := l.read(src, nil)
	if trees == nil {
		return nil, &l.problems
	}
	l.decoder.Reset()
	l.decoder.Merge(trees[0])
	_, hasGroups := l.decoder.Origin(keys.Path{"ues"})
	if !hasGroups {
		l.addBuiltInGroup()
	}
	for _, tree := range trees[1:] {
		l.decoder.Merge(tree)
		hasGroups = hasGroups || l.retireBuiltInGroup()
	}
	l.decoder.Apply(settings, "count")
	if !hasGroups {
		l.retireBuiltInGroup()
	}
	l.resolveNeighbours()
	if err := l.checkAcrossKeys(); err != nil {
		return nil, err
	}
	l.scenario.readings = l.decoder.Readings()
	if src.file != nil && len(bytes.TrimSpace(src.data)) == 0 {
		l.scenario.emptyFile = src.name
	}
	return l.scenario, nil
}

// addBuiltInGroup uses a decoder of its own, so that the group does not count as set by anyone.
func (l *loader) addBuiltInGroup() {
	var none problem.List
	keys.NewDecoder(declared(), l.scenario, &none).Apply(keys.ParseSettings([]string{builtInGroupSetting}, &none), "count")
}

// retireBuiltInGroup removes the built-in group if others have come and nobody has named it.
// It reports whether the groups are now the user's.
func (l *loader) retireBuiltInGroup() bool {
	if _, named := l.decoder.Origin(keys.Path{"ues", builtInGroup}); named {
		return true
	}
	groups := l.scenario.UEs
	if len(groups) > 1 && groups[0].Name == builtInGroup {
		l.scenario.UEs = groups[1:]
	}
	return len(groups) > 1
}

// read returns the trees of a source and of those that it extends, the base first, without
// their format and extends keys. It returns nil if one of them cannot be read.
func (l *loader) read(src source, extendedBy []source) []*yamltree.Node {
	tree := yamltree.Parse(src.name, src.data, &l.problems)
	if tree == nil {
		return nil
	}
	version, tree := tree.Cut("format")
	if version != nil && !l.knownFormat(version) {
		return nil
	}
	extends, tree := tree.Cut("extends")
	if extends == nil {
		return []*yamltree.Node{tree}
	}
	fail := func(format string, args ...any) []*yamltree.Node {
		l.problems.Add(extends.Pos, "extends", format, args...)
		return nil
	}
	if extends.Value.Text == "" {
		return fail("name one file or preset")
	}
	base, err := open(extends.Value.Text, src)
	chain := slices.Concat(extendedBy, []source{src})
	switch {
	case err != nil:
		return fail("%v", err)
	case slices.ContainsFunc(chain, base.same):
		var names []string
		for _, s := range chain {
			names = append(names, s.name)
		}
		return fail("a cycle: %s extends %s", strings.Join(names, " extends "), base.name)
	case len(chain) >= maxExtends:
		return fail("more than the limit of %d files in a chain", maxExtends)
	}
	trees := l.read(base, chain)
	if trees == nil {
		return nil
	}
	return append(trees, tree)
}

func (l *loader) knownFormat(e *yamltree.Entry) bool {
	version, err := quantity.Int(e.Value.Text, "")
	switch {
	case err != nil || version < 1:
		l.problems.Add(e.Pos, "format", "%s is not a version of the file format; use %d or leave it out", problem.Quote(e.Value.Text), format)
	case version > format:
		l.problems.Add(e.Pos, "format", "this file has format %d and needs a newer netsim; this one reads format %d", version, format)
	default:
		return true
	}
	return false
}
