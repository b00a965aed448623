package study

import "netsim/internal/results/table"

// lead is the columns that a merged table has before those of the runs: the swept keys,
// replication and, in the summary, the name of the run's folder.
type lead struct {
	design  *Design
	columns []table.Column
	from    []int // each column's place among all that a lead can have
}

// newLead is told which names the runs' table has taken.
func (d *Design) newLead(summary bool, taken func(name string) bool) lead {
	var all []table.Column
	for _, a := range d.allAxes() {
		all = append(all, a.column())
	}
	all = append(all, table.Column{Name: "replication", Type: table.Int64})
	if summary {
		all = append(all, table.Column{Name: "run", Type: table.Text})
	}
	l := lead{design: d}
	for i, c := range all {
		if taken(c.Name) {
			if summary && (c.Name == "name" || c.Name == "seed") {
				continue // the summary repeats these two keys
			}
			c.Name = "sweep." + c.Name
		}
		l.columns, l.from = append(l.columns, c), append(l.from, i)
	}
	return l
}

func (l lead) cells(r *run) table.Object {
	all := l.design.axisCells(r.point)
	if c := l.design.Capacity; c != nil {
		all = append(all, table.Cell{Value: c.Load.value(r.load)})
	}
	all = append(all, table.Cell{Value: int64(r.replication)}, table.Cell{Value: r.id})
	cells := make(table.Object, len(l.columns))
	for i, c := range l.columns {
		cells[i] = table.Cell{Name: c.Name, Value: all[l.from[i]].Value}
	}
	return cells
}
