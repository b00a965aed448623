package study

import (
	"fmt"
	"math"
	"slices"

	"netsim/internal/results/table"
	"netsim/internal/study/stats"
)

// The names that a study of utilisation adds: its first axis, and the metric that holds the load found.
const (
	UtilisationKey = "utilisation"
	LoadMetric     = "load"
)

// Utilisation asks for the loads at which the baseline uses given shares of its PRBs. Every point
// runs at the load of its baseline. The shares are the first axis of the design.
type Utilisation struct {
	Load   Axis   `json:"load"` // rising
	Metric string `json:"metric"`
}

// search bisects the loads for one replication. Of the two neighbours between which the
// utilisation passes the share, it returns the nearer one, and out of range the nearer end.
func (u *Utilisation) search(share float64, measure func(load int) (summary table.Object, ok bool)) (load int, ok bool) {
	below, above := -1, len(u.Load.Labels)
	shortfall, excess := math.Inf(1), math.Inf(1)
	for above-below > 1 {
		load := (below + above) / 2
		summary, ok := measure(load)
		if !ok {
			return 0, false
		}
		used := table.Number(summary.Get(u.Metric))
		if math.IsNaN(used) { // the run had no subframe of that direction
			used = 0
		}
		if used < share {
			below = load
			shortfall = share - used
		} else {
			above = load
			excess = used - share
		}
	}
	if shortfall < excess {
		return below, true
	}
	return above, true
}

// Conditions returns the metrics without which the others cannot be read: in a study of
// utilisation, the load that was found and the share of the PRBs that each point then used.
func (d *Design) Conditions() []string {
	if d.Utilisation == nil {
		return nil
	}
	return []string{LoadMetric, d.Utilisation.Metric}
}

// share returns the utilisation that a point's baseline should have.
func (d *Design) share(point int) float64 { return d.Axes[0].number(d.coordinates(point)[0]) }

// family numbers the sets of points whose loads come from the same baseline scenario, from 0.
func (d *Design) family(point int) (family int) {
	for i, place := range d.coordinates(point) {
		if i > 0 && d.Axes[i].Baseline == nil {
			family = family*len(d.Axes[i].Labels) + place
		}
	}
	return family
}

func (d *Design) families() int { return d.family(d.Points()-1) + 1 }

// shareTolerance is how far the baseline's utilisation may lie from its share, on average, without a warning.
const shareTolerance = 0.03

// warnOfShares names the shares that the searches did not reach, since the points still bear them as labels.
func (r *Report) warnOfShares(s *samples) {
	d := r.design
	var estimator stats.Estimator
	for place, label := range d.Axes[0].Labels {
		r.warnOf(func(point int) bool {
			if baseline, _ := d.baselineOf(point); baseline != point || d.coordinates(point)[0] != place {
				return false
			}
			misses := slices.Clone(s.named(d.Utilisation.Metric, point))
			for i, used := range misses {
				misses[i] = math.Abs(used - d.share(point))
			}
			return estimator.Mean(misses).Mean > shareTolerance
		}, fmt.Sprintf("the baseline's %s is more than %g points from %s; widen utilisation.from and utilisation.to, or use a smaller step or a longer duration",
			d.Utilisation.Metric, 100*shareTolerance, label))
	}
}
