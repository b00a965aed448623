package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/study"
)

// mostDiffering is how many metrics are drawn for no other reason than that they differ.
const mostDiffering = 6

// choose returns the metrics to draw: those asked for, or else the study's own or the headline
// ones, followed by those that differ most.
func choose(all []*quantity, design *study.Design, o Options) (chosen []*quantity, err error) {
	names := make([]string, len(all))
	for i, q := range all {
		names[i] = q.Name
	}
	take := func(q *quantity, wanted bool) {
		if wanted && !slices.Contains(chosen, q) {
			chosen = append(chosen, q)
		}
	}
	for _, name := range o.Metrics {
		i := slices.Index(names, name)
		if i < 0 {
			return nil, fmt.Errorf("%s is not a metric; %s", problem.Quote(name), problem.Hint(name, names))
		}
		take(all[i], true)
	}
	if len(chosen) > 0 {
		return chosen, nil
	}
	seen := func(name string) bool { i := slices.Index(names, name); return i >= 0 && all[i].seen() }
	for _, name := range design.Leading(seen) {
		if i := slices.Index(names, name); i >= 0 {
			take(all[i], true)
		}
	}
	ranked, most := slices.Clone(all), len(chosen)+mostDiffering
	slices.SortStableFunc(ranked, func(a, b *quantity) int { return cmp.Compare(b.contrast(), a.contrast()) })
	for _, q := range ranked {
		take(q, len(chosen) < most && q.contrast() > 0 && !q.bookkeeping())
	}
	for _, q := range all {
		take(q, o.All && q.seen())
	}
	return chosen, nil
}

func (q *quantity) seen() bool {
	return slices.ContainsFunc(q.points, func(e estimate) bool { return math.Abs(e.Y) > 0 })
}

// bookkeeping reports whether a metric only restates the scenario, the load or another metric.
func (q *quantity) bookkeeping() bool {
	for _, part := range strings.Fields(`bytes_offered bytes_delivered bytes_pending spectral_efficiency pucch_format pucch_channel
		in_flight acknowledged transport_blocks dcis_sent flows_completed cces_used recognised`) {
		if strings.Contains(q.Name, part) {
			return true
		}
	}
	return slices.Contains(strings.Fields("duration_s cells carriers ues acks harq_ack_expected cqi_reports phich_read csi_period_ms"), q.Name)
}

// contrast is the largest clear difference as a share of the larger value: from the baseline if
// there is one, or else between any two points. Among a hundred metrics a few intervals miss by
// chance, so a paired difference is clear only at twice its interval's half-width.
func (q *quantity) contrast() (share float64) {
	paired := false
	floor, ceiling := math.Inf(-1), math.Inf(1) // the highest lower end, and the lowest upper end
	for _, e := range q.points {
		d := e.difference
		paired = paired || d.Verdict != 0
		if math.Abs(d.Mean) > d.High-d.Low {
			share = max(share, math.Abs(d.Mean)/max(math.Abs(e.Y), math.Abs(e.Y-d.Mean)))
		}
		if e.Low > floor {
			floor = e.Low
		}
		if e.High < ceiling {
			ceiling = e.High
		}
	}
	if !paired && floor > ceiling {
		return (floor - ceiling) / max(math.Abs(floor), math.Abs(ceiling))
	}
	return share
}
