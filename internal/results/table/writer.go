package table

import (
	"reflect"
	"unsafe"
)

// Options are what a file needs beside its row type.
type Options struct {
	Metadata map[string]string
	Labels   map[string][]string // the whole dictionary of each label:"true" column, by column name
	Lead     []Column            // columns before the row type's own, whose values AppendAfter takes
}

// Writer streams rows of type T to a file. The same rows give the same bytes.
type Writer[T any] struct {
	sink
	pending []T // less than a chunk
}

// Create starts the file at path.
func Create[T any](path string, o Options) (*Writer[T], error) {
	fields, err := fieldsOf(reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	for i, f := range fields {
		if f.kind == labelKind {
			fields[i].Labels = o.Labels[f.Name]
		}
	}
	w := new(Writer[T])
	if err := w.create(path, append(plainFields(o.Lead), fields...), o.Metadata); err != nil {
		return nil, err
	}
	return w, nil
}

// Append adds a row. Close reports a failure, and Err may before.
func (w *Writer[T]) Append(row *T) {
	if w.rows()%chunkRows != 0 {
		w.add(nil, row)
		return
	}
	if w.pending = append(w.pending, *row); len(w.pending) < chunkRows {
		return
	}
	for i := 0; i < len(w.buffers) && w.err == nil; i++ {
		w.fail(w.buffers[i].addChunk(unsafe.Pointer(&w.pending[0]), unsafe.Sizeof(*row)))
	}
	w.pending = w.pending[:0]
	w.flushIfFull()
}

// Close ends the file and returns the first failure. It may be called again.
func (w *Writer[T]) Close() error {
	w.addPending()
	return w.sink.Close()
}

func (w *Writer[T]) addPending() {
	for i := range w.pending {
		w.add(nil, &w.pending[i])
	}
	w.pending = w.pending[:0]
}

// AppendAfter adds a row to a table that has lead columns.
func (w *Writer[T]) AppendAfter(lead Object, row *T) {
	w.addPending()
	w.add(lead, row)
}

func (w *Writer[T]) add(lead Object, row *T) {
	for i, cell := range lead {
		w.fail(w.buffers[i].putValue(cell.Value, 1))
	}
	for i := len(lead); i < len(w.buffers) && w.err == nil; i++ {
		if err := w.buffers[i].add(unsafe.Pointer(row)); err != nil {
			w.fail(err)
		}
	}
	w.flushIfFull()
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
