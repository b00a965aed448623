package keys

import (
	"reflect"
	"slices"
	"strings"

	"netsim/internal/input/yamltree"
)

// YAML writes the keys of the struct that source points to. Equal structs give equal bytes.
func (k *Key) YAML(source any) []byte { return k.block(nil, reflect.ValueOf(source).Elem(), "") }

func (k *Key) block(out []byte, v reflect.Value, indent string) []byte {
	for _, p := range k.written(v) {
		out = append(out, indent+k.label(p)+":"...)
		if p.key.isLeaf() || p.key.Member != nil && p.value.Len() == 0 {
			out = append(out, " "+p.key.flow(p.value)+"\n"...)
		} else {
			out = p.key.block(append(out, '\n'), p.value, indent+"  ")
		}
	}
	return out
}

// flow writes a value on one line.
func (k *Key) flow(v reflect.Value) string {
	if k.isLeaf() {
		return k.format(k.get(v))
	}
	var entries []string
	for _, p := range k.written(v) {
		entries = append(entries, k.label(p)+": "+p.key.flow(p.value))
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

// written is parts without those that are only written if they are set.
func (k *Key) written(v reflect.Value) []part {
	return slices.DeleteFunc(k.parts(v), func(p part) bool {
		return p.key.writtenIfSet && len(p.key.changed(p.value, nil)) == 0
	})
}

func (k *Key) label(p part) string {
	if k.Kind == Named {
		return yamltree.Quote(p.name)
	}
	return p.name
}
