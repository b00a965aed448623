// Package keys reads, checks, writes and documents a struct by the tags of its fields.
//
//	key       the name in files; a field without one is left alone
//	default   the value, as it would be typed
//	min, max  the range, likewise
//	enum      the allowed values, between commas
//	registry  the name of a list of allowed values, given to Declare
//	words     what may stand in for the value; the field is then a struct of Word and Value
//	unit      may follow a number; "bytes" makes it a size, and "probability" and "share" allow 1%
//	doc       a description
//	written   "if-set" leaves the key out of YAML while it has its default. A sweep knows its runs by
//	          their YAML, so a key that comes after a release needs this for older folders to resume
package keys

import (
	"fmt"
	"reflect"
	"strings"
	"time"
)

// Kind is the type of a key's value.
type Kind int

// The kinds of key, with the types of their fields.
const (
	Section  Kind = iota // a struct
	Named                // a slice of structs with a Name field, written as a mapping and kept in order
	Numbered             // a map from int to struct
	List                 // []string, a set of choices
	Text                 // string
	Bool                 // bool
	Int                  // int or int64
	Float                // float64
	Bytes                // int64
	Duration             // time.Duration, in whole milliseconds
)

// Choice is one allowed value.
type Choice struct {
	Name string `json:"name"`
	Doc  string `json:"doc"`
}

// Key is the declaration of one key.
type Key struct {
	Name, Doc, Unit string
	Kind            Kind
	Words           []string
	Choices         []Choice
	Keys            []*Key  // of a Section
	Member          *Key    // the Section that each member of a Named or Numbered key is
	Guests          []Guest // of the root: what to say of keys that people write here, and that are declared elsewhere

	// Values are string, bool, int64, float64, time.Duration, []string or Word; nil if absent.
	def, min, max any
	field         int
	writtenIfSet  bool
}

// Word is a value such as auto, which stands in for one of the key's kind.
type Word string

// Declare reads the tags of a struct type. It panics if they are wrong.
func Declare(t reflect.Type, registries map[string][]Choice) *Key {
	k := &Key{Kind: Section}
	for i := range t.NumField() {
		if f := t.Field(i); f.Tag.Get("key") != "" {
			child := declareField(f, registries)
			child.Name, child.Doc, child.field = f.Tag.Get("key"), f.Tag.Get("doc"), i
			child.writtenIfSet = f.Tag.Get("written") == "if-set"
			k.Keys = append(k.Keys, child)
		}
	}
	return k
}

func declareField(f reflect.StructField, registries map[string][]Choice) *Key {
	t := f.Type
	k := &Key{Unit: f.Tag.Get("unit"), Words: commaList(f.Tag.Get("words")), Choices: registries[f.Tag.Get("registry")]}
	if k.Words != nil {
		t = t.Field(valueField).Type
	}
	switch kind := t.Kind(); {
	case kind == reflect.Struct:
		return Declare(t, registries)
	case kind == reflect.Map:
		return &Key{Kind: Numbered, Member: Declare(t.Elem(), registries)}
	case kind == reflect.Slice && t.Elem().Kind() == reflect.Struct:
		return &Key{Kind: Named, Member: Declare(t.Elem(), registries)}
	}
	k.Kind = kindOf(t, k.Unit)
	for _, name := range commaList(f.Tag.Get("enum")) {
		k.Choices = append(k.Choices, Choice{Name: name})
	}
	tag := func(name string) any {
		text, ok := f.Tag.Lookup(name)
		if !ok {
			return nil
		}
		v, err := k.parse(text)
		if err != nil {
			panic(fmt.Sprintf("keys: the %s of field %s %v", name, f.Name, err))
		}
		return v
	}
	k.def, k.min, k.max = tag("default"), tag("min"), tag("max")
	return k
}

func kindOf(t reflect.Type, unit string) Kind {
	switch t {
	case reflect.TypeFor[time.Duration]():
		return Duration
	case reflect.TypeFor[[]string]():
		return List
	case reflect.TypeFor[string]():
		return Text
	case reflect.TypeFor[bool]():
		return Bool
	case reflect.TypeFor[float64]():
		return Float
	case reflect.TypeFor[int](), reflect.TypeFor[int64]():
		if unit == "bytes" {
			return Bytes
		}
		return Int
	}
	panic(fmt.Sprintf("keys: a key cannot have type %v", t))
}

func commaList(text string) []string {
	var items []string
	for item := range strings.SplitSeq(text, ",") {
		if item = strings.TrimSpace(item); item != "" {
			items = append(items, item)
		}
	}
	return items
}

func (k *Key) isLeaf() bool { return k.Kind >= List }

// Lookup returns the key at a dotted path, in which any name stands for a member, or nil.
func (k *Key) Lookup(dotted string) *Key {
	for name := range strings.SplitSeq(dotted, ".") {
		if k.Member != nil {
			k = k.Member
		} else if k = k.child(name); k == nil {
			break
		}
	}
	return k
}

// child returns a Section's key as it was typed, or nil.
func (k *Key) child(typed string) *Key {
	for _, c := range k.Keys {
		if same(c.Name, typed) {
			return c
		}
	}
	return nil
}

// same compares a declared name with a typed one, overlooking letter case and the kind of dash.
func same(name, typed string) bool {
	plain := func(r rune) rune {
		if r == '-' || r == ' ' {
			return '_'
		}
		return r
	}
	typed = strings.TrimSpace(typed)
	return len(name) == len(typed) && strings.EqualFold(strings.Map(plain, name), strings.Map(plain, typed))
}

func (k *Key) childNames() []string {
	names := make([]string, len(k.Keys))
	for i, c := range k.Keys {
		names[i] = c.Name
	}
	return names
}

func (k *Key) choiceNames() []string {
	names := make([]string, len(k.Choices))
	for i, c := range k.Choices {
		names[i] = c.Name
	}
	return names
}
