package table

import (
	"cmp"
	"fmt"
	"reflect"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
)

// BatchRows is the most rows that a writer holds in memory.
const BatchRows = 16384

// Options are what a file needs beside its row type.
type Options struct {
	Metadata map[string]string
	Labels   map[string][]string // the whole dictionary of each label:"true" column, by column name
}

// Writer streams rows of type T to a file. The same rows give the same bytes.
type Writer[T any] struct {
	path    string
	sink    *Sink // nil once closed
	schema  *arrow.Schema
	buffers []buffer
	rows    int
	flushed bool
	err     error
}

// Create starts the file at path.
func Create[T any](path string, o Options) (*Writer[T], error) {
	fields, err := fieldsOf(reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	w := &Writer[T]{path: path, buffers: make([]buffer, len(fields))}
	arrowFields := make([]arrow.Field, len(fields))
	for i, f := range fields {
		b := &w.buffers[i]
		b.field = f
		b.reset()
		switch f.kind {
		case enumKind:
			err = b.setLabels(f.Labels)
		case labelKind:
			err = b.setLabels(o.Labels[f.Name])
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		arrowFields[i] = arrow.Field{Name: f.Name, Type: f.kind.arrowType(), Nullable: true}
	}
	w.schema = Schema(arrowFields, o.Metadata)
	if w.sink, err = NewSink(path, w.schema); err != nil {
		return nil, err
	}
	return w, nil
}

// Append adds a row. After a failure it does nothing; Err and Close report the failure.
func (w *Writer[T]) Append(row *T) {
	if w.err != nil {
		return
	}
	for i := range w.buffers {
		if err := w.buffers[i].add(unsafe.Pointer(row), w.rows); err != nil {
			w.err = fmt.Errorf("%s: %w", w.path, err)
			return
		}
	}
	if w.rows++; w.rows == BatchRows {
		w.flush()
	}
}

func (w *Writer[T]) flush() {
	columns := make([]arrow.Array, len(w.buffers))
	for i := range w.buffers {
		columns[i] = w.buffers[i].array(w.rows)
	}
	w.err = w.sink.Write(array.NewRecord(w.schema, columns, int64(w.rows)))
	for i := range w.buffers {
		w.buffers[i].reset()
	}
	w.rows, w.flushed = 0, true
}

// Err returns the first failure so far.
func (w *Writer[T]) Err() error { return w.err }

// Close ends the file and returns the first failure. It may be called again.
func (w *Writer[T]) Close() error {
	if w.sink == nil {
		return w.err
	}
	// An empty table still gets a batch, which carries its dictionaries.
	if w.err == nil && (w.rows > 0 || !w.flushed) {
		w.flush()
	}
	w.err = cmp.Or(w.err, w.sink.Close())
	w.sink = nil
	return w.err
}

// Write writes a whole table.
func Write[T any](path string, o Options, rows []T) error {
	w, err := Create[T](path, o)
	if err != nil {
		return err
	}
	for i := range rows {
		w.Append(&rows[i])
	}
	return w.Close()
}
