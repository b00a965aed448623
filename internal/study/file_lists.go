package study

import (
	"reflect"
	"slices"
	"strings"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

// The keys that hold lists. The decoder knows no lists of numbers or mappings, so these are taken
// out before it reads the rest, and each of their items is decoded on its own.
const (
	targetsKey = "capacity.targets"
	sharesKey  = "utilisation.shares"
)

// cutLists notes the lists within a section, and returns the section without them.
func (l *loader) cutLists(section string, value *yamltree.Node) *yamltree.Node {
	for _, key := range []string{targetsKey, sharesKey} {
		owner, name, _ := strings.Cut(key, ".")
		if !strings.EqualFold(owner, section) {
			continue
		}
		list, rest := value.Cut(name)
		if list == nil {
			continue
		}
		l.lists[key] = list
		again, rest := rest.Cut(name)
		if again != nil {
			yamltree.Repeated(&l.problems, again.Pos, list.Pos, key)
		}
		value = rest
	}
	return value
}

// withoutLists is cutLists for a whole file.
func (l *loader) withoutLists(tree *yamltree.Node) *yamltree.Node {
	rest := *tree
	rest.Entries = slices.Clone(tree.Entries)
	for i, e := range rest.Entries {
		rest.Entries[i].Value = l.cutLists(e.Key, e.Value)
	}
	return &rest
}

// apply takes a --set of one of the study's own keys.
func (l *loader) apply(s keys.Setting) {
	if key := strings.ToLower(s.Key); key == targetsKey || key == sharesKey {
		l.lists[key] = &yamltree.Entry{Key: key, Pos: s.Pos, Value: s.Value}
		return
	}
	s.Value = l.cutLists(s.Key, s.Value)
	l.decoder.Apply([]keys.Setting{s}, "")
}

// items returns the items of a list, of which a lone one needs no brackets.
func (l *loader) items(key string, most int) []*yamltree.Node {
	list := l.lists[key]
	items := list.Value.Items
	if kind := list.Value.Kind; kind == yamltree.Scalar || kind == yamltree.Mapping {
		items = []*yamltree.Node{list.Value}
	}
	if len(items) == 0 || len(items) > most {
		l.problems.Add(list.Pos, key, "the list has %d items; give 1 to %d", len(items), most)
		return nil
	}
	return items
}

// listItem declares one item of each list, under the list's own key so that messages name it.
type listItem struct {
	Capacity struct {
		Target targetKeys `key:"targets"`
	} `key:"capacity"`
	Utilisation struct {
		Share float64 `key:"shares" default:"0.5" min:"0.01" max:"0.99" unit:"share"`
	} `key:"utilisation"`
}

// decodeItem reads one item of a list. given reports whether one of the item's own keys was written.
func (l *loader) decodeItem(key string, node *yamltree.Node) (item listItem, given func(name string) (problem.Pos, bool), ok bool) {
	declared := keys.Declare(reflect.TypeFor[listItem](), nil)
	decoder := keys.NewDecoder(declared, &item, &l.problems)
	decoder.Reset()
	decoder.Apply([]keys.Setting{{Key: key, Pos: node.Pos, Value: node}}, "")
	for _, warning := range declared.Warnings(&item, decoder.Readings()) {
		l.warn(warning)
	}
	given = func(name string) (problem.Pos, bool) { return decoder.Origin(strings.Split(key+"."+name, ".")) }
	return item, given, !decoder.Doubtful(strings.Split(key, "."))
}
