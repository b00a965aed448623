package keys

import (
	"reflect"
	"slices"
	"strconv"
	"time"
)

// The fields of a value that words can stand in for.
const (
	wordField = iota
	valueField
)

// get reads a leaf from its field.
func (k *Key) get(v reflect.Value) any {
	if k.Words != nil {
		if word := v.Field(wordField).String(); word != "" {
			return Word(word)
		}
		v = v.Field(valueField)
	}
	switch k.Kind {
	case Duration:
		return time.Duration(v.Int())
	case Int, Bytes:
		return v.Int()
	}
	return v.Interface()
}

// set writes a leaf to its field.
func (k *Key) set(v reflect.Value, value any) {
	v.SetZero()
	if word, ok := value.(Word); ok {
		v.Field(wordField).SetString(string(word))
		return
	}
	if k.Words != nil {
		v = v.Field(valueField)
	}
	if items, ok := value.([]string); ok {
		value = slices.Clone(items) // a default is shared
	}
	if value != nil {
		v.Set(reflect.ValueOf(value).Convert(v.Type()))
	}
}

// reset gives a field its default. Named and Numbered keys have no members by default.
func (k *Key) reset(v reflect.Value) {
	if k.Kind != Section {
		k.set(v, k.def)
		return
	}
	for _, c := range k.Keys {
		c.reset(v.Field(c.field))
	}
}

// memberNames lists the members of a Named key in order, and of a Numbered key by number.
func (k *Key) memberNames(v reflect.Value) []string {
	var names []string
	if k.Kind == Named {
		field, _ := v.Type().Elem().FieldByName("Name") // looked up once, since that is slow
		for i := range v.Len() {
			names = append(names, v.Index(i).FieldByIndex(field.Index).String())
		}
		return names
	}
	var numbers []int
	for _, number := range v.MapKeys() {
		numbers = append(numbers, int(number.Int()))
	}
	slices.Sort(numbers)
	for _, number := range numbers {
		names = append(names, strconv.Itoa(number))
	}
	return names
}

func nameOf(member reflect.Value) reflect.Value { return member.FieldByName("Name") }

func numberOf(name string) reflect.Value {
	number, _ := strconv.Atoi(name)
	return reflect.ValueOf(number)
}

// member returns a copy of a member and true, or else a new one with its defaults.
func (k *Key) member(v reflect.Value, name string) (reflect.Value, bool) {
	m := reflect.New(v.Type().Elem()).Elem()
	switch i := slices.Index(k.memberNames(v), name); {
	case i >= 0 && k.Kind == Named:
		m.Set(v.Index(i))
	case i >= 0:
		m.Set(v.MapIndex(numberOf(name)))
	default:
		k.Member.reset(m)
		if k.Kind == Named {
			nameOf(m).SetString(name)
		}
		return m, false
	}
	return m, true
}

// putMember adds a member, or replaces it in its place.
func (k *Key) putMember(v reflect.Value, name string, m reflect.Value) {
	if k.Kind == Numbered {
		if v.IsNil() {
			v.Set(reflect.MakeMap(v.Type()))
		}
		v.SetMapIndex(numberOf(name), m)
	} else if i := slices.Index(k.memberNames(v), name); i >= 0 {
		v.Index(i).Set(m)
	} else {
		v.Set(reflect.Append(v, m))
	}
}

// removeMember removes a member that exists.
func (k *Key) removeMember(v reflect.Value, name string) {
	if k.Kind == Numbered {
		v.SetMapIndex(numberOf(name), reflect.Value{})
	} else {
		i := slices.Index(k.memberNames(v), name)
		v.Set(reflect.AppendSlice(v.Slice(0, i), v.Slice(i+1, v.Len())))
	}
	if v.Len() == 0 {
		v.SetZero()
	}
}

// part is a key or member directly below another.
type part struct {
	name  string
	key   *Key
	value reflect.Value
}

// parts lists what a key that is not a leaf holds, in the order in which it is written.
func (k *Key) parts(v reflect.Value) []part {
	var parts []part
	if k.Kind == Section {
		for _, c := range k.Keys {
			parts = append(parts, part{c.Name, c, v.Field(c.field)})
		}
		return parts
	}
	for i, name := range k.memberNames(v) {
		if k.Kind == Named {
			parts = append(parts, part{name, k.Member, v.Index(i)})
		} else {
			parts = append(parts, part{name, k.Member, v.MapIndex(numberOf(name))})
		}
	}
	return parts
}
