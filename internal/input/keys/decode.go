package keys

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

// Decoder lays files and settings over a struct, and remembers where each key was last set.
//
// Mappings merge, key by key and member by member; values and lists replace. null removes a
// member, and gives a section or list its default. A key with nothing after it, as is left when
// the lines below are commented out, is an empty mapping or list.
type Decoder struct {
	root     *Key
	value    reflect.Value
	problems *problem.List
	origins  map[string]problem.Pos
	failed   []Path
	readings map[string]Reading
}

// NewDecoder returns a decoder into the struct that target points to, which root declares.
// What is wrong goes to problems, and leaves its key as it was.
func NewDecoder(root *Key, target any, problems *problem.List) *Decoder {
	return &Decoder{
		root: root, value: reflect.ValueOf(target).Elem(), problems: problems,
		origins: map[string]problem.Pos{}, readings: map[string]Reading{},
	}
}

// Reset gives every key its default.
func (d *Decoder) Reset() { d.root.reset(d.value) }

// Merge applies a file's tree.
func (d *Decoder) Merge(tree *yamltree.Node) { d.decode(d.root, d.value, nil, tree.Pos, tree) }

// Origin returns where a key, or any key below it, was last set.
func (d *Decoder) Origin(path Path) (problem.Pos, bool) {
	pos, ok := d.origins[path.String()]
	return pos, ok
}

// Doubtful reports whether a key may not hold what the user meant, because of a problem at,
// above or below it. A check that rests on it would only mislead.
func (d *Decoder) Doubtful(path Path) bool {
	return slices.ContainsFunc(d.failed, func(f Path) bool { return f.Within(path) || path.Within(f) })
}

func (d *Decoder) fail(pos problem.Pos, at Path, err error) {
	d.problems.Add(pos, problem.Shorten(at.String()), "%v", err)
	d.failed = append(d.failed, at)
}

// decode applies a node, whose key is written at pos, to a field.
func (d *Decoder) decode(k *Key, v reflect.Value, at Path, pos problem.Pos, n *yamltree.Node) {
	if k.isLeaf() {
		value, err := k.read(n)
		if err != nil {
			d.fail(pos, at, err)
			return
		}
		k.set(v, value)
		d.noteReading(k, at, pos, n.Text)
		d.origins[at.String()] = pos
		return
	}
	switch n.Kind {
	case yamltree.Empty:
		return
	case yamltree.Null:
		if at != nil {
			k.reset(v)
		}
	case yamltree.Mapping:
		d.decodeEntries(k, v, at, n)
	default:
		d.fail(pos, at, k.wantsMapping(n))
	}
	d.origins[at.String()] = pos
}

func (d *Decoder) decodeEntries(k *Key, v reflect.Value, at Path, n *yamltree.Node) {
	seen := map[string]problem.Pos{}
	for _, e := range n.Entries {
		if d.problems.Full() {
			d.fail(e.Pos, at, errors.New("not checked"))
			return
		}
		name, ok := d.entryName(k, at, e)
		if !ok {
			continue
		}
		if first, repeated := seen[name]; repeated {
			yamltree.Repeated(d.problems, e.Pos, first, at.with(name).String())
			continue
		}
		seen[name] = e.Pos
		if k.Kind == Section {
			c := k.child(name)
			d.decode(c, v.Field(c.field), at.with(name), e.Pos, e.Value)
		} else if !d.decodeMember(k, v, at, name, e) {
			return
		}
	}
}

// entryName returns the canonical name of an entry of a mapping.
func (d *Decoder) entryName(k *Key, at Path, e yamltree.Entry) (string, bool) {
	if k.Kind != Section {
		name, err := k.memberName(e.Key)
		if err != nil {
			d.fail(e.Pos, at, err)
		}
		return name, err == nil
	}
	if c := k.child(e.Key); c != nil {
		return c.Name, true
	}
	near, err := k.unknown(e.Key, d.root)
	typed := problem.Shorten(e.Key)
	if at != nil {
		typed = at.String() + "." + typed
	}
	d.problems.Add(e.Pos, typed, "%v", err)
	d.failed = append(d.failed, at.with(near))
	return "", false
}

// decodeMember changes, adds or removes a member. It returns false if there is no room for it.
func (d *Decoder) decodeMember(k *Key, v reflect.Value, at Path, name string, e yamltree.Entry) bool {
	m, exists := k.member(v, name)
	switch {
	case e.Value.Kind == yamltree.Null && exists:
		k.removeMember(v, name)
	case e.Value.Kind == yamltree.Null:
		d.fail(e.Pos, at.with(name), fmt.Errorf("null removes an entry, but there is none of this name; %s", problem.Hint(name, k.memberNames(v))))
	case e.Value.Kind == yamltree.Scalar:
		d.fail(e.Pos, at.with(name), d.root.misplaced(name, k.Member.wantsMapping(e.Value)))
	case !exists && v.Len() >= MaxMembers:
		d.fail(e.Pos, at, errTooMany)
		return false
	default:
		d.decode(k.Member, m, at.with(name), e.Pos, e.Value)
		d.origins[at.with(name).String()] = e.Pos
		k.putMember(v, name, m)
	}
	return true
}

// read returns the checked value of a leaf.
func (k *Key) read(n *yamltree.Node) (any, error) {
	var value any
	switch {
	case n.Kind == yamltree.Scalar:
		var err error
		if value, err = k.parse(n.Text); err != nil {
			return nil, k.refuse(problem.Quote(n.Text), err.Error())
		}
	case k.Kind == List && n.Kind == yamltree.Null:
		value = k.def
	case k.Kind == List && n.Kind != yamltree.Mapping:
		var items []string
		for _, item := range n.Items {
			if item.Kind != yamltree.Scalar {
				return nil, k.refuse("an item", "is "+item.Kind.String())
			}
			items = append(items, item.Text)
		}
		value = k.choose(items)
	case n.Kind == yamltree.Empty:
		return nil, k.refuse("the value", "is missing")
	default:
		return nil, k.refuse("the value", "is "+n.Kind.String())
	}
	return value, k.check(value)
}

func (k *Key) wantsMapping(n *yamltree.Node) error {
	got := n.Kind.String()
	if n.Kind == yamltree.Scalar {
		got = problem.Quote(n.Text)
	}
	return fmt.Errorf("%s is not a mapping; write keys and values, as in %s", got, k.example())
}

// example shows the mapping that a key takes.
func (k *Key) example() string {
	if k.Member != nil {
		return "{" + k.placeholder() + ": " + k.Member.example() + "}"
	}
	return "{" + k.Keys[0].Name + ": ...}"
}
