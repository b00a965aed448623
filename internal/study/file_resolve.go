package study

import (
	"context"
	"errors"
	"math"
	"slices"
	"strconv"
	"time"

	"netsim/configs"
	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/results/table"
)

// resolve loads the scenario of every case, and names and types the axes by what they set.
func (l *loader) resolve(ctx context.Context) bool {
	cases, strides := 1, make([]int, len(l.axes))
	for i, a := range slices.Backward(l.axes) {
		strides[i], cases = cases, cases*len(a.choices)
	}
	l.plan.Cases = make([]Case, cases)
	// After a mistake, enough cases are tried to find the others of a typed list, but not all of a long range.
	const longestTyped = 30
	failed, triesLeft := false, 100
	try := func(index int) {
		if l.plan.Cases[index].Scenario != "" || triesLeft == 0 || ctx.Err() != nil {
			return
		}
		if failed = !l.resolveCase(index, strides) || failed; failed {
			triesLeft--
		}
	}
	try(0)
	if size := cases * len(l.plan.Cases[0].Scenario); size > maxPlanBytes {
		l.fail("base", "the study's %d scenarios take %d MB, and the limit is %d MB", cases, size/1e6, int(maxPlanBytes/1e6))
		return false
	}
	// The last case, and each value once from the ends of the lists, find most mistakes early.
	try(cases - 1)
	for i, a := range l.axes {
		for place := range slices.Backward(a.choices) {
			if !failed || len(a.choices) <= longestTyped {
				try(place * strides[i])
			}
		}
	}
	if l.problems.Err() != nil {
		return false
	}
	for index := range cases {
		try(index)
	}
	if failed || ctx.Err() != nil {
		return false
	}
	for _, a := range l.axes {
		l.label(a)
		l.warnOfLists(a)
		l.plan.Axes = append(l.plan.Axes, a.Axis)
	}
	if load := l.plan.Searched(); load != nil {
		last := len(l.axes) - 1
		*load = l.plan.Axes[last]
		l.plan.Axes = l.plan.Axes[:last]
	}
	return true
}

func (l *loader) resolveCase(index int, strides []int) bool {
	settings := slices.Clone(l.settings)
	chosen := make([]*choice, len(l.axes))
	for i, a := range l.axes {
		chosen[i] = &a.choices[index/strides[i]%len(a.choices)]
		settings = append(settings, chosen[i].settings...)
	}
	s, err := configs.LoadWith(l.position("base"), l.Base, settings...)
	if list, ok := errors.AsType[*configs.Error](err); ok {
		for _, p := range list.Problems {
			l.problems.Add(p.Pos, p.Key, "%s", p.Message)
		}
		return false
	}
	if index == 0 && l.plan.Searched() != nil {
		l.checkLoadGroup(s, settings[:len(settings)-len(chosen[len(chosen)-1].settings)])
	}
	if s.Seed > math.MaxInt64-MaxRuns {
		l.fail("replications", "the seed, %d, is too large to count replications from", s.Seed)
		return false
	}
	if !l.recordValues(s, chosen) {
		return false
	}
	for _, warning := range s.Warnings() {
		l.warn(warning)
	}
	l.noteGroups(s)
	seed := s.Seed
	s.Seed = 0
	l.plan.Cases[index] = Case{Scenario: string(s.YAML()), Seed: seed}
	return true
}

// recordValues notes what the swept keys hold, and refuses a setting that another one undoes.
func (l *loader) recordValues(s *configs.Scenario, chosen []*choice) bool {
	earlier := slices.Clone(l.overrides)
	for i, a := range l.axes {
		c := chosen[i]
		if !a.variants {
			v, err := keys.Get(s, c.settings[0].Key)
			if err != nil {
				l.problems.Add(c.pos, "", "%v; to leave a group out, sweep its count or use variants", err)
				return false
			}
			if c.resolved != nil && v.Value != nil && v.Text != c.resolved.Text {
				l.problems.Add(c.pos, a.Key, "a later swept key changes this one too")
				return false
			}
			c.resolved, a.Key = &v, v.Path.String()
			for _, other := range earlier {
				if slices.Equal(l.canonical(s, other.Key), v.Path) {
					l.problems.Add(other.Pos, a.Key, "this key is swept at %v, which would undo this setting", a.pos)
					return false
				}
			}
		}
		earlier = append(earlier, c.settings...)
	}
	return true
}

func (l *loader) canonical(s *configs.Scenario, typed string) keys.Path {
	path, known := l.paths[typed]
	if !known {
		v, _ := keys.Get(s, typed) // a group that was removed has no path, and conflicts with nothing
		path, l.paths[typed] = v.Path, v.Path
	}
	return path
}

// label types an axis's column. Words among numbers, as in [auto, 0.1], make it a label column.
func (l *loader) label(a *axis) {
	seen := map[string]bool{}
	for i, c := range a.choices {
		label, number, kind := c.describe()
		if seen[label] {
			l.problems.Add(c.pos, a.Key, "%s comes twice", problem.Quote(label))
		}
		if seen[label] = true; i > 0 && kind != a.Type {
			kind = table.Label
		}
		a.Labels, a.Numbers, a.Type = append(a.Labels, label), append(a.Numbers, number), kind
	}
	if !a.numeric() {
		a.Numbers = nil
	}
}

func (c *choice) describe() (label, number, kind string) {
	if c.resolved == nil || c.resolved.Value == nil {
		return c.written(), "", table.Label
	}
	label = c.resolved.Text
	switch v := c.resolved.Value.(type) {
	case bool:
		return label, "", table.Bool
	case int64:
		return label, strconv.FormatInt(v, 10), table.Int64
	case float64:
		return label, strconv.FormatFloat(v, 'g', -1, 64), table.Float64
	case time.Duration:
		return label, strconv.FormatFloat(float64(v.Milliseconds())/1000, 'g', -1, 64), table.Float64
	case string:
		label = v
	case keys.Word:
		label = string(v)
	}
	return label, "", table.Label
}
