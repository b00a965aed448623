package study

import (
	"math"
	"slices"
	"strings"

	"netsim/internal/results/table"
	"netsim/internal/study/stats"
)

// Comparison is a row of comparison.arrow, after the swept keys: one metric at one point.
type Comparison struct {
	Metric       string  `col:"metric" label:"true" doc:"A column of the summary, or GROUP.column for one of groups.arrow. In a study of utilisation, load is the load that was found."`
	Replications int     `col:"replications" doc:"Replications in which the metric has a value."`
	Mean         float64 `col:"mean" doc:"Mean over those replications."`
	Low          float64 `col:"low" doc:"Lower end of the mean's 95% interval."`
	High         float64 `col:"high" doc:"Upper end of the mean's 95% interval."`
	NeverSeen    bool    `col:"never_seen" doc:"The metric was 0 in every replication. For a count, high is then an upper bound; otherwise it is null."`
	Difference
}

// Difference sets a point against its baseline, replication by replication.
type Difference struct {
	Pairs   int     `col:"pairs" doc:"Replications with a value both here and at the baseline."`
	Mean    float64 `col:"difference" doc:"Mean of this point's value less the baseline's."`
	Low     float64 `col:"difference_low" doc:"Lower end of the difference's 95% interval."`
	High    float64 `col:"difference_high" doc:"Upper end of the difference's 95% interval."`
	Verdict Verdict `col:"verdict" null:"0" doc:"Whether that interval lies above 0, below it or across it; same if all pairs are equal. Null with no baseline, or fewer than two pairs."`
}

// Verdict is what a difference's interval says. 0 is none.
type Verdict int8

// The verdicts.
const (
	Baseline Verdict = iota + 1
	Higher
	Lower
	WithinNoise
	Same
)

// Labels names the verdicts.
func (Verdict) Labels() []string {
	return []string{"none", "baseline", "higher", "lower", "within-noise", "same"}
}

// isCount reports whether a column of the summary counts events.
func isCount(c table.Column) bool {
	return c.Type != table.Float64 && !strings.Contains(c.Name, "bytes") && !strings.Contains(c.Name, "bits")
}

func isMetric(c table.Column) bool {
	return c.Name != "seed" && (c.Type == table.Float64 || c.Type == table.Int64 || c.Type == table.Int32)
}

func neverSeen(samples []float64) bool {
	return slices.Contains(samples, 0) && !slices.ContainsFunc(samples, func(x float64) bool { return x < 0 || x > 0 })
}

func estimate(estimator *stats.Estimator, samples []float64, count bool) stats.Estimate {
	if count {
		return estimator.Count(samples)
	}
	e := estimator.Mean(samples)
	if neverSeen(samples) {
		e.High = math.NaN() // zeros do not tell how large a rare value would be
	}
	return e
}

// difference compares a point with its baseline, given the samples of any point by replication.
func (d *Design) difference(estimator *stats.Estimator, point int, samples func(point int) []float64) Difference {
	diff := Difference{Mean: math.NaN(), Low: math.NaN(), High: math.NaN()}
	baseline, named := d.baselineOf(point)
	if !named {
		return diff
	} else if baseline == point {
		diff.Verdict = Baseline
		return diff
	}
	e := estimator.Paired(samples(point), samples(baseline))
	diff = Difference{Pairs: e.N, Mean: e.Mean, Low: e.Low, High: e.High}
	switch {
	case e.N < 2:
	case e.Low > 0:
		diff.Verdict = Higher
	case e.High < 0:
		diff.Verdict = Lower
	case e.Low < e.High:
		diff.Verdict = WithinNoise
	default: // equal so far, which bounds no rare difference
		diff.Verdict, diff.Low, diff.High = Same, math.NaN(), math.NaN()
	}
	return diff
}

// addComparison writes comparison.arrow, given the path of the merged summary, and keeps the rows to print.
func (r *Report) addComparison(outcomes [][]outcome, summary, path string, metadata map[string]string) error {
	s, err := r.readSamples(outcomes, summary)
	if err != nil {
		return err
	}
	w, err := table.Create[Comparison](path, table.Options{
		Metadata: metadata, Lead: r.design.axisColumns(), Labels: map[string][]string{"metric": s.names},
	})
	if err != nil {
		return err
	}
	r.printed = slices.Concat(r.design.Conditions(), r.design.Leading(s.names, s.largest))
	r.printed = withoutRepeats(r.printed)
	var estimator stats.Estimator
	r.comparisons = map[string][]Comparison{}
	for point := range outcomes {
		lead := r.design.axisCells(point)
		for m, name := range s.names {
			of := func(point int) []float64 { return s.at(m, point) }
			e := estimate(&estimator, of(point), s.counts[m])
			row := Comparison{name, e.N, e.Mean, e.Low, e.High, neverSeen(of(point)), r.design.difference(&estimator, point, of)}
			w.AppendAfter(lead, &row)
			if slices.Contains(r.printed, name) {
				r.comparisons[name] = append(r.comparisons[name], row)
			}
		}
	}
	r.warnOfMetrics(s)
	return w.Close()
}

func withoutRepeats(names []string) (once []string) {
	for _, name := range names {
		if !slices.Contains(once, name) {
			once = append(once, name)
		}
	}
	return once
}
