package table

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/parquet"
	"github.com/apache/arrow/go/v15/parquet/compress"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

// Exporter returns the function that writes a table as csv or parquet, and nil for any other format.
func Exporter(format string) func(*Source, io.Writer) error {
	switch format {
	case "csv":
		return (*Source).WriteCSV
	case "parquet":
		return (*Source).WriteParquet
	}
	return nil
}

// IsExport reports whether a file is, byte for byte, the export of a table in the format that its
// extension names.
func IsExport(path, tablePath string) bool {
	export := Exporter(strings.TrimPrefix(filepath.Ext(path), "."))
	if export == nil {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer file.Close()
	rest := bufio.NewReader(file)
	if With(tablePath, func(s *Source) error { return export(s, comparer{rest}) }) != nil {
		return false
	}
	_, err = rest.ReadByte()
	return errors.Is(err, io.EOF)
}

// comparer is a writer that fails as soon as it is given anything but what it expects.
type comparer struct{ expected io.Reader }

func (c comparer) Write(p []byte) (int, error) {
	expected := make([]byte, len(p))
	if _, err := io.ReadFull(c.expected, expected); err != nil || !bytes.Equal(p, expected) {
		return 0, errors.New("the files differ")
	}
	return len(p), nil
}

// WriteCSV writes the table with a header line. Null is an empty field.
func (s *Source) WriteCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	line := make([]string, s.Schema().NumFields())
	for i := range line {
		line[i] = CSVField(s.Schema().Field(i).Name)
	}
	if err := out.Write(line); err != nil {
		return err
	}
	err := s.Rows(func(row Object) error {
		for i, cell := range row {
			line[i] = CSVField(cell.Value)
		}
		return out.Write(line)
	})
	out.Flush()
	return cmp.Or(err, out.Error())
}

// formula matches where a spreadsheet would start one. Some split a line at semicolons or tabs.
var formula = regexp.MustCompile(`(^|[;\t\r\n])([\pZ\v\f"]*[=+@-])`)

// CSVField writes the value of a Cell so that a spreadsheet takes no text for a formula.
func CSVField(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case float64:
		text := strconv.FormatFloat(v, 'g', -1, 64)
		if !strings.ContainsAny(text, ".eI") {
			text += ".0" // readers guess a column's type from its first rows
		}
		return text
	case string:
		if strings.ContainsAny(v, "=+-@") {
			v = formula.ReplaceAllString(v, "$1'$2")
		}
		if strings.IndexAny(v, "\t\r") == 0 {
			return "'" + v
		}
		return v
	}
	return fmt.Sprint(value)
}

// WriteParquet writes the table with its types and metadata, a row group for each batch.
func (s *Source) WriteParquet(w io.Writer) (err error) {
	defer func() {
		if r := recover(); r != nil { // the Parquet writer panics on some failures to write
			err = fmt.Errorf("writing Parquet: %v", r)
		}
	}()
	// Arrow v15 fails to dictionary-encode some label columns. Written plain, they compress well,
	// and the stored schema still makes them categorical.
	properties := parquet.NewWriterProperties(parquet.WithDictionaryDefault(false), parquet.WithCompression(compress.Codecs.Snappy))
	unclosable := struct{ io.Writer }{w}
	out, err := pqarrow.NewFileWriter(s.Schema(), unclosable, properties, pqarrow.NewArrowWriterProperties(pqarrow.WithStoreSchema()))
	if err != nil {
		return err
	}
	err = s.Each(func(batch arrow.Record) error { return out.Write(batch) })
	return cmp.Or(err, out.Close())
}
