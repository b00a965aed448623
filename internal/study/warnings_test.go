package study

import (
	"context"
	"fmt"
	"slices"
	"testing"

	"netsim/configs"
)

// warningFrom is a simulator that warns of cells with at least so many UEs.
func warningFrom(ues int) Simulator {
	sim := simulator()
	sim.Run = func(ctx context.Context, s *configs.Scenario, dir string) (warnings []string, err error) {
		if n := s.UEs[0].Count; n >= ues {
			warnings = append(warnings, fmt.Sprintf("crowded: %d UEs", n))
		}
		return warnings, model(ctx, s, dir)
	}
	return sim
}

func TestWarningsOfRunsOutliveTheSweep(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs+"replications: 2\nsweep: {ues.a.count: [1, 9, 10]}", warningFrom(2))
	sweep(t, f)
	report := must(must(Open(f.Dir, simulator())).Merge(t.Context()))
	if want := []string{"in 4 of 6 runs, such as (ues.a.count=9, replication 1): crowded: 9 UEs"}; !slices.Equal(report.Warnings, want) {
		t.Errorf("got %q", report.Warnings)
	}
}

func TestRunsAboveTheCapacityDoNotWarn(t *testing.T) {
	// The throughput is about 10 for each UE, so the search tries 50 UEs and finds about 20.
	const text = twoUEs + "replications: 2\ncapacity: {load: ues.a.count, from: 1, to: 99, metric: dl_throughput_mbps, at_most: 200}"
	for from, want := range map[int]int{30: 0, 10: 1} {
		if report, _ := sweep(t, prepare(t, t.TempDir(), text, warningFrom(from))); len(report.Warnings) != want {
			t.Errorf("from %d UEs: got %q", from, report.Warnings)
		}
	}
}
