package study

import (
	"cmp"
	"fmt"
	"math"
	"math/bits"
	"slices"
	"strings"

	"netsim/internal/results/table"
)

// Capacity asks for the highest load at which every target is met.
type Capacity struct {
	Load    Axis     `json:"load"` // rising
	Target           // the only one, if there is no list
	Targets []Target `json:"targets,omitempty"`
}

// Target is a bound on a metric.
type Target struct {
	Metric string  `json:"metric"`
	Value  float64 `json:"target"`
	AtMost bool    `json:"at_most"`
}

// AllTargets returns the targets, however the study wrote them.
func (c *Capacity) AllTargets() []Target {
	if len(c.Targets) > 0 {
		return c.Targets
	}
	return []Target{c.Target}
}

// Condition says in words what the load must meet.
func (c *Capacity) Condition() string {
	var texts []string
	for _, t := range c.AllTargets() {
		texts = append(texts, fmt.Sprintf("%s %s %g", t.Metric, strings.ReplaceAll(t.key(), "_", " "), t.Value))
	}
	return strings.Join(texts, " and ")
}

// limit is what set a replication's capacity.
type limit int

const (
	byTarget limit = iota
	byUnfinished
	belowRange
	aboveRange
)

func (l limit) outOfRange() bool { return l == belowRange || l == aboveRange }

// overlooksFiles reports whether a metric is a delay that leaves out over 5% of the files.
// Delays are those of finished files only, which in overload are the lucky ones.
func overlooksFiles(metric string, value func(column string) float64) bool {
	owner, column := SplitMetric(metric)
	direction, _, isDelay := strings.Cut(column, "_flow_delay_")
	if !isDelay {
		return false
	}
	prefix := joinMetric(owner, direction)
	unfinished := value(prefix + "_flows_unfinished")
	return unfinished > 0.05*(unfinished+value(prefix+"_flows_completed"))
}

// margin returns by how much a run beats the target. It is negative if the run misses it, and
// NaN, which also misses it, if the metric has no value or overlooks too many files.
func (t Target) margin(summary table.Object) (float64, limit) {
	if overlooksFiles(t.Metric, func(column string) float64 { return table.Number(summary.Get(column)) }) {
		return math.NaN(), byUnfinished
	}
	margin := table.Number(summary.Get(t.Metric)) - t.Value
	if t.AtMost {
		margin = -margin
	}
	return margin, byTarget
}

// crossing is where one replication's search ended.
type crossing struct {
	load   float64
	limit  limit
	metric string // of the target that set the load; "" if the highest load met them all
}

// search bisects the loads for one replication, and interpolates between the two neighbours
// that meet and miss a target. It tries an end of the range only if it is led there, which
// spares most searches the costly overloaded run. Out of range, it returns the nearer end.
//
// A target that holds at a load where another fails is followed no further, since a search for it
// alone would end above that load. So the result is the smallest of the targets' own results.
func (c *Capacity) search(measure func(load int) (summary table.Object, ok bool)) crossing {
	n := len(c.Load.Labels)
	meets, misses := -1, n
	var met, missed table.Object // the runs at those two loads
	binding := c.AllTargets()
	for misses-meets > 1 {
		load := (meets + misses) / 2
		summary, ok := measure(load)
		if !ok {
			return crossing{load: math.NaN()}
		}
		failing := slices.DeleteFunc(slices.Clone(binding), func(t Target) bool {
			margin, _ := t.margin(summary)
			return margin >= 0
		})
		if len(failing) == 0 {
			meets, met = load, summary
		} else {
			misses, missed = load, summary
			binding = failing
		}
	}
	switch {
	case meets < 0:
		return crossing{c.Load.number(0), belowRange, binding[0].Metric}
	case misses == n:
		return crossing{load: c.Load.number(n - 1), limit: aboveRange}
	}
	var crossings []crossing
	for _, t := range binding {
		crossings = append(crossings, t.interpolate(c.Load.number(meets), met, c.Load.number(misses), missed))
	}
	return slices.MinFunc(crossings, func(a, b crossing) int { return cmp.Compare(a.load, b.load) })
}

// interpolate finds the crossing between a low load that meets the target and a high one that misses it.
func (t Target) interpolate(low float64, met table.Object, high float64, missed table.Object) crossing {
	spare, _ := t.margin(met)
	margin, cause := t.margin(missed)
	share := spare / (spare - margin)
	if math.IsNaN(share) {
		share = 0
	}
	return crossing{low + float64(share*(high-low)), cause, t.Metric}
}

// searchSteps returns the most runs that a search among so many loads takes.
func searchSteps(loads int) int { return bits.Len(uint(loads)) }
