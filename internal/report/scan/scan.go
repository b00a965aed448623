// Package scan streams chosen columns of a result table, in constant memory.
package scan

import (
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"

	"netsim/internal/results/table"
)

// Into says where each column's value goes: a *bool, *int64, *float64 or *string.
// A null is false, -1, NaN or "".
type Into map[string]any

// Rows fills the variables from each row in turn, and calls visit.
func Rows(path string, into Into, visit func()) error {
	names := slices.Sorted(maps.Keys(into))
	return table.With(path, func(source *table.Source) error {
		return source.Each(func(batch arrow.Record) error {
			readers := make([]func(int), len(names))
			for i, name := range names {
				found := batch.Schema().FieldIndices(name)
				if len(found) != 1 {
					return fmt.Errorf("%s has no column %s", path, name)
				}
				if readers[i] = reader(batch.Column(found[0]), into[name]); readers[i] == nil {
					return fmt.Errorf("%s: column %s has the wrong type", path, name)
				}
			}
			for row := range int(batch.NumRows()) {
				for _, read := range readers {
					read(row)
				}
				visit()
			}
			return nil
		})
	})
}

// reader returns nil if the column does not fit the variable.
func reader(column arrow.Array, variable any) func(int) {
	switch c := column.(type) {
	case *array.Boolean:
		return bind(c, variable, false, c.Value)
	case *array.Int32:
		return bind(c, variable, -1, func(i int) int64 { return int64(c.Value(i)) })
	case *array.Int64:
		return bind(c, variable, -1, c.Value)
	case *array.Float64:
		return bind(c, variable, math.NaN(), c.Value)
	case *array.Dictionary:
		labels := make([]string, c.Dictionary().Len())
		for i := range labels {
			labels[i] = strings.Clone(c.Dictionary().ValueStr(i)) // a copy outlives the batch
		}
		return bind(c, variable, "", func(i int) string { return labels[c.GetValueIndex(i)] })
	}
	return nil
}

func bind[T any](column arrow.Array, variable any, null T, value func(int) T) func(int) {
	to, ok := variable.(*T)
	switch {
	case !ok:
		return nil
	case column.NullN() == 0:
		return func(i int) { *to = value(i) }
	}
	return func(i int) {
		if *to = null; column.IsValid(i) {
			*to = value(i)
		}
	}
}
