package table

import (
	"bytes"
	"errors"
	"math"
	"path/filepath"
	"testing"

	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/memory"
	"github.com/apache/arrow/go/v15/parquet/pqarrow"
)

func TestCSVStartsNoFormula(t *testing.T) {
	type cells struct {
		Text string  `col:"=text"`
		X    float64 `col:"x"`
	}
	path := filepath.Join(t.TempDir(), "t.arrow")
	err := Write(path, Options{}, []cells{{"=1+1", -2}, {" @a", 0.5}, {"-b,c", math.NaN()}, {"\tx", 1e21}, {"a=b", 0}, {"a;=1; +2\t@3;b", 0}})
	var out bytes.Buffer
	err = errors.Join(err, With(path, func(s *Source) error { return s.WriteCSV(&out) }))
	if want := "'=text,x\n'=1+1,-2.0\n' @a,0.5\n\"'-b,c\",\n'\tx,1e+21\na=b,0.0\na;'=1;' +2\t'@3;b,0.0\n"; err != nil || out.String() != want {
		t.Errorf("got %q (%v)", &out, err)
	}
}

func TestParquetKeepsLabels(t *testing.T) {
	for _, n := range []int{1, BatchRows + 2000} {
		rows := sample(n)
		var out bytes.Buffer
		if err := With(written(t, rows), func(s *Source) error { return s.WriteParquet(&out) }); err != nil {
			t.Fatal(err)
		}
		back, err := pqarrow.ReadTable(t.Context(), bytes.NewReader(out.Bytes()), nil, pqarrow.ArrowReadProperties{}, memory.DefaultAllocator)
		if err != nil || int(back.NumRows()) != n {
			t.Fatalf("%d rows: %v", n, err)
		}
		for reader := array.NewTableReader(back, 0); reader.Next(); {
			for i := range int(reader.Record().NumRows()) {
				if got, _ := element(reader.Record().Column(2), i).(string); got != rows[0].Group {
					t.Fatalf("got %q, want %q", got, rows[0].Group)
				}
				rows = rows[1:]
			}
		}
	}
}
