package study

import (
	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

// lead is the columns that a merged table has before those of the runs: the swept keys,
// replication and, in the tables with few rows to a run, the name of the run's folder.
type lead struct {
	design  *Design
	columns []table.Column
	from    []int // each column's place among all that a lead can have
}

// newLead is given a table's file name, and told which names the runs' table has taken.
func (d *Design) newLead(name string, taken func(name string) bool) lead {
	summary := name == outdir.Summary
	var all []table.Column
	for _, a := range d.allAxes() {
		all = append(all, a.column())
	}
	all = append(all, table.Column{Name: "replication", Type: table.Int64})
	if summary || name == outdir.Groups || name == outdir.Warnings {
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
	if load := l.design.Searched(); load != nil {
		all = append(all, table.Cell{Value: load.value(r.load)})
	}
	all = append(all, table.Cell{Value: int64(r.replication)}, table.Cell{Value: r.id})
	cells := make(table.Object, len(l.columns))
	for i, c := range l.columns {
		cells[i] = table.Cell{Name: c.Name, Value: all[l.from[i]].Value}
	}
	return cells
}
