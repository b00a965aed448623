package table

import (
	"bytes"
	"encoding/json"
	"math"
	"reflect"
	"unsafe"
)

// Cell is a column's value in one row: a bool, int64, float64 or string, or nil for null.
type Cell struct {
	Name  string
	Value any
}

// Object is a row. It marshals to a JSON object in the order of its columns.
type Object []Cell

// JSON returns a row, or a pointer to one, as an Object. It panics if the type's tags are wrong.
func JSON(row any) Object {
	value := reflect.Indirect(reflect.ValueOf(row))
	fields, err := fieldsOf(value.Type())
	if err != nil {
		panic(err)
	}
	addressable := reflect.New(value.Type())
	addressable.Elem().Set(value)
	object := make(Object, len(fields))
	for i := range fields {
		object[i] = Cell{fields[i].Name, fields[i].value(addressable.UnsafePointer())}
	}
	return object
}

func (f *field) value(row unsafe.Pointer) any {
	switch f.kind {
	case boolKind:
		return *at[bool](f, row)
	case floatKind:
		if x := *at[float64](f, row); !math.IsNaN(x) {
			return x
		}
	case textKind, labelKind:
		if s := *at[string](f, row); s != "" || f.kind == textKind {
			return s
		}
	default:
		n, valid := f.integer(row)
		if valid && f.kind == enumKind {
			return f.Labels[n]
		} else if valid {
			return n
		}
	}
	return nil
}

// Get returns the value of the named column, or nil.
func (o Object) Get(name string) any {
	for _, c := range o {
		if c.Name == name {
			return c.Value
		}
	}
	return nil
}

// Number returns the value of a numeric Cell, and NaN for any other.
func Number(value any) float64 {
	switch v := value.(type) {
	case int64:
		return float64(v)
	case float64:
		return v
	}
	return math.NaN()
}

// MarshalJSON writes NaN and the infinities, which JSON lacks, as null.
func (o Object) MarshalJSON() ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	out.WriteByte('{')
	for i, c := range o {
		if i > 0 {
			out.WriteByte(',')
		}
		if x, ok := c.Value.(float64); ok && (math.IsNaN(x) || math.IsInf(x, 0)) {
			c.Value = nil
		}
		if err := encoder.Encode(c.Name); err != nil {
			return nil, err
		}
		out.WriteByte(':')
		if err := encoder.Encode(c.Value); err != nil {
			return nil, err
		}
	}
	out.WriteByte('}')
	var compact bytes.Buffer
	err := json.Compact(&compact, out.Bytes())
	return compact.Bytes(), err
}
