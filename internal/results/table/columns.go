// Package table writes and reads Arrow IPC files whose rows are Go structs.
//
// Each column is declared once, by the tags of a field:
//
//	col:"name"    the column's name; "-" leaves an exported field out
//	doc:"text"    its description
//	label:"true"  a string is a dictionary column (see Options.Labels); "" is null unless listed
//	null:"-1"     this value of an integer is null
//	optional:"true"  files of an earlier release lack the column; Read then gives NaN, "" or 0
//
// A field may be a bool, an integer, a float64 (NaN is null) or a string. An integer type with
// a method Labels() []string is a dictionary column that the value indexes. A struct is
// flattened: its prefix tag goes before its columns' names, its about tag before their docs.
package table

import (
	"fmt"
	"reflect"
	"strconv"

	"github.com/apache/arrow/go/v15/arrow"
)

// Column describes one column of a table.
type Column struct {
	Name   string
	Type   string
	Doc    string
	Labels []string // the values of a label column, where its type fixes them
}

// Columns lists the columns of a row type. It panics if the type's tags are wrong.
func Columns[T any]() []Column {
	fields, err := fieldsOf(reflect.TypeFor[T]())
	if err != nil {
		panic(err)
	}
	columns := make([]Column, len(fields))
	for i, f := range fields {
		columns[i] = f.Column
	}
	return columns
}

type kind uint8

const (
	boolKind kind = iota
	int32Kind
	int64Kind
	floatKind
	textKind
	labelKind // a string, looked up in its dictionary
	enumKind  // an index into its type's labels
)

// The types of column.
const (
	Bool    = "bool"
	Int32   = "int32"
	Int64   = "int64"
	Float64 = "float64"
	Text    = "text"
	Label   = "label"
)

var kindNames = [...]string{Bool, Int32, Int64, Float64, Text, Label, Label}

func (k kind) arrowType() arrow.DataType {
	switch k {
	case boolKind:
		return arrow.FixedWidthTypes.Boolean
	case int32Kind:
		return arrow.PrimitiveTypes.Int32
	case int64Kind:
		return arrow.PrimitiveTypes.Int64
	case floatKind:
		return arrow.PrimitiveTypes.Float64
	case textKind:
		return arrow.BinaryTypes.String
	}
	return &arrow.DictionaryType{IndexType: arrow.PrimitiveTypes.Int32, ValueType: arrow.BinaryTypes.String}
}

// field is a column and where its value lies in a row.
type field struct {
	Column
	kind     kind
	goKind   reflect.Kind
	offset   uintptr
	optional bool
	hasNull  bool
	null     int64
}

func fieldsOf(t reflect.Type) ([]field, error) {
	if t.Kind() != reflect.Struct {
		return nil, fmt.Errorf("table: a row must be a struct, not %v", t)
	}
	fields, err := flatten(t)
	if err != nil {
		return nil, fmt.Errorf("table: %v: %w", t, err)
	}
	if len(fields) == 0 {
		return nil, fmt.Errorf("table: %v has no columns", t)
	}
	seen := map[string]bool{}
	for _, f := range fields {
		if seen[f.Name] {
			return nil, fmt.Errorf("table: %v has two columns named %s", t, f.Name)
		}
		seen[f.Name] = true
	}
	return fields, nil
}

func flatten(t reflect.Type) ([]field, error) {
	var fields []field
	for sf := range t.Fields() {
		name := sf.Tag.Get("col")
		if name == "-" || name == "" && !sf.IsExported() && !sf.Anonymous {
			continue
		}
		if sf.Type.Kind() != reflect.Struct {
			f, err := newField(sf)
			if err != nil {
				return nil, fmt.Errorf("field %s: %w", sf.Name, err)
			}
			fields = append(fields, f)
			continue
		}
		inner, err := flatten(sf.Type)
		if err != nil {
			return nil, err
		}
		for _, f := range inner {
			f.Name = sf.Tag.Get("prefix") + f.Name
			f.offset += sf.Offset
			if about := sf.Tag.Get("about"); about != "" {
				f.Doc = about + ": " + f.Doc
			}
			fields = append(fields, f)
		}
	}
	return fields, nil
}

func newField(sf reflect.StructField) (field, error) {
	f := field{Column: Column{Name: sf.Tag.Get("col"), Doc: sf.Tag.Get("doc")}, goKind: sf.Type.Kind(), offset: sf.Offset}
	f.optional = sf.Tag.Get("optional") == "true"
	if f.Name == "" {
		return f, fmt.Errorf("no col tag")
	}
	// Narrow and unsigned integers are widened, since arithmetic on them wraps silently in pandas.
	switch f.goKind {
	case reflect.Bool:
		f.kind = boolKind
	case reflect.Int8, reflect.Int16, reflect.Int32, reflect.Uint8, reflect.Uint16:
		f.kind = int32Kind
	case reflect.Int, reflect.Int64, reflect.Uint, reflect.Uint32, reflect.Uint64:
		f.kind = int64Kind
	case reflect.Float64:
		f.kind = floatKind
	case reflect.String:
		f.kind = textKind
		if sf.Tag.Get("label") == "true" {
			f.kind = labelKind
		}
	default:
		return f, fmt.Errorf("type %v cannot be a column", sf.Type)
	}
	integer := f.kind == int32Kind || f.kind == int64Kind
	if enum, ok := reflect.New(sf.Type).Interface().(interface{ Labels() []string }); ok && integer {
		f.kind, f.Labels = enumKind, enum.Labels()
	}
	if text, ok := sf.Tag.Lookup("null"); ok {
		null, err := strconv.ParseInt(text, 10, 64)
		if err != nil || !integer {
			return f, fmt.Errorf("null:%q needs an integer, on an integer field", text)
		}
		f.hasNull, f.null = true, null
	}
	f.Type = kindNames[f.kind]
	return f, nil
}
