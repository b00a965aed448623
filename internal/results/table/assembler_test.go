package table

import (
	"errors"
	"math"
	"path/filepath"
	"reflect"
	"testing"
)

func TestAssembleAcrossBatches(t *testing.T) {
	type other struct {
		Group string `col:"group" label:"true"`
		Extra int    `col:"extra"`
	}
	type joined struct {
		Part  int     `col:"part"`
		Group string  `col:"group" label:"true"`
		Rate  float64 `col:"dl_rate_mbps"`
		Extra int     `col:"extra" null:"-1"`
	}
	second, path := filepath.Join(t.TempDir(), "second.arrow"), filepath.Join(t.TempDir(), "joined.arrow")
	err := Write(second, Options{Labels: map[string][]string{"group": {"new", "heavy"}}}, []other{{"heavy", 7}, {"new", 8}})
	long := sample(BatchRows + 5)
	parts := []string{second, written(t, long)}
	var union Union
	for _, part := range parts {
		err = errors.Join(err, With(part, union.Add))
	}
	a, createErr := Assemble(path, append([]Column{{Name: "part", Type: Int64}}, union.Columns...), nil)
	if err = errors.Join(err, createErr); err != nil {
		t.Fatal(err)
	}
	for i, part := range parts {
		err = errors.Join(err, With(part, func(s *Source) error { return a.Copy(Object{{"part", int64(i)}}, s) }))
	}
	err = errors.Join(err, a.Close())
	got, _, readErr := Read[joined](path)
	if err = errors.Join(err, readErr); err != nil || len(got) != len(long)+2 {
		t.Fatalf("%d rows (%v)", len(got), err)
	}
	if got[0].Group != "heavy" || got[1].Group != "new" || got[1].Extra != 8 || !math.IsNaN(got[1].Rate) {
		t.Errorf("got %v", got[:2])
	}
	for i, r := range long {
		if want := (joined{1, r.Group, r.DL.Rate, -1}); !reflect.DeepEqual(JSON(got[i+2]), JSON(want)) {
			t.Fatalf("row %d: got %v, want %v", i, got[i+2], want)
		}
	}
}
