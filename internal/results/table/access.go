package table

import (
	"reflect"
	"unsafe"
)

// at points to the field within a row. Offsets keep reflection out of the path of every row.
func at[V any](f *field, row unsafe.Pointer) *V { return (*V)(unsafe.Add(row, f.offset)) }

// integer returns an integer field's value, and whether it is other than null.
func (f *field) integer(row unsafe.Pointer) (v int64, valid bool) {
	switch f.goKind {
	case reflect.Int:
		v = int64(*at[int](f, row))
	case reflect.Int8:
		v = int64(*at[int8](f, row))
	case reflect.Int16:
		v = int64(*at[int16](f, row))
	case reflect.Int32:
		v = int64(*at[int32](f, row))
	case reflect.Uint:
		v = int64(*at[uint](f, row))
	case reflect.Uint8:
		v = int64(*at[uint8](f, row))
	case reflect.Uint16:
		v = int64(*at[uint16](f, row))
	case reflect.Uint32:
		v = int64(*at[uint32](f, row))
	default:
		v = *at[int64](f, row)
	}
	return v, !f.hasNull || v != f.null
}

func (f *field) setInteger(row unsafe.Pointer, v int64) {
	switch f.goKind {
	case reflect.Int, reflect.Uint:
		*at[int](f, row) = int(v)
	case reflect.Int8, reflect.Uint8:
		*at[int8](f, row) = int8(v)
	case reflect.Int16, reflect.Uint16:
		*at[int16](f, row) = int16(v)
	case reflect.Int32, reflect.Uint32:
		*at[int32](f, row) = int32(v)
	default:
		*at[int64](f, row) = v
	}
}
