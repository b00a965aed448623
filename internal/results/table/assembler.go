package table

import (
	"fmt"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
)

// Assembler joins files into one.
type Assembler struct{ sink }

// Assemble starts the file at path. Each label column must list all its labels.
func Assemble(path string, columns []Column, metadata map[string]string) (*Assembler, error) {
	a := new(Assembler)
	if err := a.create(path, plainFields(columns), metadata); err != nil {
		return nil, err
	}
	return a, nil
}

// plainFields describes columns that belong to no row type.
func plainFields(columns []Column) []field {
	fields := make([]field, len(columns))
	for i, c := range columns {
		fields[i] = field{Column: c, kind: kind(slices.Index(kindNames[:], c.Type))}
	}
	return fields
}

// Copy adds all rows of a file. The first columns take the lead's values on every row. The
// others are matched by name, and are null where the file lacks them.
func (a *Assembler) Copy(lead Object, source *Source) error {
	positions := make(map[string]int, len(a.buffers))
	for i := range source.Schema().NumFields() {
		positions[source.Schema().Field(i).Name] = i
	}
	return source.Each(func(batch arrow.Record) error {
		for from, end := 0, int(batch.NumRows()); from < end && a.err == nil; {
			to := min(end, from+BatchRows-a.rows())
			for i := range a.buffers {
				b := &a.buffers[i]
				if i < len(lead) {
					a.fail(b.putValue(lead[i].Value, to-from))
				} else if position, found := positions[b.Name]; found {
					a.fail(b.putRange(batch.Column(position), from, to))
				} else {
					a.fail(b.putValue(nil, to-from))
				}
			}
			a.flushIfFull()
			from = to
		}
		return a.err
	})
}

// putValue appends the value of a Cell n times.
func (b *buffer) putValue(value any, n int) (err error) {
	for ; n > 0 && err == nil; n-- {
		if value == nil {
			b.put(0, false)
		} else if v, ok := value.(int64); ok && (b.kind == int64Kind || b.kind == int32Kind) {
			b.put(v, true)
		} else if v, ok := value.(float64); ok && b.kind == floatKind {
			b.putFloat(v)
		} else if v, ok := value.(bool); ok && b.kind == boolKind {
			b.putBool(v)
		} else if v, ok := value.(string); ok && (b.kind == textKind || b.kind == labelKind) {
			err = b.putText(v)
		} else {
			err = fmt.Errorf("column %s, of type %s, cannot hold %v", b.Name, b.Type, value)
		}
	}
	return err
}

// putRange appends part of a column, without boxing its elements.
func (b *buffer) putRange(column arrow.Array, from, to int) (err error) {
	if column.DataType().ID() != b.kind.arrowType().ID() {
		return fmt.Errorf("column %s is %s in one file and %v in another", b.Name, b.Type, column.DataType())
	}
	for i := from; i < to && err == nil; i++ {
		if column.IsNull(i) {
			b.put(0, false)
			continue
		}
		switch c := column.(type) {
		case *array.Boolean:
			b.putBool(c.Value(i))
		case *array.Int32:
			b.put(int64(c.Value(i)), true)
		case *array.Int64:
			b.put(c.Value(i), true)
		case *array.Float64:
			b.putFloat(c.Value(i))
		case *array.Dictionary:
			err = b.putText(c.Dictionary().ValueStr(c.GetValueIndex(i)))
		default:
			err = b.putText(c.ValueStr(i))
		}
	}
	return err
}
