package table

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

type everyKind struct {
	Text  string  `col:"text"`
	Label string  `col:"label" label:"true"`
	Flag  bool    `col:"flag"`
	Small int32   `col:"small" null:"0"`
	Large int64   `col:"large"`
	Real  float64 `col:"real"`
}

// soundFile returns the path and the bytes of a table whose texts have the offsets 0, 2, 5 and 9.
func soundFile(t testing.TB) (path string, data []byte) {
	t.Helper()
	path = filepath.Join(t.TempDir(), "table.arrow")
	o := Options{Metadata: map[string]string{"key": "value"}, Labels: map[string][]string{"label": {"x", "y"}}}
	writeErr := Write(path, o, []everyKind{{"ab", "x", true, 0, 1, 1}, {"cde", "y", false, 2, 2, 2}, {"fghi", "", true, 3, 3, 3}})
	data, err := os.ReadFile(path)
	if err := cmp.Or(writeErr, err); err != nil {
		t.Fatal(err)
	}
	return path, data
}

// readEveryWay stores data at path and reads it. A failure must name the file, and is returned.
func readEveryWay(t *testing.T, path string, data []byte) error {
	t.Helper()
	if err := os.WriteFile(path, data, 0o666); err != nil {
		t.Fatal(err)
	}
	err := With(path, func(s *Source) error {
		if err := s.WriteCSV(io.Discard); err != nil {
			return err
		}
		_, err := s.Columns()
		return err
	})
	if err != nil && !strings.Contains(err.Error(), path) {
		t.Errorf("the file is not named in: %v", err)
	}
	return err
}

func TestDamagedStringOffsetsAreNamed(t *testing.T) {
	path, data := soundFile(t)
	offsets := bytes.Index(data, []byte{0, 0, 0, 0, 2, 0, 0, 0, 5, 0, 0, 0, 9, 0, 0, 0})
	data[offsets+4] = 200
	if err := readEveryWay(t, path, data); err == nil || !strings.Contains(err.Error(), "is damaged") {
		t.Errorf("as CSV: %v", err)
	}
	err := With(path, func(s *Source) error { return s.WriteParquet(io.Discard) })
	if !strings.Contains(fmt.Sprint(err), path+" is damaged") {
		t.Errorf("as Parquet: %v", err)
	}
}

// A panic, or a request for all memory, ends this test.
func TestNoDamagedByteCrashesAReader(t *testing.T) {
	path, sound := soundFile(t)
	refused := 0
	for i := range sound {
		for _, flipped := range []byte{0x01, 0x7f, 0x80} {
			data := slices.Clone(sound)
			data[i] ^= flipped
			if readEveryWay(t, path, data) != nil {
				refused++
			}
		}
	}
	if refused < len(sound)/2 {
		t.Errorf("only %d damaged files were refused", refused)
	}
}

func FuzzDamagedTable(f *testing.F) {
	_, sound := soundFile(f)
	f.Add(sound)
	f.Fuzz(func(t *testing.T, data []byte) { _ = readEveryWay(t, filepath.Join(t.TempDir(), "table.arrow"), data) })
}
