package table

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// Source reads the record batches of a file, one at a time.
type Source struct {
	file    *os.File
	ipc     *ipc.FileReader
	batches int
}

// Open opens the file at path.
func Open(path string) (*Source, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	s := &Source{file: file}
	err = s.guard(func() (err error) {
		s.ipc, err = newReader(file)
		if err != nil {
			return err
		}
		s.batches = s.ipc.NumRecords()
		return nil
	})
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return s, nil
}

// guard names the file in a failure of Arrow's reader, which panics on some damaged files.
func (s *Source) guard(read func() error) (err error) {
	defer func() {
		if r := recover(); r != nil {
			err = fmt.Errorf("%v", r)
		}
		if err != nil {
			err = fmt.Errorf("%s is damaged or is not an Arrow file (%w)", s.file.Name(), err)
		}
	}()
	return read()
}

// Schema returns the file's schema.
func (s *Source) Schema() *arrow.Schema { return s.ipc.Schema() }

// Metadata returns the file's metadata.
func (s *Source) Metadata() map[string]string { return s.Schema().Metadata().ToMap() }

// Each calls visit for every batch, which is valid only during the call.
func (s *Source) Each(visit func(arrow.Record) error) error {
	for i := range s.batches {
		batch, err := s.batch(i)
		if err != nil {
			return err
		}
		if err := visit(batch); err != nil {
			return err
		}
	}
	return nil
}

// batch returns a batch that can be read without a panic.
func (s *Source) batch(i int) (batch arrow.Record, err error) {
	err = s.guard(func() error {
		batch, err = s.ipc.Record(i)
		if err != nil {
			return err
		}
		return checkBatch(batch)
	})
	return batch, err
}

// Close closes the file.
func (s *Source) Close() error { return cmp.Or(s.ipc.Close(), s.file.Close()) }

// Columns lists the file's columns, with the labels of its first batch, which hold for all.
func (s *Source) Columns() ([]Column, error) {
	columns := make([]Column, s.Schema().NumFields())
	for i := range columns {
		f := s.Schema().Field(i)
		k := slices.IndexFunc([]kind{boolKind, int32Kind, int64Kind, floatKind, textKind, labelKind},
			func(k kind) bool { return k.arrowType().ID() == f.Type.ID() })
		if k < 0 {
			return nil, fmt.Errorf("%s: netsim writes no column of type %v, as %s is", s.file.Name(), f.Type, f.Name)
		}
		columns[i] = Column{Name: f.Name, Type: kindNames[k]}
	}
	if s.batches == 0 || s.ipc.NumDictionaries() == 0 {
		return columns, nil
	}
	batch, err := s.batch(0)
	if err != nil {
		return nil, err
	}
	for i, column := range batch.Columns() {
		if labelled, ok := column.(*array.Dictionary); ok {
			for code := range labelled.Dictionary().Len() {
				columns[i].Labels = append(columns[i].Labels, labelled.Dictionary().ValueStr(code))
			}
		}
	}
	return columns, nil
}

// Rows calls visit for every row, which is valid only during the call.
func (s *Source) Rows(visit func(Object) error) error {
	row := make(Object, s.Schema().NumFields())
	for i := range row {
		row[i].Name = s.Schema().Field(i).Name
	}
	return s.Each(func(batch arrow.Record) error {
		for r := range int(batch.NumRows()) {
			for i := range row {
				row[i].Value = element(batch.Column(i), r)
			}
			if err := visit(row); err != nil {
				return err
			}
		}
		return nil
	})
}

// element returns element i of a column as the value of a Cell.
func element(column arrow.Array, i int) any {
	if column.IsNull(i) {
		return nil
	}
	switch c := column.(type) {
	case *array.Boolean:
		return c.Value(i)
	case *array.Int32:
		return int64(c.Value(i))
	case *array.Int64:
		return c.Value(i)
	case *array.Float64:
		return c.Value(i)
	case *array.Dictionary:
		return element(c.Dictionary(), c.GetValueIndex(i))
	}
	return column.ValueStr(i)
}

// EachRow is Rows for the file at path.
func EachRow(path string, visit func(Object) error) error {
	return With(path, func(s *Source) error { return s.Rows(visit) })
}

// With has the file at path open while use runs.
func With(path string, use func(*Source) error) error {
	s, err := Open(path)
	if err != nil {
		return err
	}
	defer s.Close()
	return use(s)
}
