package chsel

import "slices"

// An entry names one response of one cell.
type entry struct{ cell, index int }

// padding fills a column of the table with DTX.
var padding = entry{cell: -1}

// A layout is the table that a Setup uses, and the response in each of its columns.
type layout struct {
	fdd     bool
	order   Order
	entries [2]int
	columns []entry
	table   []row // nil where the order is ByDAI: see lookUpRuns
}

func newLayout(s Setup) layout {
	if s.Cells == 1 {
		s.Window[1] = 0
	}
	l := layout{fdd: s.FDD, entries: s.Window}
	short, long := min(s.Window[0], s.Window[1]), max(s.Window[0], s.Window[1])
	if long == 0 {
		return l
	}
	if long == 1 {
		l.entries = [2]int{s.Window[0] * s.Codewords[0], s.Window[1] * s.Codewords[1]}
	}
	cells := [2][]entry{l.own(0), l.own(1)}
	switch alone := s.Cells == 1 || short == 0 && s.Method != MaxSize; {
	case alone && long == 1:
		l.columns = slices.Concat(cells[0], cells[1])
		l.table = plainTables[len(l.columns)]
	case alone:
		l.order = ByK
		l.columns = slices.Concat(cells[0], cells[1])
		l.table = tddTables[long]
	case long == 1:
		l.perCodeword(pad(cells[0], s.Codewords[0]), pad(cells[1], s.Codewords[1]))
	default:
		if s.Method == Reorder && long-short > 1 { // the longer window's last response moves to the shorter
			from := slices.Index(s.Window[:], long)
			long--
			cells[1-from] = append(cells[1-from], cells[from][long])
			cells[from] = cells[from][:long]
		}
		l.order = ByDAI
		l.columns = slices.Concat(pad(cells[0], long), pad(cells[1], long))
		if long == 2 {
			l.order = ByTime
			l.table = tddTables[4]
		}
	}
	return l
}

// perCodeword lays out two cells with windows of one. Of three columns, the two-codeword cell has
// the first two, even if it is the SCell.
func (l *layout) perCodeword(pcell, scell []entry) {
	l.columns = slices.Concat(pcell, scell)
	if len(scell) > len(pcell) {
		l.columns = slices.Concat(scell, pcell)
	}
	l.table = tddTables[len(l.columns)]
	if l.fdd {
		l.table = fddTables[len(l.columns)]
	}
}

func (l *layout) own(cell int) []entry {
	own := make([]entry, l.entries[cell])
	for i := range own {
		own[i] = entry{cell, i}
	}
	return own
}

func pad(columns []entry, n int) []entry {
	return append(columns, slices.Repeat([]entry{padding}, n-len(columns))...)
}

// sources gives each resource to the DCI whose response stands in the resource's column. A table
// selects a resource only when that response is not DTX, so the rule serves a moved bit too.
func (l *layout) sources() (sources [4]Source, explicit int) {
	owners := l.columns
	if half := len(owners) / 2; l.order == ByDAI {
		owners = slices.Concat(owners[:2], owners[half:half+2])
	}
	resources := len(owners)
	if l.table != nil {
		resources = 0
		for _, r := range l.table {
			resources = max(resources, int(r.resource)+1)
		}
	}
	owners = owners[:resources]

	for j := range sources {
		sources[j] = Source{Cell: -1}
	}
	for cell := range 2 {
		for _, e := range l.own(cell) {
			j := slices.Index(owners, e)
			if j < 0 {
				continue
			}
			sources[j] = Source{Cell: cell, Entry: e.index}
			if l.order == ByCodeword {
				sources[j] = Source{Cell: cell, Offset: e.index} // both codewords come from one DCI
			}
			if cell == 1 {
				sources[j].Offset = explicit
				explicit++
			}
		}
	}
	return sources, explicit
}

// complete fills the idle codeword of a cell that got a single block.
func (l *layout) complete(cell int, r [MaxWindow]State) [MaxWindow]State {
	if l.order != ByCodeword || l.entries[cell] != 2 || (r[0] == DTX) == (r[1] == DTX) {
		return r
	}
	fill := NACK
	if l.fdd {
		fill = max(r[0], r[1])
	}
	r[slices.Index(r[:2], DTX)] = fill
	return r
}

func (l *layout) answer(r *Responses) answer {
	var buffer [2 * MaxWindow]State
	in := buffer[:len(l.columns)]
	for j, e := range l.columns {
		if e != padding {
			in[j] = r[e.cell][e.index]
		}
	}
	if l.order == ByDAI {
		return lookUpRuns(in)
	}
	return lookUp(l.table, in)
}
