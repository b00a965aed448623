package table

import (
	"bytes"
	"encoding/json"
	"errors"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"syscall"
	"testing"

	"github.com/apache/arrow/go/v15/arrow"
)

type colour int8

func (colour) Labels() []string { return []string{"red", "green"} }

type link struct {
	Rate  float64 `col:"rate_mbps" doc:"Rate."`
	Bytes uint64  `col:"bytes"`
}

type row struct {
	UE     int16  `col:"ue" null:"-1"`
	OK     bool   `col:"ok"`
	Group  string `col:"group" label:"true"`
	Note   string `col:"note"`
	Colour colour `col:"colour" null:"-1"`
	DL     link   `prefix:"dl_" about:"Downlink"`
	Left   []int  `col:"-"`
}

func options() Options {
	return Options{
		Metadata: map[string]string{"b": "2", "a": "1", "c": "3"},
		Labels:   map[string][]string{"group": {"heavy", "light"}},
	}
}

func sample(n int) []row {
	var rows []row
	for i := range n {
		r := row{UE: int16(i%100 - 1), OK: i%3 == 0, Group: []string{"light", "heavy", ""}[i%3],
			Note: strings.Repeat("é", i%4), Colour: colour(i%3 - 1), DL: link{float64(i) / 8, uint64(i) << 33}}
		if i%5 == 0 {
			r.DL.Rate = math.NaN()
		}
		rows = append(rows, r)
	}
	return rows
}

func written(t *testing.T, rows []row) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "t.arrow")
	if err := Write(path, options(), rows); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestRowsComeBack(t *testing.T) {
	for _, n := range []int{0, 1, 9, BatchRows, 2*BatchRows + 3} {
		want := sample(n)
		got, metadata, err := Read[row](written(t, want))
		if err != nil || len(got) != n || !reflect.DeepEqual(metadata, options().Metadata) {
			t.Fatalf("%d rows: got %d, metadata %v, error %v", n, len(got), metadata, err)
		}
		for i := range got {
			if math.IsNaN(got[i].DL.Rate) && math.IsNaN(want[i].DL.Rate) {
				got[i].DL.Rate, want[i].DL.Rate = 0, 0
			}
			if !reflect.DeepEqual(got[i], want[i]) {
				t.Fatalf("row %d of %d: got %v, want %v", i, n, got[i], want[i])
			}
		}
	}
}

func TestNullsAreArrowNulls(t *testing.T) {
	source, err := Open(written(t, sample(15)))
	if err != nil {
		t.Fatal(err)
	}
	defer source.Close()
	var nulls []int
	err = source.Each(func(batch arrow.Record) error {
		for _, column := range batch.Columns() {
			nulls = append(nulls, column.NullN())
		}
		return nil
	})
	if want := []int{1, 0, 5, 0, 5, 3, 0}; err != nil || !reflect.DeepEqual(nulls, want) {
		t.Errorf("nulls per column %v (%v), want %v", nulls, err, want)
	}
}

func TestSameRowsGiveSameBytes(t *testing.T) {
	first, _ := os.ReadFile(written(t, sample(50)))
	for range 20 {
		if again, _ := os.ReadFile(written(t, sample(50))); len(first) == 0 || !bytes.Equal(first, again) {
			t.Fatal("the files differ")
		}
	}
}

func TestJSON(t *testing.T) {
	rows := sample(2)
	got, err := json.Marshal([]Object{JSON(rows[0]), JSON(&rows[1])})
	want := `[{"ue":null,"ok":true,"group":"light","note":"","colour":null,"dl_rate_mbps":null,"dl_bytes":0},` +
		`{"ue":0,"ok":false,"group":"heavy","note":"é","colour":"red","dl_rate_mbps":0.125,"dl_bytes":8589934592}]`
	if err != nil || string(got) != want {
		t.Errorf("got %s (%v)", got, err)
	}
}

func TestColumns(t *testing.T) {
	want := []Column{{"colour", "label", "", []string{"red", "green"}}, {"dl_rate_mbps", "float64", "Downlink: Rate.", nil}}
	if got := Columns[row]()[4:6]; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "t.arrow")
	type otherType struct {
		Note int `col:"note"`
	}
	_, _, wrongType := Read[otherType](written(t, sample(1)))
	_, _, missing := Read[link](written(t, nil))
	for want, err := range map[string]error{
		`no label "medium"`:   Write(path, options(), []row{{Group: "medium"}, {}}),
		"no label for 2":      Write(path, options(), []row{{Colour: 2}}),
		`label "a" twice`:     Write(path, Options{Labels: map[string][]string{"group": {"a", "a"}}}, []row{}),
		"no col tag":          Write(path, Options{}, []struct{ A int }{}),
		"two columns":         Write(path, Options{}, []struct{ A, B link }{}),
		"does not fit":        wrongType,
		"no column rate_mbps": missing,
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestFileCutShortIsNamed(t *testing.T) {
	path := written(t, sample(20))
	info, _ := os.Stat(path)
	for size := info.Size() - 1; size >= 0; size -= 37 {
		if err := os.Truncate(path, size); err != nil {
			t.Fatal(err)
		}
		if _, _, err := Read[row](path); err == nil || !strings.Contains(err.Error(), path) {
			t.Fatalf("cut to %d bytes: %v", size, err)
		}
	}
}

func TestFullDiskIsReported(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("this system has no /dev/full")
	}
	for _, n := range []int{1, BatchRows + 1} {
		if err := Write("/dev/full", options(), sample(n)); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("%d rows: %v", n, err)
		}
	}
}

func TestAppendAllocatesNothing(t *testing.T) {
	w, err := Create[row](filepath.Join(t.TempDir(), "t.arrow"), options())
	if err != nil {
		t.Fatal(err)
	}
	defer w.Close()
	fill := func(n int) {
		for range n {
			w.Append(&row{Group: "light", Note: "text"})
		}
	}
	fill(BatchRows)
	if allocations := testing.AllocsPerRun(1, func() { fill(BatchRows / 4) }); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}

func BenchmarkAppend(b *testing.B) {
	w, err := Create[row](os.DevNull, options())
	if err != nil {
		b.Fatal(err)
	}
	defer w.Close()
	r := sample(2)[1]
	for b.Loop() {
		w.Append(&r)
	}
}
