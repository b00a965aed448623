package study

import (
	"maps"
	"slices"
	"strings"

	"netsim/configs"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
	"netsim/internal/results/table"
	"netsim/traffic"
)

const maxMetrics = 500

// metricUse is a metric as the study names it. Its group can be checked only against the scenarios.
type metricUse struct {
	pos      problem.Pos
	key      string
	metric   string
	decisive bool // every scenario must have it
}

// metric finds a numeric column of the summary, or of a group. The name is "" if there is none.
func (l *loader) metric(pos problem.Pos, key, typed string) (name string, column table.Column) {
	owner, typedColumn := SplitMetric(strings.TrimSpace(typed))
	columns, whose := l.sim.Summary, "the summary"
	if owner != "" {
		columns, whose = l.sim.Groups, "a group"
	}
	columns = slices.DeleteFunc(slices.Clone(columns), func(c table.Column) bool { return !isMetric(c) })
	var names []string
	for _, c := range columns {
		names = append(names, c.Name)
	}
	i := indexFold(names, typedColumn)
	if i < 0 {
		l.problems.Add(pos, key, "%s is not a number of %s; %s", problem.Quote(typedColumn), whose, problem.Hint(typedColumn, names))
		return "", table.Column{}
	}
	name = joinMetric(owner, names[i])
	l.metricUses = append(l.metricUses, metricUse{pos: pos, key: key, metric: name, decisive: key != "metrics"})
	return name, columns[i]
}

func (l *loader) readMetrics(e *yamltree.Entry) {
	if e == nil {
		return
	}
	items := e.Value.Items
	if e.Value.Kind == yamltree.Scalar || e.Value.Kind == yamltree.Mapping {
		items = []*yamltree.Node{e.Value}
	}
	if len(items) > maxMetrics {
		l.problems.Add(e.Pos, "metrics", "the list is longer than the limit of %d metrics", maxMetrics)
		return
	}
	for _, item := range items {
		names := strings.Split(flow(item), ",")
		if e.Value.Kind == yamltree.Sequence && strings.Contains(item.Text, ".") {
			names = []string{item.Text} // a group's name may hold commas
		}
		for _, typed := range names {
			name, _ := l.metric(item.Pos, "metrics", typed)
			if !slices.Contains(l.plan.Metrics, name) {
				l.plan.Metrics = append(l.plan.Metrics, name)
			}
		}
	}
}

// noteGroups counts the scenarios that have each group, and warns of metrics that pool unlike traffic in this one.
func (l *loader) noteGroups(s *configs.Scenario) {
	for _, g := range s.UEs {
		l.groups[g.Name]++
	}
	for _, use := range l.metricUses {
		direction, isOfFlows := "", false
		for _, measure := range []string{"_flow_throughput_", "_flow_delay_"} {
			if before, _, found := strings.Cut(use.metric, measure); found {
				direction, isOfFlows = before, true
			}
		}
		if isOfFlows && mixesVoiceAndFiles(s, direction) {
			l.warnAt(use.pos, use.key, use.metric+" pools voice packets and files; for one group's figure write GROUP."+use.metric)
		}
	}
}

// mixesVoiceAndFiles is false for any direction but dl and ul, such as that of a group's metric.
func mixesVoiceAndFiles(s *configs.Scenario, direction string) bool {
	var voice, files bool
	for _, g := range s.UEs {
		spec := map[string]traffic.Spec{"dl": g.DL, "ul": g.UL}[direction]
		voice = voice || spec.Model == "voip"
		files = files || strings.HasPrefix(spec.Model, "ftp")
	}
	return voice && files
}

// checkGroups refuses a metric of a group that the scenarios lack.
func (l *loader) checkGroups() {
	for _, use := range l.metricUses {
		owner, _ := SplitMetric(use.metric)
		switch having := l.groups[owner]; {
		case owner == "":
		case having == 0:
			l.problems.Add(use.pos, use.key, "the scenario has no group %s; %s", problem.Quote(owner), problem.Hint(owner, slices.Sorted(maps.Keys(l.groups))))
		case use.decisive && having < len(l.plan.Cases):
			l.problems.Add(use.pos, use.key, "some of the study's scenarios have no group %s, and each needs this metric", problem.Quote(owner))
		}
	}
}
