package table

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

type side uint8

func (side) Labels() []string { return []string{"dl", "ul"} }

type chunkRow struct {
	Flag  bool    `col:"flag"`
	Side  side    `col:"side" null:"2"`
	Small int32   `col:"small" null:"-1"`
	Large int64   `col:"large"`
	Short int16   `col:"short"`
	Real  float64 `col:"real"`
	Text  string  `col:"text"`
}

func TestChunksGiveTheBytesOfSingleRows(t *testing.T) {
	random, dir := rand.New(rand.NewPCG(1, 2)), t.TempDir()
	for _, n := range []int{chunkRows - 1, chunkRows, 3*chunkRows + 5, BatchRows + chunkRows + 1} {
		rows := make([]chunkRow, n)
		for i := range rows {
			r := random.Int64() - 1<<62
			rows[i] = chunkRow{r&1 == 1, side(random.IntN(3)), random.Int32N(5) - 2, r, int16(r), random.Float64(), "abc"[:i%4]}
		}
		fast, slow := filepath.Join(dir, "fast"), filepath.Join(dir, "slow")
		w, err := Create[chunkRow](slow, Options{})
		if err != nil {
			t.Fatal(err)
		}
		for i := range rows {
			if i%7 == 3 { // the two may be mixed
				w.Append(&rows[i])
			} else {
				w.AppendAfter(nil, &rows[i])
			}
		}
		if err := errors.Join(w.Close(), Write(fast, Options{}, rows)); err != nil {
			t.Fatal(err)
		}
		a, _ := os.ReadFile(fast)
		if b, _ := os.ReadFile(slow); len(a) == 0 || !bytes.Equal(a, b) {
			t.Errorf("%d rows give other bytes in chunks", n)
		}
	}
}

func TestAChunkRefusesAnEnumWithNoLabel(t *testing.T) {
	rows := make([]chunkRow, chunkRows)
	rows[17].Side = 3
	if err := Write(filepath.Join(t.TempDir(), "t"), Options{}, rows); err == nil || !strings.Contains(err.Error(), "side has no label for 3") {
		t.Errorf("got %v", err)
	}
}
