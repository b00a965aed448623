package study

import (
	"slices"
	"strconv"

	"netsim/internal/input/problem"
	"netsim/internal/results/table"
)

const maxShares = 20

// readUtilisation adds the loads to search as the last axis, as a capacity search does.
func (l *loader) readUtilisation() {
	if !l.given("utilisation") && l.lists[sharesKey] == nil {
		return
	}
	u := l.Utilisation
	if l.given("capacity") {
		l.fail("utilisation", "a study searches either for a capacity or for shares of the PRBs; leave one of the two out")
		return
	}
	if u.Load == "" || l.lists[sharesKey] == nil {
		l.fail("utilisation", "name a load and shares, as in {load: ues.light.dl.files_per_s, from: 0.1, to: 10, shares: [20%%, 50%%, 70%%]}")
		return
	}
	l.readShares()
	if err := l.addRange(u.Load, l.position("utilisation.load"), span{u.From, u.To, u.Step, u.Factor}, true); err != nil {
		l.fail("utilisation", "%v", err)
		return
	}
	l.plan.Utilisation = &Utilisation{Metric: u.Direction + "_prb_utilisation"}
}

func (l *loader) readShares() {
	l.shares = Axis{Key: UtilisationKey, Type: table.Float64}
	for _, node := range l.items(sharesKey, maxShares) {
		item, _, ok := l.decodeItem(sharesKey, node)
		if !ok {
			continue
		}
		share := item.Utilisation.Share
		label := strconv.FormatFloat(100*share, 'g', 10, 64) + "%"
		if slices.Contains(l.shares.Labels, label) {
			l.problems.Add(node.Pos, sharesKey, "%s comes twice", problem.Quote(label))
		}
		l.shares.Labels = append(l.shares.Labels, label)
		l.shares.Numbers = append(l.shares.Numbers, strconv.FormatFloat(share, 'g', -1, 64))
	}
}

// addShares makes the shares the first axis, once the baseline has been found among the others.
func (l *loader) addShares() {
	if l.plan.Utilisation == nil {
		return
	}
	_, named := l.plan.baselineOf(0)
	if !named && l.plan.Points() > 1 && l.problems.Err() == nil {
		l.fail("utilisation", "the loads are those of a baseline, and the study has none; name one with the key baseline")
	}
	l.plan.Axes = slices.Insert(l.plan.Axes, 0, l.shares)
}
