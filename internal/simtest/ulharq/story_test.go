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

func (s story) run(t *testing.T, faults []air.Step) (*simtest.Result, []simtest.Row) {
	t.Helper()
	sets := uploaders(s.ues, append(s.sets, "duration=400ms", "trace=[ul,rlc]")...)
	r := simtest.Tell(t, &air.Script{Steps: faults, Grant: s.grant}, "saturated", sets...)
	return r, slices.DeleteFunc(r.Table("trace_ul"), func(row simtest.Row) bool {
		return row.Int("process") != 0 || row.Int("subframe") < 44 ||
			row.Text("channel") == "phich" && row.Int("subframe") == 44 // it answers an earlier block
	})
}

// cast lists the UEs A, B and C in the order in which the process serves them when nothing goes
// wrong, from the top of the band down.
func (s story) cast(t *testing.T) (ues []int64) {
	t.Helper()
	_, rows := s.run(t, nil)
	slices.SortFunc(rows, func(a, b simtest.Row) int {
		return cmp.Or(cmp.Compare(a.Int("subframe"), b.Int("subframe")), cmp.Compare(b.Int("first_prb"), a.Int("first_prb")))
	})
	for _, row := range rows {
		if !slices.Contains(ues, row.Int("ue")) {
			ues = append(ues, row.Int("ue"))
		}
	}
	return ues
}

func (s story) check(t *testing.T) *simtest.Result {
	t.Helper()
	cast, faults := s.cast(t), slices.Clone(s.faults)
	for i := range faults {
		faults[i].UE = int(cast[faults[i].UE])
	}
	name := func(ue int64) int { return 'A' + slices.Index(cast, ue) }
	r, rows := s.run(t, faults)
	slices.SortFunc(rows, func(a, b simtest.Row) int {
		return cmp.Or(cmp.Compare(a.Int("subframe"), b.Int("subframe")), cmp.Compare(name(a.Int("ue")), name(b.Int("ue"))),
			cmp.Compare(b.Text("channel"), a.Text("channel")))
	})
	got := "\n"
	for _, row := range rows {
		if row.Int("subframe") <= s.until {
			got += line(row, name) + "\n"
		}
	}
	if got != s.want {
		t.Errorf("got:%s\nwant:%s", got, s.want)
	}
	return r
}

// line reads: subframe, UE, channel, what was sent -> what became of it [root cause].
func line(row simtest.Row, name func(ue int64) int) string {
	s := fmt.Sprintf("%d %c %-5s %s", row.Int("subframe"), name(row.Int("ue")), row.Text("channel"), row.Text("what"))
	if first := row.Int("first_prb"); first >= 0 {
		s += fmt.Sprintf(" on %d-%d", first, first+row.Int("prbs")-1)
	}
	if owner := row.Int("phich_owner"); owner >= 0 && owner != row.Int("ue") {
		s += fmt.Sprintf(" for %c", name(owner))
	}
	s += " -> " + row.Text("outcome")
	if row.Bool("overlapped") {
		s += ", overlapped"
	}
	return s + strings.TrimSuffix(" ["+row.Text("cause")+"]", " [none]")
}
