package study

import (
	"slices"
	"strings"

	"netsim/configs"
	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/yamltree"
)

const maxTargets = 10

// targetKeys declares one target of a capacity search.
type targetKeys struct {
	Metric  string  `key:"metric"`
	AtLeast float64 `key:"at_least" default:"0" unit:"share"`
	AtMost  float64 `key:"at_most" default:"0" unit:"share"`
}

func (l *loader) readCapacity(metrics *yamltree.Entry) {
	listed := l.lists[targetsKey] != nil
	if !l.given("capacity") && !listed {
		return
	}
	c := l.Capacity
	if len(l.plan.Metrics) > 0 {
		l.problems.Add(metrics.Pos, "metrics", "a capacity study compares capacities only, since its runs differ in load")
	}
	if !listed && l.given("capacity.at_least") == l.given("capacity.at_most") {
		l.fail("capacity", "give the metric's target as one of at_least and at_most")
	}
	if c.Load == "" || c.Metric == "" && !listed {
		l.fail("capacity", "name a load and a metric, as in {load: ues.light.count, from: 10, to: 500, metric: dl_flow_throughput_p5_mbps, at_least: 2}")
		return
	}
	search := new(Capacity)
	if listed {
		search.Targets = l.readTargets()
	} else {
		search.Target = l.loneTarget()
	}
	if err := l.addRange(c.Load, l.position("capacity.load"), span{c.From, c.To, c.Step, c.Factor}, true); err != nil {
		l.fail("capacity", "%v", err)
		return
	}
	l.plan.Capacity = search
}

// loneTarget reads the target whose keys stand directly under capacity.
func (l *loader) loneTarget() Target {
	c := l.Capacity
	metric, _ := l.metric(l.position("capacity.metric"), "capacity.metric", c.Metric)
	target := Target{Metric: metric, Value: c.AtLeast + c.AtMost, AtMost: l.given("capacity.at_most")}
	if mistake := target.wrongWay(); mistake != "" && l.given("capacity."+target.key()) {
		l.fail("capacity."+target.key(), "%s", mistake)
	}
	return target
}

func (l *loader) readTargets() (targets []Target) {
	for _, key := range []string{"capacity.metric", "capacity.at_least", "capacity.at_most"} {
		if l.given(key) {
			l.fail(key, "the search has a list of targets; move this into the list")
		}
	}
	for _, node := range l.items(targetsKey, maxTargets) {
		target, ok := l.readTarget(node)
		if !ok {
			continue
		}
		if slices.ContainsFunc(targets, func(t Target) bool { return t.Metric == target.Metric }) {
			l.problems.Add(node.Pos, targetsKey, "%s has two targets; keep the stricter one", target.Metric)
		}
		targets = append(targets, target)
	}
	return targets
}

func (l *loader) readTarget(node *yamltree.Node) (target Target, ok bool) {
	item, given, ok := l.decodeItem(targetsKey, node)
	if !ok {
		return target, false
	}
	written := item.Capacity.Target
	pos, _ := given("metric")
	_, atLeast := given("at_least")
	_, atMost := given("at_most")
	if written.Metric == "" || atLeast == atMost {
		l.problems.Add(node.Pos, targetsKey, "a target has a metric and one of at_least and at_most, as in {metric: dl_voip_outage, at_most: 5%%}")
		return target, false
	}
	metric, _ := l.metric(pos, targetsKey+".metric", written.Metric)
	target = Target{Metric: metric, Value: written.AtLeast + written.AtMost, AtMost: atMost}
	if mistake := target.wrongWay(); mistake != "" {
		l.problems.Add(node.Pos, targetsKey+"."+target.key(), "%s", mistake)
	}
	if _, column := SplitMetric(metric); isShare(column) && target.Value >= 1 {
		l.problems.Add(node.Pos, targetsKey+"."+target.key(), "%s is a share of 1, so %g is no limit; for percent write %[2]g%%", metric, target.Value)
	}
	return target, metric != ""
}

func isShare(column string) bool {
	return strings.HasSuffix(column, "_outage") || strings.HasSuffix(column, "_bler")
}

// key is the one under which the target's value is written.
func (t Target) key() string {
	if t.AtMost {
		return "at_most"
	}
	return "at_least"
}

// wrongWay says why a target bounds its metric from the wrong side, or returns "".
func (t Target) wrongWay() string {
	_, column := SplitMetric(t.Metric)
	has := func(words ...string) bool {
		return slices.ContainsFunc(words, func(word string) bool { return strings.Contains(column, word) })
	}
	switch {
	case !t.AtMost && has("outage", "delay"):
		return t.Metric + " grows with the load, so its target is at_most"
	case t.AtMost && has("flow_throughput", "edge"):
		return t.Metric + " falls with the load, so its target is at_least"
	}
	return ""
}

// checkLoadGroup refuses a load that founds a group, as a mistyped ues.NAME.count would.
func (l *loader) checkLoadGroup(loaded *configs.Scenario, others []keys.Setting) {
	s, err := configs.LoadWith(l.position("base"), l.Base, others...)
	if err == nil && len(s.UEs) < len(loaded.UEs) {
		var names []string
		for _, g := range s.UEs {
			names = append(names, g.Name)
		}
		key := "capacity.load"
		if l.plan.Utilisation != nil {
			key = "utilisation.load"
		}
		l.fail(key, "the scenario has no such group of UEs; %s", problem.Hint(loaded.UEs[len(s.UEs)].Name, names))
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
		metric, column := l.metric(l.position("precision.metric"), "precision.metric", p.Metric)
		l.plan.Precision.Metric, l.plan.Precision.Count = metric, isCount(column)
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
