package study

import (
	"slices"
	"strings"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

const variantKey = "variant"

// axis is an Axis being read. Its Key is as typed until a scenario has been resolved.
type axis struct {
	Axis
	pos      problem.Pos
	variants bool
	choices  []choice
}

// choice is one value of an axis.
type choice struct {
	name     string         // of a variant
	value    *yamltree.Node // of a swept key
	pos      problem.Pos
	settings []keys.Setting
	resolved *keys.Value
}

func (l *loader) readVariants(e *yamltree.Entry) {
	a := &axis{Axis: Axis{Key: variantKey}, variants: true}
	for _, v := range l.entries(e, "variants") {
		if strings.TrimSpace(v.Key) == "" {
			l.problems.Add(v.Pos, "variants", "a name cannot be empty")
		}
		a.pos = e.Pos
		a.choices = append(a.choices, choice{name: v.Key, pos: v.Pos, settings: l.readSettings(&v, "variants."+problem.Shorten(v.Key))})
	}
	if len(a.choices) > 0 {
		l.axes = append(l.axes, a)
	}
}

// readAxes takes keys as dotted paths, or nested as in a scenario.
func (l *loader) readAxes(prefix string, entries []yamltree.Entry) {
	for _, e := range entries {
		key := prefix + e.Key
		switch v := e.Value; {
		case l.problems.Full():
			return
		case len(l.axes) >= maxAxes:
			l.problems.Add(e.Pos, key, "more than the limit of %d swept keys", maxAxes)
			return
		case v.Kind == yamltree.Scalar:
			l.addAxis(key, e.Pos, []*yamltree.Node{v})
		case len(v.Items) > 0:
			l.addAxis(key, e.Pos, v.Items)
		case len(v.Entries) == 0:
			l.problems.Add(e.Pos, key, "no values to sweep; write a list, or a range such as {from: 1, to: 9, step: 2}")
		case slices.ContainsFunc(v.Entries, func(e yamltree.Entry) bool { return isRangeKey(e.Key) && e.Value.Kind != yamltree.Mapping }):
			l.readRange(key, e)
		default:
			l.readAxes(key+".", v.Entries)
		}
	}
}

func (l *loader) addAxis(key string, pos problem.Pos, values []*yamltree.Node) {
	a := &axis{Axis: Axis{Key: key}, pos: pos}
	for _, v := range values {
		a.choices = append(a.choices, choice{value: v, pos: v.Pos, settings: []keys.Setting{{Key: key, Pos: v.Pos, Value: v}}})
	}
	l.axes = append(l.axes, a)
}

// written returns the variant's name, or the value as the file has it.
func (c *choice) written() string {
	if c.value == nil {
		return c.name
	}
	return flow(c.value)
}

// flow writes a value on one line. Aliases can make that very long, so it is cut short.
func flow(n *yamltree.Node) string {
	const longest = 2000
	var line []byte
	write := func(text string) { line = append(line, text[:min(len(text), longest-len(line))]...) }
	var visit func(n *yamltree.Node)
	visit = func(n *yamltree.Node) {
		separator := func(i int) string { return ", "[:2*min(i, 1)] }
		switch n.Kind {
		case yamltree.Scalar:
			write(n.Text)
		case yamltree.Sequence:
			write("[")
			for i, item := range n.Items {
				write(separator(i))
				visit(item)
			}
			write("]")
		case yamltree.Mapping:
			write("{")
			for i, e := range n.Entries {
				write(separator(i) + e.Key + ": ")
				visit(e.Value)
			}
			write("}")
		default:
			write("null")
		}
	}
	visit(n)
	return strings.ToValidUTF8(string(line), "")
}

// readBaseline takes a mapping from swept keys to values, or a value that only one axis has.
func (l *loader) readBaseline(e *yamltree.Entry) {
	if e == nil {
		return
	}
	if e.Value.Kind == yamltree.Scalar {
		l.readLoneBaseline(e)
		return
	}
	var swept []string
	for _, a := range l.plan.Axes {
		swept = append(swept, a.Key)
	}
	for _, s := range l.entries(e, "baseline") {
		i := indexFold(swept, s.Key)
		if i < 0 {
			l.problems.Add(s.Pos, "baseline", "%s is not swept; %s", problem.Quote(s.Key), problem.Hint(s.Key, swept))
			continue
		}
		a, text := &l.plan.Axes[i], flow(s.Value)
		if a.Baseline = l.axes[i].find(text); a.Baseline == nil {
			l.problems.Add(s.Pos, "baseline", "%s is not among the values of %s; %s", problem.Quote(text), a.Key, problem.Hint(text, a.Labels))
		}
	}
}

func (l *loader) readLoneBaseline(e *yamltree.Entry) {
	text := e.Value.Text
	var found, known []string
	for i := range l.plan.Axes {
		a := &l.plan.Axes[i]
		known = append(known, a.Labels...)
		if a.Baseline = l.axes[i].find(text); a.Baseline != nil {
			if found = append(found, a.Key); a.Key == variantKey {
				return
			}
		}
	}
	switch {
	case len(found) == 0:
		l.problems.Add(e.Pos, "baseline", "%s is no variant and no swept value; %s", problem.Quote(text), problem.Hint(text, known))
	case len(found) > 1:
		l.problems.Add(e.Pos, "baseline", "%s is a value of %s; write {%s: %s}", problem.Quote(text), strings.Join(found, " and of "), found[0], text)
	}
}

// find returns the place of a value, as it was written or as it is printed.
func (a *axis) find(text string) *int {
	for _, equal := range []func(a, b string) bool{func(a, b string) bool { return a == b }, strings.EqualFold} {
		for i, c := range a.choices {
			if equal(c.written(), text) || equal(a.Labels[i], text) {
				return &i
			}
		}
	}
	return nil
}

func indexFold(names []string, typed string) int {
	return slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, strings.TrimSpace(typed)) })
}
