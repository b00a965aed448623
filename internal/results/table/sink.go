package table

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// BatchRows is the most rows that a writer holds in memory.
const BatchRows = 16384

// sink gathers rows into batches and writes them to a file.
type sink struct {
	path    string
	file    *os.File // nil once closed
	out     *positionWriter
	ipc     *ipc.FileWriter
	schema  *arrow.Schema
	buffers []buffer
	flushed bool
	err     error
}

func (s *sink) create(path string, fields []field, metadata map[string]string) (err error) {
	s.path, s.buffers = path, make([]buffer, len(fields))
	arrowFields := make([]arrow.Field, len(fields))
	for i, f := range fields {
		s.buffers[i].field = f
		s.buffers[i].reset()
		if f.Type == Label {
			s.fail(s.buffers[i].setLabels(f.Labels))
		}
		arrowFields[i] = arrow.Field{Name: f.Name, Type: f.kind.arrowType(), Nullable: true}
	}
	if s.err != nil {
		return s.err
	}
	keys := slices.Sorted(maps.Keys(metadata))
	values := make([]string, len(keys))
	for i, key := range keys {
		values[i] = metadata[key]
	}
	s.schema = arrow.NewSchema(arrowFields, new(arrow.NewMetadata(keys, values)))
	if s.file, err = os.Create(path); err != nil {
		return err
	}
	s.out = &positionWriter{buffer: bufio.NewWriterSize(s.file, 32<<10)}
	if s.ipc, err = ipc.NewFileWriter(s.out, ipc.WithSchema(s.schema)); err != nil {
		return errors.Join(err, s.file.Close())
	}
	return nil
}

func (s *sink) fail(err error) {
	if err != nil && s.err == nil {
		s.err = fmt.Errorf("%s: %w", s.path, err)
	}
}

func (s *sink) rows() int { return s.buffers[0].length }

func (s *sink) flushIfFull() {
	if s.err == nil && s.rows() == BatchRows {
		s.flush()
	}
}

func (s *sink) flush() {
	columns := make([]arrow.Array, len(s.buffers))
	for i := range s.buffers {
		columns[i] = s.buffers[i].array()
	}
	err := s.ipc.Write(array.NewRecord(s.schema, columns, int64(s.rows())))
	s.err, s.flushed = cmp.Or(s.out.err, err), true
	for i := range s.buffers {
		s.buffers[i].reset()
	}
}

// Err returns the first failure so far. After one, rows are ignored.
func (s *sink) Err() error { return s.err }

// Close ends the file and returns the first failure. It may be called again.
func (s *sink) Close() error {
	if s.file == nil {
		return s.err
	}
	// An empty table still gets a batch, which carries its dictionaries.
	if s.err == nil && (s.rows() > 0 || !s.flushed) {
		s.flush()
	}
	err := s.ipc.Close()
	s.err = cmp.Or(s.err, s.out.buffer.Flush(), err, s.file.Close())
	s.file = nil
	return s.err
}

// positionWriter buffers the IPC writer's many small writes. That writer seeks only to learn
// its position.
type positionWriter struct {
	buffer   *bufio.Writer
	position int64
	err      error // as the system gave it, before Arrow rewords it
}

func (w *positionWriter) Write(p []byte) (int, error) {
	n, err := w.buffer.Write(p)
	w.position += int64(n)
	w.err = err
	return n, err
}

func (w *positionWriter) Seek(offset int64, whence int) (int64, error) {
	if offset != 0 || whence != io.SeekCurrent {
		return 0, errors.ErrUnsupported
	}
	return w.position, nil
}
