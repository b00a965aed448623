package study

import (
	"math"
	"math/bits"
	"strings"

	"netsim/internal/results/table"
)

// Capacity asks for the highest load at which a metric meets a target.
type Capacity struct {
	Load   Axis    `json:"load"` // rising
	Metric string  `json:"metric"`
	Target float64 `json:"target"`
	AtMost bool    `json:"at_most"`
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
	direction, _, isDelay := strings.Cut(metric, "_flow_delay_")
	if !isDelay {
		return false
	}
	unfinished := value(direction + "_flows_unfinished")
	return unfinished > 0.05*(unfinished+value(direction+"_flows_completed"))
}

// margin returns by how much a run beats the target. It is negative if the run misses it, and
// NaN, which also misses it, if the metric has no value or overlooks too many files.
func (c *Capacity) margin(summary table.Object) (float64, limit) {
	if overlooksFiles(c.Metric, func(column string) float64 { return number(summary.Get(column)) }) {
		return math.NaN(), byUnfinished
	}
	margin := number(summary.Get(c.Metric)) - c.Target
	if c.AtMost {
		margin = -margin
	}
	return margin, byTarget
}

// search bisects the loads for one replication, and interpolates between the two neighbours
// that meet and miss the target. It tries an end of the range only if it is led there, which
// spares most searches the costly overloaded run. Out of range, it returns the nearer end.
func (c *Capacity) search(measure func(load int) (summary table.Object, ok bool)) (float64, limit) {
	n := len(c.Load.Labels)
	meets, misses := -1, n
	var spare, lack float64
	var cause limit
	for misses-meets > 1 {
		load := (meets + misses) / 2
		summary, ok := measure(load)
		if !ok {
			return math.NaN(), byTarget
		}
		if margin, by := c.margin(summary); margin >= 0 {
			meets, spare = load, margin
		} else {
			misses, lack, cause = load, -margin, by
		}
	}
	switch {
	case meets < 0:
		return c.Load.number(0), belowRange
	case misses == n:
		return c.Load.number(n - 1), aboveRange
	}
	share := spare / (spare + lack)
	if math.IsNaN(share) {
		share = 0
	}
	low, high := c.Load.number(meets), c.Load.number(misses)
	return low + float64(share*(high-low)), cause
}

// searchSteps returns the most runs that a search among so many loads takes.
func searchSteps(loads int) int { return bits.Len(uint(loads)) }
