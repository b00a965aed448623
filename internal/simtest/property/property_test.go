package property

import (
	"flag"
	"os"
	"slices"
	"strings"
	"testing"

	"netsim/configs"
)

var (
	cases  = flag.Int("cases", 150, "how many random scenarios to run")
	first  = flag.Int("first", 0, "the number of the first")
	shrink = flag.Bool("shrink", false, "leave out the settings that a failure does not need")
)

func TestInvariants(t *testing.T) {
	dir, failed := t.TempDir(), map[string][]int{}
	var order []string
	for number := *first; number < *first+*cases; number++ {
		sets := draw(number)
		for _, f := range check(sets, dir) {
			if failed[f.invariant] = append(failed[f.invariant], number); len(failed[f.invariant]) > 1 {
				continue
			}
			order = append(order, f.invariant)
			needed := sets
			if *shrink {
				needed, f = shrunk(sets, f, dir)
			}
			t.Errorf("case %d: %s: %s\n%s", number, f.invariant, f.detail, command(needed))
		}
	}
	for _, invariant := range order {
		numbers := failed[invariant]
		t.Logf("%s: %d cases, such as %v; see one with -first N -cases 1 -shrink", invariant, len(numbers), numbers[:min(8, len(numbers))])
	}
}

// These have scarce CCEs that can starve a direction, or UEs that come and go within a window.
func TestRareCases(t *testing.T) {
	text, err := os.ReadFile("testdata/rare.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		sets := strings.Split(strings.TrimSpace(line), "\t")
		if _, err := configs.Load(preset, sets...); err != nil {
			t.Errorf("%v\n%s", err, command(sets))
		}
		for _, f := range check(sets, t.TempDir()) {
			t.Errorf("%s: %s\n%s", f.invariant, f.detail, command(sets))
		}
	}
}

// Throwing invalid scenarios away could lose a whole frame or scheme unnoticed.
func TestDrawsReachEveryChoice(t *testing.T) {
	drawn := map[string]bool{}
	for number := range 300 {
		for _, set := range draw(number) {
			drawn[set] = true
		}
	}
	for _, key := range []string{
		"pcell.frame", "scells.frame", "pcell.bandwidth_mhz", "scells.bandwidth_mhz", "scheduler", "ues.busy.dl.model", "ues.busy.ul.model",
		"harq_ack.format", "harq_ack.codebook", "pucch.large_format", "ul_harq.mode",
	} {
		for _, c := range configs.Choices(key) {
			if !drawn[key+"="+c.Name] && c.Name != "fdd" { // which is the default
				t.Errorf("no case has %s=%s", key, c.Name)
			}
		}
	}
}

// shrunk drops ever shorter runs of settings, as long as the same invariant breaks.
func shrunk(sets []string, f finding, dir string) ([]string, finding) {
	// The preset's own values of these would make a case larger.
	needed := func(set string) bool {
		return slices.Contains([]string{"warmup", "duration", "ues.busy.count"}, keyOf(set))
	}
	for _, step := range []int{8, 3, 1} {
		for i := 0; i < len(sets); {
			end := min(i+step, len(sets))
			kept := slices.DeleteFunc(slices.Clone(sets[i:end]), func(set string) bool { return !needed(set) })
			fewer := slices.Concat(sets[:i], kept, sets[end:])
			found := check(fewer, dir)
			if same := found.find(f.invariant); same != nil {
				sets, f, end = fewer, *same, i+len(kept)
			}
			i = end
		}
	}
	return sets, f
}

func command(sets []string) string {
	text := "netsim run " + preset
	for _, set := range sets {
		if strings.ContainsAny(set, "[ ") {
			set = "'" + set + "'"
		}
		text += " --set " + set
	}
	return text
}
