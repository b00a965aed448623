package ulharq

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"testing"

	"netsim/internal/air"
	"netsim/internal/simtest"
)

// uploaders is a 10 MHz cell of equal UEs that always have uplink data, and perfect signalling.
func uploaders(count int, sets ...string) []string {
	return simtest.Perfect(slices.Concat([]string{
		"warmup=0ms", "pcell.bandwidth_mhz=10", "scheduler=rr", "csi.period=off", "pdcch.blocking=false",
		fmt.Sprint("ues.busy.count=", count), "ues.busy.sinr_db=8", "ues.busy.dl.model=none",
	}, sets)...)
}

// story is what the HARQ process of the PUSCH in subframe 48 goes through after some faults.
type story struct {
	ues    int
	sets   []string
	faults []air.Step
	grant  func(*air.Grant)
	until  int64
	want   string
}

func (s story) check(t *testing.T) *simtest.Result {
	t.Helper()
	sets := uploaders(s.ues, append(s.sets, "duration=400ms", "trace=[ul,rlc]")...)
	r := simtest.Tell(t, &air.Script{Steps: s.faults, Grant: s.grant}, "saturated", sets...)
	rows := slices.DeleteFunc(r.Table("trace_ul"), func(row simtest.Row) bool {
		return row.Int("process") != 0 || row.Int("subframe") < 44 || row.Int("subframe") > s.until ||
			row.Text("channel") == "phich" && row.Int("subframe") == 44 // it answers an earlier block
	})
	slices.SortFunc(rows, func(a, b simtest.Row) int {
		return cmp.Or(cmp.Compare(a.Int("subframe"), b.Int("subframe")), cmp.Compare(a.Int("ue"), b.Int("ue")),
			cmp.Compare(b.Text("channel"), a.Text("channel")))
	})
	got := "\n"
	for _, row := range rows {
		got += line(row) + "\n"
	}
	if got != s.want {
		t.Errorf("got:%s\nwant:%s", got, s.want)
	}
	return r
}

// line reads: subframe, UE, channel, what was sent -> what became of it [root cause].
func line(row simtest.Row) string {
	s := fmt.Sprintf("%d %c %-5s %s", row.Int("subframe"), 'A'+row.Int("ue"), row.Text("channel"), row.Text("what"))
	if first := row.Int("first_prb"); first >= 0 {
		s += fmt.Sprintf(" on %d-%d", first, first+row.Int("prbs")-1)
	}
	if owner := row.Int("phich_owner"); owner >= 0 && owner != row.Int("ue") {
		s += fmt.Sprintf(" for %c", 'A'+owner)
	}
	s += " -> " + row.Text("outcome")
	if row.Bool("overlapped") {
		s += ", overlapped"
	}
	return s + strings.TrimSuffix(" ["+row.Text("cause")+"]", " [none]")
}
