package arrivals

import (
	"encoding/csv"
	"errors"
	"io"
	"slices"
	"strconv"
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

// splitRow returns the cells of one line, or nil if it is not a row.
func splitRow(row string, separator rune) []string {
	if len(row) > maxRowBytes {
		return nil
	}
	if separator == ' ' {
		row = strings.ReplaceAll(row, "\t", " ")
	}
	cells, err := newCSV(strings.NewReader(row), separator).Read()
	if err != nil {
		return nil
	}
	return trim(cells)
}

func trim(cells []string) []string {
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}

func filled(cell string) bool { return cell != "" }

func spansLines(cell string) bool { return strings.Contains(cell, "\n") }

const badQuote = `a quote (") is left open or out of place; put the cell in quotes, and double those within it`

// eachRow visits the rows below the header that are neither blank nor comments, until visit returns false.
func (r *reader) eachRow(visit func(line int, cells []string) bool) {
	limited := &io.LimitedReader{R: strings.NewReader(strings.TrimRight(r.body, "\n"))}
	rows := newCSV(limited, r.separator)
	rows.LazyQuotes = r.packets // tshark does not double the quotes within a packet's Info
	for line := r.line; ; {
		limited.N = maxRowBytes
		cells, err := rows.Read()
		if syntax, ok := errors.AsType[*csv.ParseError](err); ok {
			r.fail(r.line+syntax.StartLine, "", badQuote)
			return
		} else if limited.N == 0 {
			r.fail(line+1, "", "a row is longer than the limit of %d bytes", maxRowBytes)
			return
		} else if err != nil {
			return
		}
		line, _ = rows.FieldPos(0)
		line += r.line
		if r.packets && slices.ContainsFunc(cells, spansLines) {
			r.fail(line, "", badQuote)
			return
		}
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
		r.readRow(line, cells)
		return !r.problems.Full()
	})
	switch {
	case r.problems.Err() != nil:
	case len(r.file.Rows) == 0:
		r.fail(r.line, "", "there are no rows below the header")
	case r.gaps.showsGaps():
		r.fail(r.line, r.name(timeRole), "the times often fall, so they look like gaps between packets; "+
			"in Wireshark choose View, Time Display Format, Seconds Since First Captured Packet")
	default:
		r.startAtEarliest()
	}
}

func (r *reader) readRow(line int, cells []string) {
	switch {
	case r.separator == ' ' && !r.fitsSpaced(cells):
		r.fail(line, "", "the row does not have the header's %d cells; between spaces, no cell may be empty or hold a space", len(r.names))
		return
	case r.overflows(cells):
		r.fail(line, "", "the row has more cells than the header; if a number has a comma in it, put it in quotes or separate the cells by semicolons")
		return
	}
	row := r.row(line, cells)
	r.file.Rows = append(r.file.Rows, row)
	r.readRoute(line, cells)
	if r.packets && r.mayShowGaps() {
		number, err := strconv.Atoi(r.cell(cells, numberRole))
		if err != nil {
			number = line
		}
		r.gaps.add(number, row.At)
	}
}

// mayShowGaps reports whether the time is Wireshark's column, which holds what its window showed.
func (h *header) mayShowGaps() bool { return !strings.HasPrefix(h.name(timeRole), "frame.") }

// endsInInfo reports whether the last column is a packet's Info, which tshark does not put in quotes.
func (h *header) endsInInfo() bool {
	return h.packets && strings.HasSuffix(strings.ToLower(h.names[len(h.names)-1]), "info")
}

// fitsSpaced reports whether a row has a word for each name, without which its cells may have shifted.
func (h *header) fitsSpaced(cells []string) bool {
	words := len(cells)
	if cells[words-1] == "" { // the line ends in a space
		words--
	}
	return words == len(h.names) || h.endsInInfo() && words >= len(h.names)-1
}

// overflows reports whether a separator within a value may have shifted the cells.
func (h *header) overflows(cells []string) bool {
	named := len(h.names)
	for h.names[named-1] == "" {
		named--
	}
	if len(cells) <= named || h.endsInInfo() {
		return false
	}
	// A last column that is not read may be empty, and then the cell pushed out of it is too.
	last := meaning(h.names[named-1]).role
	return slices.ContainsFunc(cells[named:], filled) || h.separator == ',' && last >= numericRoles && len(cells) > len(h.names)
}
