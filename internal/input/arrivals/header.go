package arrivals

import (
	"slices"
	"strings"
	"time"

	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
)

// header is the row that names the columns.
type header struct {
	line      int
	separator rune // a space stands for any run of spaces and tabs
	names     []string
	columns   [noRole][]int // those that claim each role
	body      string        // what follows the header's line

	timeUnit  time.Duration // 0 if each cell must give its own
	unitsLine int           // a row of units below the names, or 0
	packets   bool          // whether Wireshark or tshark wrote the file
}

// The bounds of the search for the header.
const (
	maxTitleLines = 100
	maxTitleBytes = 2 * maxRowBytes
)

// findHeader takes the first line that names a time and a size, whichever separator it needs for
// that. A title can do so by chance, if spaces separate or with other programs' names. Such a
// line is therefore the header only if no plainer one follows, and it is the last above its data.
func (r *reader) findHeader(text string) bool {
	var nearest, likely header
	settled := false // whether data has followed the likely header
	for line, size := 1, len(text); line <= maxTitleLines && size-len(text) < maxTitleBytes && text != ""; line++ {
		var row string
		row, text, _ = strings.Cut(text, "\n")
		settled = settled || likely.names != nil && likely.hasSize(row)
		for _, separator := range ",;\t| " {
			h := newHeader(line, row, separator)
			h.body = text
			switch {
			case h.score() == 2 && h.isPlain():
				r.header = h
				return r.checkHeader()
			case strings.HasPrefix(row, "```"):
				r.fail(line, "", "remove the ``` lines, which are Markdown")
				return false
			case h.score() == 2:
				if !settled && likely.line != line {
					likely = h
				}
			case h.score() > 0 && len(h.names) > len(nearest.names) && separator != ' ':
				nearest = h
			case h.isData() && separator == ' ':
				settled = true
			case h.isData():
				text = "" // it must not pass for a title
			}
		}
	}
	if likely.names != nil {
		r.header = likely
		return r.checkHeader()
	}
	r.fail(max(1, nearest.line), "", "no row above the data names both a time and a size; "+
		"start with a header such as time_ms,size_bytes, or give tshark the option -E header=y")
	return false
}

func newHeader(line int, row string, separator rune) header {
	h := header{line: line, separator: separator}
	h.names = splitRow(row, separator)
	if separator == ' ' {
		h.names = spacedNames(h.names)
	}
	for i, name := range h.names {
		if c := meaning(name); c.role != noRole {
			h.columns[c.role] = append(h.columns[c.role], i)
		}
	}
	h.keepBest(timeRole)
	h.keepBest(sizeRole)
	return h
}

// spacedNames drops the # that NumPy and gnuplot put before a header, and keeps "Time (ms)" together.
func spacedNames(words []string) []string {
	var names []string
	for i, word := range words {
		switch {
		case word == "", word == "#" && i == 0:
		case names != nil && strings.ContainsAny(word[:1], "(["):
			names[len(names)-1] += " " + word
		default:
			names = append(names, word)
		}
	}
	return names
}

// keepBest leaves a role to the columns of the lowest rank.
func (h *header) keepBest(of role) {
	if h.columns[of] == nil {
		return
	}
	rank := func(column int) int { return meaning(h.names[column]).rank }
	best := rank(slices.MinFunc(h.columns[of], func(a, b int) int { return rank(a) - rank(b) }))
	h.columns[of] = slices.DeleteFunc(h.columns[of], func(column int) bool { return rank(column) > best })
}

// score counts the necessary columns that are there.
func (h *header) score() int {
	return min(1, len(h.columns[timeRole])) + min(1, len(h.columns[sizeRole]))
}

// isPlain reports whether the time and the size have netsim's own names, and more than spaces between them.
func (h *header) isPlain() bool {
	return h.separator != ' ' && meaning(h.name(timeRole)).rank == 0 && meaning(h.name(sizeRole)).rank == 0
}

// hasSize reports whether a row has a number in the column of sizes.
func (h *header) hasSize(row string) bool {
	size, _ := cutUnit(h.cell(splitRow(row, h.separator), sizeRole))
	return isNumber(size)
}

// isData reports whether the row is two or more numbers and nothing else.
func (h *header) isData() bool {
	numbers := 0
	for _, cell := range h.names {
		if isNumber(cell) {
			numbers++
		} else if cell != "" {
			return false
		}
	}
	return numbers >= 2
}

func isNumber(cell string) bool {
	_, point := quantity.Cell(cell, '.')
	_, comma := quantity.Cell(cell, ',')
	return point || comma
}

func (r *reader) checkHeader() bool {
	for role, columns := range r.columns[:numericRoles] {
		if len(columns) > 1 {
			r.fail(r.line, "", "both %s and %s could be the %s; rename or remove one",
				problem.Quote(r.names[columns[0]]), problem.Quote(r.names[columns[1]]), [...]string{"time", "size", "UE"}[role])
			return false
		}
	}
	if r.separator == ' ' {
		r.body = strings.ReplaceAll(r.body, "\t", " ")
	}
	r.packets = r.isPacketList()
	r.findUnits()
	r.findRouteColumns()
	r.file.PerUE = r.columns[ueRole] != nil
	r.file.Ignored = r.ignored()
	return r.problems.Err() == nil
}

// isPacketList recognises tshark's fields, and Wireshark's columns even if some are hidden.
func (h *header) isPacketList() bool {
	time := strings.ToLower(h.name(timeRole))
	if strings.HasPrefix(time, "frame.") || strings.HasPrefix(time, "_ws.") {
		return true
	}
	others := slices.Concat(h.columns[numberRole], h.columns[sourceRole], h.columns[destinationRole], h.columns[remarkRole])
	return time == "time" && strings.EqualFold(h.name(sizeRole), "length") && len(others) >= 2
}

// ignored lists the columns that are not read, but for those that every packet list has.
func (h *header) ignored() []string {
	var names []string
	for i, name := range h.names {
		role := meaning(name).role
		unread := role == noRole || !slices.Contains(h.columns[role], i) || role >= numberRole && !h.packets
		if unread && name != "" {
			names = append(names, strings.Clone(name))
		}
	}
	return names
}

func (h *header) name(of role) string { return h.names[h.columns[of][0]] }

// cell returns a row's first text for a role, or "" if it has none. tshark fills either ip.src or ipv6.src.
func (h *header) cell(cells []string, of role) string {
	for _, c := range h.columns[of] {
		if c < len(cells) && cells[c] != "" {
			return cells[c]
		}
	}
	return ""
}
