package arrivals

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strings"
)

// maxRowBytes bounds a row, which an open quote could make as long as the file.
const maxRowBytes = 100_000

func newCSV(text io.Reader, separator rune) *csv.Reader {
	c := csv.NewReader(text)
	c.Comma, c.FieldsPerRecord, c.ReuseRecord = separator, -1, true
	c.TrimLeadingSpace = separator != '\t' // it would swallow empty cells
	return c
}

func trim(cells []string) []string {
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

func filled(cell string) bool { return cell != "" }

// eachRow visits the rows below the header that are neither blank nor comments, until visit returns false.
func (r *reader) eachRow(visit func(line int, cells []string) bool) {
	limited := &io.LimitedReader{R: strings.NewReader(strings.TrimRight(r.body, "\n"))}
	rows := newCSV(limited, r.separator)
	for line := r.line; ; {
		limited.N = maxRowBytes
		cells, err := rows.Read()
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			r.fail(r.line+syntax.StartLine, "", `a quote (") is left open or out of place; put the cell in quotes, and double those within it`)
			return
		} else if limited.N == 0 {
			r.fail(line+1, "", "a row is longer than the limit of %d bytes", maxRowBytes)
			return
		} else if err != nil {
			return
		}
		line, _ = rows.FieldPos(0)
		line += r.line
		if slices.ContainsFunc(trim(cells), filled) && !isComment(cells[0]) && line != r.unitsLine && !visit(line, cells) {
			return
		}
	}
}

// isComment leaves out a spreadsheet's errors, such as #N/A and ####, which stand for lost data.
func isComment(first string) bool { return first == "#" || strings.HasPrefix(first, "# ") }

func (r *reader) readRows() {
	r.findDecimalMark()
	const shortestRow = len("1,1\n")
	r.file.Rows = make([]Row, 0, 1+min(strings.Count(r.body, "\n"), len(r.body)/shortestRow))
	r.eachRow(func(line int, cells []string) bool {
		if r.overflows(cells) {
			r.fail(line, "", "the row has more cells than the header; if a number has a comma in it, put it in quotes or separate the cells by semicolons")
		} else {
			r.file.Rows = append(r.file.Rows, r.row(line, cells))
		}
		return !r.problems.Full()
	})
	if len(r.file.Rows) == 0 && r.problems.Err() == nil {
		r.fail(r.line, "", "there are no rows below the header")
	}
}

// overflows reports whether a separator within a value may have shifted the cells.
func (h *header) overflows(cells []string) bool {
	named := len(h.names)
	for h.names[named-1] == "" {
		named--
	}
	if len(cells) <= named {
		return false
	}
	// A last column that is not read may be empty, and then the cell pushed out of it is too.
	last, _ := meaning(h.names[named-1])
	return slices.ContainsFunc(cells[named:], filled) || h.separator == ',' && last == noRole && len(cells) > len(h.names)
}
