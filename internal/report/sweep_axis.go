package report

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"netsim/internal/input/keys"
	"netsim/internal/report/chart"
	"netsim/internal/study"
)

func numbers(a *study.Axis) []float64 {
	values := make([]float64, len(a.Numbers))
	for i, text := range a.Numbers {
		values[i], _ = strconv.ParseFloat(text, 64)
	}
	return values
}

// unitOf returns the unit of a key's column, or "" if its name is all that is known.
func (s *sweep) unitOf(key string) string {
	if key == study.UtilisationKey {
		return "share of the baseline's PRBs"
	}
	if s.scenario == nil {
		return ""
	}
	v, err := keys.Get(s.scenario, key)
	switch {
	case err != nil:
		return ""
	case v.Key.Kind == keys.Duration:
		return "s"
	case v.Key.Unit != "":
		return v.Key.Unit
	case strings.HasPrefix(key, "ues.") && v.Key.Name == "count":
		return "UEs per cell"
	case strings.HasSuffix(key, "_per_s"):
		return "1/s"
	case v.Key.Kind == keys.Int:
		return "count"
	}
	return ""
}

// xAxis returns the axis of a numeric key, and where each value shown lies. Values that grow by
// factors get a log axis or, since that has no 0, equal steps.
func (s *sweep) xAxis(a *study.Axis, shown []int) (axis chart.Axis, at []float64) {
	axis.Label = a.Key
	all := numbers(a)
	for _, place := range shown {
		at = append(at, all[place])
	}
	if unit := s.unitOf(a.Key); unit != "" {
		axis.Label += " (" + unit + ")"
	}
	sorted := slices.Sorted(slices.Values(at))
	positive := slices.DeleteFunc(slices.Clone(sorted), func(v float64) bool { return v <= 0 })
	n := len(positive)
	if n > 1 && sorted[0] >= 0 {
		low, high, median := positive[0], positive[n-1], (positive[(n-1)/2]+positive[n/2])/2
		axis.Log = high >= 8*low && (n == 2 || median < (math.Sqrt(low*high)+(low+high)/2)/2)
	}
	stepped := axis.Log && sorted[0] == 0
	if !stepped && len(at) > 10 {
		axis.Whole = !slices.ContainsFunc(at, func(v float64) bool { return v != math.Trunc(v) })
		return axis, at
	}
	for i, v := range sorted {
		tick := chart.Tick{Value: v, Label: chart.Short(v)}
		if stepped {
			tick.Value = float64(i)
		}
		axis.Ticks = append(axis.Ticks, tick)
	}
	if stepped {
		axis.Log, axis.Label = false, axis.Label+", not to scale"
		for i, v := range at {
			at[i] = float64(slices.Index(sorted, v))
		}
	}
	return axis, at
}
