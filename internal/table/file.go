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
	"github.com/apache/arrow/go/v15/arrow/ipc"
)

// Schema returns a schema whose metadata is in the order of its keys.
func Schema(fields []arrow.Field, metadata map[string]string) *arrow.Schema {
	keys := slices.Sorted(maps.Keys(metadata))
	values := make([]string, len(keys))
	for i, key := range keys {
		values[i] = metadata[key]
	}
	md := arrow.NewMetadata(keys, values)
	return arrow.NewSchema(fields, &md)
}

// Sink writes record batches to a file. All batches must have the same dictionaries.
type Sink struct {
	file *os.File
	out  *positionWriter
	ipc  *ipc.FileWriter
}

// NewSink creates the file at path.
func NewSink(path string, schema *arrow.Schema) (*Sink, error) {
	file, err := os.Create(path)
	if err != nil {
		return nil, err
	}
	s := &Sink{file: file, out: &positionWriter{buffer: bufio.NewWriterSize(file, 32<<10)}}
	if s.ipc, err = ipc.NewFileWriter(s.out, ipc.WithSchema(schema)); err != nil {
		return nil, errors.Join(err, file.Close())
	}
	return s, nil
}

// Write adds a batch.
func (s *Sink) Write(batch arrow.Record) error {
	err := s.ipc.Write(batch)
	return cmp.Or(s.out.err, err)
}

// Close ends the file.
func (s *Sink) Close() error {
	err := s.ipc.Close()
	return cmp.Or(s.out.buffer.Flush(), err, s.file.Close())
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

// Source reads the record batches of a file, one at a time.
type Source struct {
	file *os.File
	ipc  *ipc.FileReader
}

// Open opens the file at path.
func Open(path string) (*Source, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	s := &Source{file: file}
	err = s.guard(func() (err error) {
		s.ipc, err = ipc.NewFileReader(file)
		return err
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
	for i := range s.ipc.NumRecords() {
		var batch arrow.Record
		err := s.guard(func() (err error) {
			batch, err = s.ipc.Record(i)
			return err
		})
		if err != nil {
			return err
		}
		if err := visit(batch); err != nil {
			return err
		}
	}
	return nil
}

// Close closes the file.
func (s *Source) Close() error { return cmp.Or(s.ipc.Close(), s.file.Close()) }
