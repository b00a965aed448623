package main

import (
	"fmt"
	"strings"
	"testing"
)

func TestTimingRows(t *testing.T) {
	for flags, want := range map[string]string{
		"--pcell tdd1 --scell tdd2": "2:2,4[4 5 6 8] 3:1,0[] 7:2,4[9 0 1 3] 8:1,0[]",
		"--pcell tdd0 --scell tdd4": "2:1,4[0 1 4 5] 3:0,4[6 7 8 9] 4:1,0[] 7:1,0[] 8:0,0[] 9:1,0[]",
		"--pcell tdd5":              "2:9,9[9 0 1 3 4 5 6 7 8]",
	} {
		var got []string
		for _, r := range analyzeFields(t, "timing "+flags) {
			got = append(got, fmt.Sprintf("%v:%v,%v%v", r["subframe"], r["mp"], r["ms"], r["scell_subframes"]))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", flags, got, want)
		}
	}
	if rows := analyzeFields(t, "timing --pcell fdd"); len(rows) != 10 {
		t.Errorf("FDD has %d UL subframes", len(rows))
	}
}

func TestTimingPicture(t *testing.T) {
	const want = `subframe      0  1  2  3  4  5  6  7  8  9
PCell tdd1    D  S  U  U  D  D  S  U  U  D
  reports in  7  7  .  .  8  2  2  .  .  3
  after ms    7  6  .  .  4  7  6  .  .  4
SCell tdd2    D  S  U  D  D  D  S  U  D  D
  reports in  7  7  .  7  2  2  2  .  2  7
  after ms    7  6  .  4  8  7  6  .  4  8
`
	if out, _ := analyzeText(t, "timing --pcell tdd1 --scell tdd2", 0); !strings.HasPrefix(out, want) {
		t.Errorf("got\n%s", out)
	}
}

func TestTimingRefusesBadFlags(t *testing.T) {
	checkFlagsRefused(t, "timing", "--pcell tdd7", "--scell fdd --pcell tdd1", "--scell x --pcell fdd")
	if _, errs := analyzeText(t, "timing", 2); !strings.Contains(errs, "pcell") {
		t.Errorf("error %q", errs)
	}
}
