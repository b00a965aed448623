package study

import (
	"fmt"
	"math"

	"netsim/internal/results/table"
	"netsim/internal/study/stats"
)

// CapacityRow is a row of capacity.arrow, after the swept keys: one point.
type CapacityRow struct {
	LoadKey      string  `col:"load_key" label:"true" doc:"The scenario key that sets the load."`
	Replications int     `col:"replications" doc:"Searches finished."`
	Capacity     float64 `col:"capacity" doc:"Mean of the loads at which they crossed a target. Null if any left the range."`
	Low          float64 `col:"low" doc:"Lower end of its 95% interval. Null if a search ended below the range."`
	High         float64 `col:"high" doc:"Upper end of its 95% interval. Null if a search ended above the range."`
	BelowRange   int     `col:"below_range" doc:"Searches in which the lowest load missed a target."`
	AboveRange   int     `col:"above_range" doc:"Searches in which the highest load met every target."`
	ByUnfinished int     `col:"limited_by_unfinished" doc:"Searches for a delay target that ended because over 5% of the files were unfinished."`
	Difference

	LimitedBy       string `col:"limited_by" label:"true" optional:"true" doc:"The metric of the target that ended the most searches. Null if all ended above the range."`
	LimitedSearches int    `col:"limited_by_searches" optional:"true" doc:"Searches that this target ended."`
}

// Limit names the target that set the capacity, and says in how many searches if not in all.
func (c CapacityRow) Limit() string {
	if c.LimitedBy == "" || c.LimitedSearches == c.Replications {
		return c.LimitedBy
	}
	return fmt.Sprintf("%s (%d of %d)", c.LimitedBy, c.LimitedSearches, c.Replications)
}

// mostLimiting returns the metric that ended the most searches, and their number.
func mostLimiting(metrics []string, outcomes []outcome) (limiting string, most int) {
	searches := map[string]int{}
	for _, o := range outcomes {
		searches[o.limitedBy]++
	}
	for _, metric := range metrics {
		if searches[metric] > most {
			limiting = metric
			most = searches[metric]
		}
	}
	return limiting, most
}

// addCapacity writes capacity.arrow, and keeps its rows to print.
func (r *Report) addCapacity(byPoint [][]outcome, path string, metadata map[string]string) error {
	key := r.design.Capacity.Load.Key
	w, err := table.Create[CapacityRow](path, table.Options{
		Metadata: metadata, Lead: r.design.axisColumns(), Labels: map[string][]string{"load_key": {key}, "limited_by": r.design.decisive()},
	})
	if err != nil {
		return err
	}
	// Leaving out just the searches that left the range would bias a difference.
	inRange := func(point int) []float64 {
		for _, o := range byPoint[point] {
			if o.limit.outOfRange() {
				return nil
			}
		}
		return values(byPoint[point])
	}
	var estimator stats.Estimator
	for point, outcomes := range byPoint {
		e := estimator.Mean(values(outcomes))
		row := CapacityRow{LoadKey: key, Replications: e.N, Capacity: e.Mean, Low: max(e.Low, min(0, e.Mean)), High: e.High,
			Difference: r.design.difference(&estimator, point, inRange)}
		for _, o := range outcomes {
			switch o.limit {
			case belowRange:
				row.BelowRange++
				row.Capacity, row.Low = math.NaN(), math.NaN()
			case aboveRange:
				row.AboveRange++
				row.Capacity, row.High = math.NaN(), math.NaN()
			case byUnfinished:
				row.ByUnfinished++
			}
		}
		row.LimitedBy, row.LimitedSearches = mostLimiting(r.design.decisive(), outcomes)
		w.AppendAfter(r.design.axisCells(point), &row)
		r.capacities = append(r.capacities, row)
	}
	return w.Close()
}
