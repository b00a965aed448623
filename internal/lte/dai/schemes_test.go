package dai

import (
	"fmt"
	"strings"
	"testing"
)

func TestPublishedSequencesAndSizes(t *testing.T) {
	if len(published) != 12 {
		t.Fatalf("%d tables, want 12", len(published))
	}
	for name, rows := range published {
		c := NewCoder(ByName(name), 32, 1)
		for _, row := range rows {
			want := row.sequence
			if name == "direction-g2" && row.dcis == 32 {
				want = "3 2 ... 1 0" // the table counts up here, against its own rule
			}
			var values []int
			for _, dci := range sent(c, row.dcis) {
				values = append(values, int(dci.Value))
			}
			got := strings.Trim(fmt.Sprint(values), "[]")
			head, tail, elided := strings.Cut(want, "...")
			if got != want && (!elided || !strings.HasPrefix(got, head) || !strings.HasSuffix(got, tail)) {
				t.Errorf("%s, %d DCIs: sequence %s, want %s", name, row.dcis, got, want)
			}
			if size := c.Size(row.dcis); size != row.size {
				t.Errorf("%s, %d DCIs: size %d, want %d", name, row.dcis, size, row.size)
			}
		}
	}
}

// The tables give one main case as a power of ten, so the exact sum is at most a decade above it.
func TestPublishedErrorOrders(t *testing.T) {
	for name, rows := range published {
		for _, row := range rows {
			want := row.sizeError
			if name == "direction-g2" && row.dcis == 7 {
				want = 1.1e-6 // the table overlooks the loss of the last three DCIs
			}
			if got, _ := Exact(ByName(name), row.dcis, 0.01); got < 0.9*want || got > 10*want {
				t.Errorf("%s, %d DCIs: size error %.3g, published %g", name, row.dcis, got, want)
			}
		}
	}
}

func TestRegistry(t *testing.T) {
	for i := range All {
		s := &All[i]
		if ByName(s.Name) != s || s.Doc == "" || s.Bits < 1 || s.Bits > 4 || s.Granularity < 1 {
			t.Errorf("%q needs a name of its own, a description, 1 to 4 bits and a granularity", s.Name)
		}
	}
	if All[0].Name != "rel13" || ByName("fixed") != nil {
		t.Error("rel13 must come first, and fixed has no DAI")
	}
}

func TestLone(t *testing.T) {
	for _, tc := range []struct {
		name   string
		window int
		value  uint8
	}{{"rel13", 4, 0}, {"counter-g4", 1, 1}, {"counter-g4", 4, 0}, {"last-flag", 4, 4}, {"increment", 2, 1}} {
		c := NewCoder(ByName(tc.name), 32, tc.window)
		for value := range uint8(16) {
			if c.Lone(value) != (value == tc.value) {
				t.Errorf("%s, window %d: Lone(%d) = %v", tc.name, tc.window, value, c.Lone(value))
			}
		}
	}
}
