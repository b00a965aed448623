package arrivals

import (
	"slices"
	"strings"
	"time"
	"unicode"

	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
)

// role is what a column holds.
type role int

const (
	timeRole role = iota
	sizeRole
	ueRole
	noRole
)

// header is the row that names the columns.
type header struct {
	line      int
	separator rune
	names     []string
	columns   [noRole][]int // those that claim each role
	timeUnit  time.Duration // 0 if each cell must give its own
	unitsLine int           // a row of units below the names, or 0
}

// The bounds of the search for the header.
const (
	maxTitleLines = 100
	maxTitleBytes = 2 * maxRowBytes
)

// findHeader takes the first line that names a time and a size, whichever separator it needs for that.
func (r *reader) findHeader(text string) bool {
	var nearest header
	for line, size := 1, len(text); line <= maxTitleLines && size-len(text) < maxTitleBytes && text != ""; line++ {
		var row string
		row, text, _ = strings.Cut(text, "\n")
		for _, separator := range ",;\t|" {
			h := newHeader(line, row, separator)
			switch {
			case h.score() == 2:
				r.header, r.body = h, text
				return r.checkHeader()
			case strings.HasPrefix(row, "```"):
				r.fail(line, "", "remove the ``` lines, which are Markdown")
				return false
			case h.score() > 0 && len(h.names) > len(nearest.names):
				nearest = h
			case h.isData():
				text = "" // it must not pass for a title
			}
		}
	}
	r.fail(max(1, nearest.line), "", "no row above the data names both a time and a size; start with a header such as time_ms,size_bytes")
	return false
}

func newHeader(line int, row string, separator rune) header {
	h := header{line: line, separator: separator}
	if len(row) > maxRowBytes {
		return h
	}
	cells, err := newCSV(strings.NewReader(row), separator).Read()
	if err != nil {
		return h
	}
	h.names = trim(cells)
	for i, name := range h.names {
		if role, _ := meaning(name); role != noRole {
			h.columns[role] = append(h.columns[role], i)
		}
	}
	return h
}

// score counts the necessary columns that are there.
func (h *header) score() int {
	return min(1, len(h.columns[timeRole])) + min(1, len(h.columns[sizeRole]))
}

// isData reports whether the row is two or more numbers and nothing else.
func (h *header) isData() bool {
	numbers := 0
	for _, cell := range h.names {
		_, point := quantity.Cell(cell, '.')
		if _, comma := quantity.Cell(cell, ','); point || comma {
			numbers++
		} else if cell != "" {
			return false
		}
	}
	return numbers >= 2
}

// meaning reads a name such as time_ms, Time (ms) or SIZE [bytes].
func meaning(name string) (_ role, unit string) {
	words := strings.FieldsFunc(strings.ToLower(name), func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	if len(words) == 0 || len(words) > 2 {
		return noRole, ""
	}
	switch unit = strings.Join(words[1:], ""); words[0] {
	case "time", "timestamp", "arrival":
		return timeRole, unit
	case "size", "length":
		return sizeRole, unit
	case "bytes":
		if unit == "" {
			return sizeRole, ""
		}
	case "ue":
		if slices.Contains([]string{"", "id", "index"}, unit) {
			return ueRole, ""
		}
	}
	return noRole, ""
}

func (r *reader) checkHeader() bool {
	for role, columns := range r.columns {
		if len(columns) > 1 {
			r.fail(r.line, "", "both %s and %s could be the %s; rename or remove one",
				problem.Quote(r.names[columns[0]]), problem.Quote(r.names[columns[1]]), [...]string{"time", "size", "UE"}[role])
			return false
		}
	}
	r.findUnits()
	r.file.PerUE = r.columns[ueRole] != nil
	for _, name := range r.names {
		if role, _ := meaning(name); role == noRole && name != "" {
			r.file.Ignored = append(r.file.Ignored, strings.Clone(name))
		}
	}
	return r.problems.Err() == nil
}

func (h *header) name(of role) string { return h.names[h.columns[of][0]] }

// cell returns a row's text for a role, or "" if it has none.
func (h *header) cell(cells []string, of role) string {
	if c := h.columns[of]; c != nil && c[0] < len(cells) {
		return cells[c[0]]
	}
	return ""
}
