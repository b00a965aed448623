package keys

import (
	"fmt"
	"reflect"
	"slices"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

// Setting gives a value to one key.
type Setting struct {
	Key   string // a dotted path, as typed
	Pos   problem.Pos
	Value *yamltree.Node
}

// ParseSettings reads the arguments of --set, each KEY=VALUE. Bad ones go to problems and are left out.
func ParseSettings(args []string, problems *problem.List) []Setting {
	var settings []Setting
	for _, arg := range args {
		pos := problem.Pos{Source: "--set " + problem.Shorten(arg)}
		key, text, ok := cutAssignment(arg)
		if !ok || strings.TrimSpace(key) == "" {
			problems.Add(pos, "", "write KEY=VALUE, as in seed=2")
		} else if value := yamltree.ParseArgument(pos.Source, text, problems); value != nil {
			settings = append(settings, Setting{strings.TrimSpace(key), pos, value})
		}
	}
	return settings
}

// cutAssignment cuts at the first equals sign that is not in a quoted name.
func cutAssignment(arg string) (key, value string, ok bool) {
	for i := 0; i < len(arg); i++ {
		switch arg[i] {
		case '=':
			return arg[:i], arg[i+1:], true
		case '.':
			if _, rest, quoted := cutQuoted(arg[i+1:]); quoted {
				i = len(arg) - len(rest) - 1
			}
		}
	}
	return "", "", false
}

// Apply applies settings in order. They merge as a file does, except that a mapping for a whole
// Named or Numbered key replaces its members.
//
// A mistyped name must not pass for a new member of a Named key. So the settings add one only if
// one of them gives it as a mapping, or sets its key that is called founding.
func (d *Decoder) Apply(settings []Setting, founding string) {
	for i, s := range settings {
		t, err := d.root.resolve(d.value, s.Key)
		removes := s.Value.Kind == yamltree.Null && slices.Equal(t.path, t.missing)
		if err == nil && t.missing != nil && !removes && !d.founds(settings[i:], t.missing, founding) {
			name := t.missing[len(t.missing)-1]
			err = fmt.Errorf("%v has no %s (%s); to add it, also set %v",
				t.missing[:len(t.missing)-1], problem.Quote(name), problem.Hint(name, t.existing), t.missing.with(founding))
			err = d.root.misplaced(name, err)
			if name == founding && len(t.existing) > 0 { // the member's name was left out
				err = fmt.Errorf("name one of its members, as in %v", t.missing[:len(t.missing)-1].with(t.existing[0]).with(founding))
			}
		}
		if err == nil && !t.key.isLeaf() && s.Value.Kind == yamltree.Empty {
			err = t.key.wantsMapping(s.Value)
		}
		if err != nil {
			d.problems.Add(s.Pos, problem.Shorten(s.Key), "%v", err)
			d.failed = append(d.failed, t.path)
			continue
		}
		if t.key.Member != nil && s.Value.Kind == yamltree.Mapping {
			d.Merge(nest(t.path, s.Pos, &yamltree.Node{Kind: yamltree.Null}))
		}
		d.Merge(nest(t.path, s.Pos, s.Value))
	}
}

func (d *Decoder) founds(settings []Setting, member Path, founding string) bool {
	return slices.ContainsFunc(settings, func(s Setting) bool {
		t, err := d.root.resolve(d.value, s.Key)
		return err == nil && (slices.Equal(t.path, member.with(founding)) ||
			slices.Equal(t.path, member) && s.Value.Kind == yamltree.Mapping)
	})
}

// nest builds the tree of a file that holds just one value.
func nest(path Path, pos problem.Pos, value *yamltree.Node) *yamltree.Node {
	for _, name := range slices.Backward(path) {
		value = &yamltree.Node{Kind: yamltree.Mapping, Pos: pos, Entries: []yamltree.Entry{{Key: name, Pos: pos, Value: value}}}
	}
	return value
}

// Value is what a key holds.
type Value struct {
	Path Path // canonical
	Key  *Key

	// Value is a string, bool, int64, float64, time.Duration, []string or Word, by the key's
	// Kind and Words. It is nil for a key that holds other keys.
	Value any
	Text  string // on one line, as --set takes it
}

// Get reads a key by its dotted path, as typed, from the struct that source points to.
func Get(source any, dotted string) (Value, error) {
	return Declare(reflect.TypeOf(source).Elem(), nil).valueAt(source, dotted)
}

func (k *Key) valueAt(source any, dotted string) (Value, error) {
	t, err := k.resolve(reflect.ValueOf(source).Elem(), dotted)
	switch {
	case err != nil:
		return Value{}, fmt.Errorf("%s: %w", dotted, err)
	case t.missing != nil:
		return Value{}, fmt.Errorf("%s: there is no %v", dotted, t.missing)
	}
	return t.key.describe(t.value, t.path), nil
}

func (k *Key) describe(v reflect.Value, at Path) Value {
	value := Value{Path: at, Key: k, Text: k.flow(v)}
	if k.isLeaf() {
		value.Value = k.get(v)
	}
	return value
}

// Changed lists the values that are not their key's default, in the struct that source points to.
func (k *Key) Changed(source any) []Value { return k.changed(reflect.ValueOf(source).Elem(), nil) }

func (k *Key) changed(v reflect.Value, at Path) []Value {
	if k.isLeaf() {
		if value := k.describe(v, at); value.Text != k.format(k.def) {
			return []Value{value}
		}
		return nil
	}
	var values []Value
	for _, p := range k.parts(v) {
		values = append(values, p.key.changed(p.value, at.with(p.name))...)
	}
	return values
}
