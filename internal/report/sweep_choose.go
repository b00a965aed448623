package report

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/results/table"
	"netsim/internal/study"
)

// mostDiffering is how many metrics are drawn for no other reason than that they differ.
const mostDiffering = 6

// choose returns the metrics to draw: those asked for, or else the study's own or the headline
// ones, followed by those that differ most.
func choose(all []*quantity, design *study.Design, o Options) (chosen []*quantity, err error) {
	if len(o.Metrics) > 0 {
		return quantitiesNamed(all, o.Metrics)
	}
	take := func(q *quantity, wanted bool) {
		if wanted && !slices.Contains(chosen, q) {
			chosen = append(chosen, q)
		}
	}
	for _, name := range slices.Concat(leading(all, design), design.Conditions()) {
		if q := find(all, name); q != nil {
			take(q, true)
		}
	}
	all = worthListing(all)
	ranked, most := slices.Clone(all), len(chosen)+mostDiffering
	slices.SortStableFunc(ranked, func(a, b *quantity) int { return cmp.Compare(b.contrast(), a.contrast()) })
	for _, q := range ranked {
		take(q, len(chosen) < most && q.contrast() > 0 && !q.bookkeeping() && !q.ofGroup())
	}
	for _, q := range all {
		take(q, o.All && q.seen())
	}
	return chosen, nil
}

func find(all []*quantity, name string) *quantity {
	if i := slices.IndexFunc(all, func(q *quantity) bool { return q.Name == name }); i >= 0 {
		return all[i]
	}
	return nil
}

func namesOf(all []*quantity) []string {
	names := make([]string, len(all))
	for i, q := range all {
		names[i] = q.Name
	}
	return names
}

// quantitiesNamed returns each of the named metrics once.
func quantitiesNamed(all []*quantity, names []string) (chosen []*quantity, err error) {
	for _, name := range names {
		q := cmp.Or(find(all, name), find(all, strings.TrimSpace(name)))
		if q == nil {
			return nil, fmt.Errorf("%s is not a metric of these results; %s", problem.Quote(name), problem.Hint(name, namesOf(all)))
		}
		if !slices.Contains(chosen, q) {
			chosen = append(chosen, q)
		}
	}
	return chosen, nil
}

// leading returns the study's own metrics, or else those that suit the traffic.
func leading(all []*quantity, design *study.Design) []string {
	return design.Leading(namesOf(all), func(name string) float64 {
		q := find(all, name)
		if q == nil {
			return math.NaN()
		}
		return slices.MaxFunc(q.points, func(a, b estimate) int { return cmp.Compare(a.Y, b.Y) }).Y // NaN is the least
	})
}

func (q *quantity) ofGroup() bool {
	owner, _ := study.SplitMetric(q.Name)
	return owner != ""
}

// worthListing leaves out the metrics of groups that would only lengthen the page: their counts,
// those without a value, and all of a lone group, which repeat the summary's.
func worthListing(all []*quantity) []*quantity {
	owners := map[string]bool{}
	for _, q := range all {
		if owner, _ := study.SplitMetric(q.Name); owner != "" {
			owners[owner] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(q *quantity) bool {
		return q.ofGroup() && (len(owners) == 1 || q.Type != table.Float64 || !q.seen())
	})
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
