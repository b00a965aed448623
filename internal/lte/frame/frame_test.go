package frame

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// table reads one of the standard's tables from testdata, without its heading.
func table(t *testing.T, name string) [][]string {
	t.Helper()
	text, err := os.ReadFile("testdata/" + name + ".csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return rows[1:]
}

func number(s string) int {
	n, _ := strconv.Atoi(s)
	return n
}

func timing(t testing.TB, frames ...string) *Timing {
	t.Helper()
	tm, err := New(frames, 7)
	if err != nil {
		t.Fatal(err)
	}
	return tm
}

func TestSubframeKinds(t *testing.T) {
	for _, row := range table(t, "config") {
		alone, asSCell := timing(t, "tdd"+row[0]), timing(t, "tdd3", "tdd"+row[0])
		for sf := int64(-40); sf < 40; sf++ {
			want := row[2+(sf+40)%10]
			if alone.Kind(0, sf).String() != want || asSCell.Kind(1, sf).String() != want ||
				alone.HasUL(sf) != (want == "U") || alone.HasDL(0, sf) != (want != "U") {
				t.Errorf("tdd%s: subframe %d is not %s", row[0], sf, want)
			}
		}
		if !alone.TDD() || alone.HasULDAI() != (row[0] != "0") {
			t.Errorf("tdd%s: TDD %v, UL DAI %v", row[0], alone.TDD(), alone.HasULDAI())
		}
	}
}

func TestFDDIsAWindowOfOne(t *testing.T) {
	tm := timing(t, "fdd", "fdd")
	if tm.TDD() || tm.HasULDAI() || tm.DLProcesses(1) != 8 || tm.ULProcesses() != 8 || tm.MaxWindow(1) != 1 {
		t.Error("FDD has 8 processes each way, a window of 1 and no UL DAI")
	}
	for _, start := range []int64{-40, 1 << 40} {
		for sf := start; sf < start+900; sf++ {
			if tm.Kind(1, sf) != Downlink || !tm.HasUL(sf) || tm.FeedbackSubframe(1, sf) != sf+4 || tm.Window(1, sf) != 1 ||
				!slices.Equal(tm.GrantDelays(sf), []int{4}) || tm.PreviousPUSCH(sf) != sf-8 ||
				tm.ULProcess(sf) != int(sf&7) || tm.PHICHFactor(1, sf) != 1 {
				t.Fatalf("subframe %d", sf)
			}
		}
	}
}

func TestWindowsOfTheRAN1Contribution(t *testing.T) {
	for _, c := range []struct{ pcell, scell, n, mp, ms int }{
		{1, 2, 2, 2, 4}, {1, 2, 7, 2, 4}, {1, 2, 3, 1, 0}, {1, 2, 8, 1, 0},
		{0, 4, 3, 0, 4}, {3, 4, 4, 2, 0}, {0, 2, 2, 1, 4},
	} {
		tm := timing(t, names[c.pcell], names[c.scell])
		if mp, ms := tm.Window(0, int64(c.n)), tm.Window(1, int64(c.n)); mp != c.mp || ms != c.ms {
			t.Errorf("%+v: got (%d, %d)", c, mp, ms)
		}
	}
}

func TestAllPairsFollowTheirReference(t *testing.T) {
	sets := map[string]string{}
	for _, row := range table(t, "dl_association") {
		sets[row[0]+"/"+row[1]] = row[3]
	}
	processes, pairs := table(t, "harq_processes"), 0
	for _, row := range table(t, "dl_reference") {
		if row[1] == "cross" {
			continue
		}
		pairs++
		tm := timing(t, "tdd"+row[2], "tdd"+row[3])
		for carrier, reference := range []string{row[2], row[4]} {
			if tm.Reference(carrier) != "tdd"+reference || tm.DLProcesses(carrier) != number(processes[number(reference)][1]) {
				t.Errorf("%v, carrier %d: reference %s, %d processes", row, carrier, tm.Reference(carrier), tm.DLProcesses(carrier))
			}
			for n := range int64(10) {
				listed := 0
				for k := range strings.FieldsSeq(sets[fmt.Sprint(reference, "/", n)]) {
					sf := n - int64(number(k))
					if !tm.HasDL(carrier, sf) {
						continue
					}
					if _, byK := tm.IndexInWindow(carrier, sf); byK != listed || tm.FeedbackSubframe(carrier, sf) != n {
						t.Errorf("%v, carrier %d: subframe %d is not element %d of %d's set", row, carrier, sf, listed, n)
					}
					listed++
				}
				if tm.Window(carrier, n) != listed {
					t.Errorf("%v, carrier %d: window %d in subframe %d, want %d", row, carrier, tm.Window(carrier, n), n, listed)
				}
			}
		}
	}
	if pairs != 49 {
		t.Errorf("checked %d pairs", pairs)
	}
}

func TestEachDLSubframeIsInExactlyOneWindow(t *testing.T) {
	for pair := range 49 {
		tm := timing(t, names[pair/7], names[pair%7])
		for carrier := range 2 {
			reported, widest := map[int64]int{}, 0
			for n := int64(-40); n < 60; n++ {
				offsets := tm.Offsets(carrier, n)
				widest = max(widest, len(offsets))
				for i, k := range offsets {
					sf := n - int64(k)
					reported[sf]++
					byTime, _ := tm.IndexInWindow(carrier, sf)
					if !tm.HasUL(n) || k < 4 || byTime != i || i > 0 && k >= offsets[i-1] {
						t.Errorf("pair %d, carrier %d: subframe %d in the window %v of %d", pair, carrier, sf, offsets, n)
					}
				}
			}
			for sf := int64(-40); sf < 40; sf++ {
				if reported[sf] > 1 || (reported[sf] == 1) != tm.HasDL(carrier, sf) {
					t.Errorf("pair %d, carrier %d: subframe %d is in %d windows", pair, carrier, sf, reported[sf])
				}
			}
			if tm.MaxWindow(carrier) != widest {
				t.Errorf("pair %d, carrier %d: MaxWindow %d, want %d", pair, carrier, tm.MaxWindow(carrier), widest)
			}
		}
	}
}

// A process is busy from its PDSCH until 4 ms after the feedback.
func TestDLProcessesFillEverySubframe(t *testing.T) {
	for pair := range 49 {
		tm := timing(t, names[pair/7], names[pair%7])
		for now := range int64(10) {
			busy := 0
			for sf := now - 20; sf <= now; sf++ {
				if tm.HasDL(1, sf) && tm.FeedbackSubframe(1, sf)+4 > now {
					busy++
				}
			}
			if busy > tm.DLProcesses(1) {
				t.Errorf("pair %d: %d processes busy of %d", pair, busy, tm.DLProcesses(1))
			}
		}
	}
}

func TestControlsMatchTheGrantAndPHICHTables(t *testing.T) {
	grants := map[string]bool{}
	for _, row := range table(t, "ul_grant") {
		grants[row[0]+"/"+row[1]+"/"+row[3]] = true
	}
	for _, row := range table(t, "pusch_to_phich") {
		tm := timing(t, "tdd"+row[0])
		for u := int64(number(row[1])) - 40; u < 2*period; u += 10 {
			phich := u + int64(number(row[2]))
			k := tm.GrantDelays(phich)[number(row[4])]
			next := phich + int64(k)
			if !grants[fmt.Sprint(row[0], "/", row[3], "/", k)] || tm.PreviousPUSCH(next) != u || tm.ULProcess(next) != tm.ULProcess(u) {
				t.Fatalf("tdd%s: PUSCH %d is answered in %d, which grants %d", row[0], u, phich, next)
			}
		}
	}
}

func TestEachULSubframeHasOneControlAndItsOwnProcess(t *testing.T) {
	for _, row := range table(t, "harq_processes") {
		tm := timing(t, "tdd"+row[0])
		if tm.ULProcesses() != number(row[3]) {
			t.Errorf("tdd%s: %d processes", row[0], tm.ULProcesses())
		}
		controls, seen := map[int64]int{}, map[int]bool{}
		for sf := int64(-40); sf < 100; sf++ {
			for _, k := range tm.GrantDelays(sf) {
				controls[sf+int64(k)]++
			}
			if sf < 0 {
				continue
			}
			if controls[sf] > 1 || (controls[sf] == 1) != (tm.Kind(0, sf) == Uplink) {
				t.Errorf("tdd%s: subframe %d has %d control subframes", row[0], sf, controls[sf])
			}
			if tm.HasUL(sf) {
				seen[tm.ULProcess(sf)] = true
			}
		}
		if len(seen) != tm.ULProcesses() {
			t.Errorf("tdd%s: processes %v are used", row[0], seen)
		}
	}
}

func TestPHICHFactor(t *testing.T) {
	// 36.211 Table 6.9-1.
	for config, want := range []string{
		"21---21---", "01--101--1", "00-1000-10", "10---00011", "00--000011", "00-0000010", "11---11--1",
	} {
		tm := timing(t, "tdd1", names[config])
		for sf, m := range want {
			if got := tm.PHICHFactor(1, int64(sf)); got != number(string(m)) {
				t.Errorf("tdd%d, subframe %d: %d, want %c", config, sf, got, m)
			}
		}
	}
}

func TestSpecialSubframes(t *testing.T) {
	for _, row := range table(t, "special_subframe") {
		if row[0] != "normal" {
			continue
		}
		tm, err := New([]string{"tdd1"}, number(row[1]))
		if symbols := number(row[5]); (err == nil) != (symbols >= 9) || err == nil && tm.DwPTSSymbols() != symbols {
			t.Errorf("special configuration %s, of %d symbols: %v", row[1], symbols, err)
		}
	}
}

func TestBadFramesAreRefused(t *testing.T) {
	for frames, want := range map[string]string{
		"": "no carrier", "tdd7": "tdd0 to tdd6", "tdd1 tdd1 x": `"x"`,
		"fdd tdd1": "all FDD or all TDD", "tdd1 tdd2 fdd": "SCell 2 is fdd",
	} {
		if _, err := New(strings.Fields(frames), 7); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", frames, err, want)
		}
	}
}
