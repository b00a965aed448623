package table

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"unsafe"
)

// Read returns a file's rows and metadata. The file may have more columns than T, and may lack
// those that are optional.
func Read[T any](path string) ([]T, map[string]string, error) {
	fields, err := fieldsOf(reflect.TypeFor[T]())
	if err != nil {
		return nil, nil, err
	}
	source, err := Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer source.Close()
	positions := make([]int, len(fields))
	for i, f := range fields {
		found := source.Schema().FieldIndices(f.Name)
		switch {
		case len(found) == 1:
			positions[i] = found[0]
		case len(found) == 0 && f.optional:
			positions[i] = -1
		default:
			return nil, nil, fmt.Errorf("%s has no column %s", path, f.Name)
		}
	}
	var rows []T
	err = source.Rows(func(row Object) error {
		rows = append(rows, *new(T))
		for i, f := range fields {
			var value any
			if positions[i] >= 0 {
				value = row[positions[i]].Value
			}
			if !f.set(unsafe.Pointer(&rows[len(rows)-1]), value) {
				return fmt.Errorf("%s: column %s holds %v, which does not fit its type, %s", path, f.Name, value, f.Type)
			}
		}
		return nil
	})
	if err != nil {
		return nil, nil, err
	}
	return rows, source.Metadata(), nil
}

// set stores the value of a Cell in a zeroed row, and reports whether it fits the field.
func (f *field) set(row unsafe.Pointer, value any) bool {
	switch f.kind {
	case boolKind:
		return store(at[bool](f, row), value)
	case textKind, labelKind:
		return value == nil || store(at[string](f, row), value)
	case floatKind:
		if n, ok := value.(int64); ok {
			value = float64(n)
		}
		*at[float64](f, row) = math.NaN()
		return value == nil || store(at[float64](f, row), value)
	}
	n, ok := f.null, f.hasNull || f.optional
	if label, isLabel := value.(string); isLabel {
		n = int64(slices.Index(f.Labels, label))
		ok = n >= 0
	} else if value != nil {
		n, ok = value.(int64)
	}
	f.setInteger(row, n)
	back, _ := f.integer(row)
	return ok && back == n
}

func store[V any](to *V, value any) (ok bool) {
	*to, ok = value.(V)
	return ok
}
