package problem

import (
	"strings"
	"testing"
)

func TestListHasALineForEachProblem(t *testing.T) {
	var l List
	if l.Err() != nil {
		t.Fatal("an empty list is an error")
	}
	l.Add(Pos{"a.yaml", 3}, "seed", "is %d", -1)
	l.Add(Pos{"a.yaml", 3}, "seed", "is %d", -1)
	l.Add(Pos{Source: "--set seed=x"}, "seed", "bad")
	l.Add(Pos{Source: "--set rlc={a: 1}"}, "rlc.a", "bad")
	l.Add(Pos{}, "a\nb", "\x1b[31m")
	want := "a.yaml:3: seed: is -1\n--set seed=x: bad\n--set rlc={a: 1}: rlc.a: bad\na b:  [31m"
	if got := l.Err().Error(); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

func TestListIsBounded(t *testing.T) {
	var l List
	for i := range 10 * MaxListed {
		l.Add(Pos{"f", i + 1}, "", "bad")
	}
	if text := l.Error(); strings.Count(text, "\n") != MaxListed || !strings.HasSuffix(text, "and more") {
		t.Error(text)
	}
}

func TestNearest(t *testing.T) {
	known := []string{"dl", "all", "count", "bandwidth_mhz", "duration", "seed"}
	for typed, want := range map[string]string{
		"cuont": "count", "cont": "count", "COUNTS": "count", "bandwidth": "bandwidth_mhz",
		"duration_seconds": "duration", "al": "all", "x": "", "remarks": "", "": "",
	} {
		if got := Nearest(typed, known); got != want {
			t.Errorf("%q: got %q, want %q", typed, got, want)
		}
	}
}
