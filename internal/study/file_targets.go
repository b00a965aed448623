package study

import (
	"slices"
	"strings"

	"netsim/configs"
	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
	"netsim/internal/results/table"
)

// metric finds a numeric column of the summary.
func (l *loader) metric(pos problem.Pos, key, typed string) table.Column {
	columns := slices.DeleteFunc(slices.Clone(l.sim.Summary), func(c table.Column) bool { return !isMetric(c) })
	var names []string
	for _, c := range columns {
		names = append(names, c.Name)
	}
	if i := indexFold(names, typed); i >= 0 {
		return columns[i]
	}
	l.problems.Add(pos, key, "%s is not a number of the summary; %s", problem.Quote(typed), problem.Hint(typed, names))
	return table.Column{}
}

func (l *loader) readMetrics(e *yamltree.Entry) {
	if e == nil {
		return
	}
	items := e.Value.Items
	if e.Value.Kind == yamltree.Scalar || e.Value.Kind == yamltree.Mapping {
		items = []*yamltree.Node{e.Value}
	}
	if len(items) > len(l.sim.Summary) {
		l.problems.Add(e.Pos, "metrics", "the list is longer than the summary has columns")
		return
	}
	for _, item := range items {
		for typed := range strings.SplitSeq(flow(item), ",") {
			if name := l.metric(item.Pos, "metrics", typed).Name; !slices.Contains(l.plan.Metrics, name) {
				l.plan.Metrics = append(l.plan.Metrics, name)
			}
		}
	}
}

func (l *loader) readCapacity(metrics *yamltree.Entry) {
	if !l.given("capacity") {
		return
	}
	c := l.Capacity
	if len(l.plan.Metrics) > 0 {
		l.problems.Add(metrics.Pos, "metrics", "a capacity study compares capacities only, since its runs differ in load")
	}
	if l.given("capacity.at_least") == l.given("capacity.at_most") {
		l.fail("capacity", "give the metric's target as one of at_least and at_most")
	}
	if c.Load == "" || c.Metric == "" {
		l.fail("capacity", "name a load and a metric, as in {load: ues.light.count, from: 10, to: 500, metric: dl_flow_throughput_p5_mbps, at_least: 2}")
		return
	}
	metric := l.metric(l.position("capacity.metric"), "capacity.metric", c.Metric).Name
	if err := l.addRange(c.Load, l.position("capacity.load"), span{c.From, c.To, c.Step, c.Factor}, true); err != nil {
		l.fail("capacity", "%v", err)
		return
	}
	l.plan.Capacity = &Capacity{Metric: metric, Target: c.AtLeast + c.AtMost, AtMost: l.given("capacity.at_most")}
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(metric, word) })
	}
	if l.given("capacity.at_least") && has("outage", "delay") {
		l.fail("capacity.at_least", "%s grows with the load, so its target is at_most", metric)
	} else if l.given("capacity.at_most") && has("flow_throughput", "edge") {
		l.fail("capacity.at_most", "%s falls with the load, so its target is at_least", metric)
	}
}

// checkLoadGroup refuses a load that founds a group, as a mistyped ues.NAME.count would.
func (l *loader) checkLoadGroup(loaded *configs.Scenario, others []keys.Setting) {
	s, err := configs.LoadWith(l.position("base"), l.Base, others...)
	if err == nil && len(s.UEs) < len(loaded.UEs) {
		var names []string
		for _, g := range s.UEs {
			names = append(names, g.Name)
		}
		l.fail("capacity.load", "the scenario has no such group of UEs; %s", problem.Hint(loaded.UEs[len(s.UEs)].Name, names))
	}
}

func (l *loader) readPrecision() {
	if !l.given("precision") {
		return
	}
	p := l.Precision
	l.plan.Precision = &Precision{Relative: p.Relative, Absolute: p.Absolute, MaxReplications: p.MaxReplications}
	switch {
	case l.given("capacity") && p.Metric != "":
		l.fail("precision.metric", "in a capacity study the precision is that of the capacity; leave the metric out")
	case l.given("capacity"):
	case p.Metric == "":
		l.fail("precision", "name a metric, as in {metric: dl_throughput_mbps, relative: 2%%}")
	default:
		column := l.metric(l.position("precision.metric"), "precision.metric", p.Metric)
		l.plan.Precision.Metric, l.plan.Precision.Count = column.Name, isCount(column)
	}
	if p.Relative == 0 && p.Absolute == 0 {
		l.fail("precision", "give the interval's half-width as relative or absolute")
	}
	if l.Replications < 2 {
		l.fail("replications", "a precision target needs at least 2 replications to start from")
	} else if l.Replications > p.MaxReplications {
		l.fail("precision.max_replications", "%d is below replications, which is %d", p.MaxReplications, l.Replications)
	}
}
