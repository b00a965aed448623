package table

import (
	"encoding/binary"
	"errors"
	"fmt"
	"os"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
	"github.com/apache/arrow/go/v15/arrow/memory"
	flatbuffers "github.com/google/flatbuffers/go"
)

// Arrow's reader trusts the lengths and offsets in a file. A damaged offset panics only when its
// value is used, and a damaged length asks for more memory than there is, from which no Go
// program recovers. The checks here run under Source.guard, so they may panic too.

// newReader opens a file whose footer has possible lengths.
func newReader(file *os.File) (*ipc.FileReader, error) {
	info, err := file.Stat()
	if err != nil {
		return nil, err
	}
	if err := checkFooter(file, info.Size()); err != nil {
		return nil, err
	}
	// A buffer is larger than its file only if another program has compressed the table.
	const mostInflated = 1 << 30
	return ipc.NewFileReader(file, ipc.WithAllocator(boundedAllocator{memory.DefaultAllocator, max(info.Size(), mostInflated)}))
}

// boundedAllocator refuses a buffer that the file cannot hold.
type boundedAllocator struct {
	memory.Allocator
	most int64
}

func (a boundedAllocator) Allocate(size int) []byte {
	a.check(size)
	return a.Allocator.Allocate(size)
}

func (a boundedAllocator) Reallocate(size int, b []byte) []byte {
	a.check(size)
	return a.Allocator.Reallocate(size, b)
}

func (a boundedAllocator) check(size int) {
	if int64(size) > a.most {
		panic(fmt.Sprintf("it claims a buffer of %d bytes", size))
	}
}

// The fields of the footer's tables, by their numbers in Arrow's File.fbs and Schema.fbs.
const (
	footerSchema   = 1
	schemaFields   = 1
	schemaMetadata = 2
	fieldChildren  = 5
	fieldMetadata  = 6
)

// checkFooter walks the lists for which Arrow's reader allocates without its allocator.
func checkFooter(file *os.File, size int64) error {
	tail := make([]byte, 4+len(ipc.Magic))
	end := size - int64(len(tail))
	if _, err := file.ReadAt(tail, end); err != nil || string(tail[4:]) != string(ipc.Magic) {
		return errors.New("it does not end as one")
	}
	length := int64(binary.LittleEndian.Uint32(tail))
	if length > end {
		return errors.New("its footer is longer than the file")
	}
	footer := make([]byte, length)
	if _, err := file.ReadAt(footer, end-length); err != nil {
		return err
	}
	root := footerTable{flatbuffers.Table{Bytes: footer, Pos: flatbuffers.GetUOffsetT(footer)}}
	schema := root.at(root.Pos + root.offset(footerSchema))
	schema.list(schemaMetadata)
	checkFields(schema.list(schemaFields))
	return nil
}

func checkFields(fields []footerTable) {
	for _, field := range fields {
		field.list(fieldMetadata)
		checkFields(field.list(fieldChildren))
	}
}

// footerTable is a FlatBuffers table in the footer.
type footerTable struct{ flatbuffers.Table }

// offset returns where a field is within the table, and 0 if it is absent.
func (t footerTable) offset(field int) flatbuffers.UOffsetT {
	return flatbuffers.UOffsetT(t.Offset(flatbuffers.VOffsetT(4 + 2*field)))
}

// at follows the reference at a position. References lead forward, so no walk goes round in circles.
func (t footerTable) at(position flatbuffers.UOffsetT) footerTable {
	target := t.Indirect(position)
	if target <= position {
		panic("its footer refers backwards")
	}
	return footerTable{flatbuffers.Table{Bytes: t.Bytes, Pos: target}}
}

// list returns the tables in a field. If their number is too large, it panics at the footer's end.
func (t footerTable) list(field int) []footerTable {
	offset := t.offset(field)
	if offset == 0 {
		return nil
	}
	var tables []footerTable
	for i := range t.VectorLen(offset) {
		tables = append(tables, t.at(t.Vector(offset)+flatbuffers.UOffsetT(i*flatbuffers.SizeUOffsetT)))
	}
	return tables
}

func checkBatch(batch arrow.Record) error {
	for i, column := range batch.Columns() {
		if int64(column.Len()) != batch.NumRows() {
			return fmt.Errorf("column %s has %d of %d rows", batch.ColumnName(i), column.Len(), batch.NumRows())
		}
		if err := checkColumn(column); err != nil {
			return fmt.Errorf("column %s: %w", batch.ColumnName(i), err)
		}
	}
	return nil
}

// checkColumn makes sure that every element can be read.
func checkColumn(column arrow.Array) error {
	n := column.Len()
	if n == 0 {
		return nil
	}
	if bitmap := column.NullBitmapBytes(); len(bitmap) > 0 && 8*len(bitmap) < n {
		return errors.New("its list of nulls is cut short")
	}
	switch c := column.(type) {
	case *array.Boolean, *array.Int32, *array.Int64, *array.Float64:
		bits := column.DataType().(arrow.FixedWidthDataType).BitWidth()
		if n > 8*column.Data().Buffers()[1].Len()/bits {
			return errors.New("its values are cut short")
		}
	case *array.String:
		return checkOffsets(c)
	case *array.Dictionary:
		return checkLabels(c)
	default: // a type that netsim does not write
		for i := range n {
			_ = column.ValueStr(i)
		}
	}
	return nil
}

func checkOffsets(column *array.String) error {
	size := 0
	if texts := column.Data().Buffers()[2]; texts != nil {
		size = texts.Len()
	}
	previous := int32(0)
	for _, offset := range column.ValueOffsets() {
		if offset < previous || int(offset) > size {
			return errors.New("its string offsets are out of order")
		}
		previous = offset
	}
	return nil
}

func checkLabels(column *array.Dictionary) error {
	if err := errors.Join(checkColumn(column.Indices()), checkColumn(column.Dictionary())); err != nil {
		return err
	}
	labels := column.Dictionary().Len()
	for i := range column.Len() {
		if code := column.GetValueIndex(i); (code < 0 || code >= labels) && column.IsValid(i) {
			return fmt.Errorf("it has no label number %d", code)
		}
	}
	return nil
}
