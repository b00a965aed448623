package table

import (
	"encoding/binary"
	"fmt"
	"reflect"
	"unsafe"
)

// chunkRows are taken column by column, which is several times as fast as row by row. They fill
// one word of validity bits, and divide BatchRows.
const chunkRows = 64

type chunk [chunkRows]int64

func gather[V int32 | int64 | uint8](f *field, rows unsafe.Pointer, stride uintptr, to *chunk) {
	for i := range to {
		to[i] = int64(*at[V](f, unsafe.Add(rows, uintptr(i)*stride)))
	}
}

// addChunk appends the values of chunkRows rows, to a buffer that holds whole chunks.
func (b *buffer) addChunk(rows unsafe.Pointer, stride uintptr) error {
	var values chunk
	switch b.goKind {
	case reflect.Bool, reflect.Uint8:
		gather[uint8](&b.field, rows, stride, &values)
	case reflect.Int32:
		gather[int32](&b.field, rows, stride, &values)
	case reflect.Int64:
		gather[int64](&b.field, rows, stride, &values)
	default: // not in the large tables
		for i := range uintptr(chunkRows) {
			if err := b.add(unsafe.Add(rows, i*stride)); err != nil {
				return err
			}
		}
		return nil
	}
	valid := ^uint64(0)
	for i := 0; b.hasNull && i < chunkRows; i++ {
		if values[i] == b.null {
			values[i], valid, b.nulls = 0, valid&^(1<<i), b.nulls+1
		}
	}
	for i := 0; b.kind == enumKind && i < chunkRows; i++ {
		if uint64(values[i]) >= uint64(len(b.Labels)) && valid>>i&1 == 1 {
			return fmt.Errorf("column %s has no label for %d", b.Name, values[i])
		}
	}
	b.values = values.appendTo(b.values, b.kind)
	b.validity, b.length = binary.LittleEndian.AppendUint64(b.validity, valid), b.length+chunkRows
	return nil
}

func (c *chunk) appendTo(bytes []byte, k kind) []byte {
	switch k {
	case boolKind:
		var bits uint64
		for i, v := range c {
			bits |= uint64(v) << i
		}
		return binary.LittleEndian.AppendUint64(bytes, bits)
	case int64Kind:
		var packed [8 * chunkRows]byte
		for i, v := range c {
			binary.LittleEndian.PutUint64(packed[8*i:], uint64(v))
		}
		return append(bytes, packed[:]...)
	}
	var packed [4 * chunkRows]byte
	for i, v := range c {
		binary.LittleEndian.PutUint32(packed[4*i:], uint32(v))
	}
	return append(bytes, packed[:]...)
}
