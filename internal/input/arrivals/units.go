package arrivals

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
)

// findUnits takes them from the columns' names, or from a row of units below them.
func (r *reader) findUnits() {
	ofTime := meaning(r.name(timeRole)).unit
	ofSize := meaning(r.name(sizeRole)).unit
	var first string // the first time
	var firstLine int
	r.eachRow(func(line int, cells []string) bool {
		below := bare(r.cell(cells, timeRole))
		if strings.ContainsFunc(strings.Join(cells, ""), unicode.IsDigit) || quantity.TimeUnit(below) == 0 {
			first = r.cell(cells, timeRole)
			firstLine = line
			return false
		}
		if ofTime != "" && quantity.TimeUnit(ofTime) != quantity.TimeUnit(below) {
			r.fail(line, r.name(timeRole), "the unit %s is not that of the column's name", problem.Quote(below))
		}
		if unit := bare(r.cell(cells, sizeRole)); inBytes(ofSize) {
			ofSize = unit
		}
		ofTime = cmp.Or(ofTime, below)
		r.unitsLine = line
		return false
	})
	if layout := layoutOf(first); layout != "" {
		r.clock = clock{line: firstLine, layout: layout}
	} else {
		r.setTimeUnit(ofTime, first, firstLine)
	}
	if !inBytes(ofSize) {
		r.fail(r.line, r.name(sizeRole), "sizes must be in bytes; convert them, and call the column size_bytes")
	}
}

// setTimeUnit takes the unit that the header gives, or else one that the kind of file or its first time shows.
func (r *reader) setTimeUnit(unit, first string, line int) {
	_, inCell := cutUnit(first)
	switch {
	case unit != "":
	case strings.Contains(first, ":"):
		r.fail(line, r.name(timeRole), "%s is not a number, or a date such as 2023-11-14 22:13:20.5", problem.Quote(first))
		return
	case r.packets:
		unit = "s"
	case inCell != "":
		return
	case epochUnit(first) != "":
		unit = epochUnit(first)
		r.file.note("the header gives no unit, so times are read as " + unit + " since 1970; to settle it, call the column time_" + unit)
	}
	r.timeUnit = quantity.TimeUnit(unit)
	if r.timeUnit == 0 {
		r.fail(r.line, r.name(timeRole), "the header must give the unit; call it time_s, time_ms or time_us")
	}
}

func inBytes(unit string) bool { return slices.Contains([]string{"", "b", "byte", "bytes"}, unit) }

// bare strips a unit of its brackets. A dash stands for none.
func bare(unit string) string { return strings.ToLower(strings.Trim(unit, "[]() -")) }

// cutUnit splits a cell such as 0.3 s.
func cutUnit(cell string) (number, unit string) {
	number = strings.TrimRightFunc(cell, unicode.IsLetter)
	return strings.TrimSpace(number), cell[len(number):]
}

// scale returns the nanoseconds or bytes that a cell's own unit stands for, or else its column's.
// It is 0 if the unit does not suit the column.
func (r *reader) scale(unit string, of role) float64 {
	switch {
	case of == timeRole && unit == "":
		return float64(r.timeUnit)
	case of == timeRole:
		return float64(quantity.TimeUnit(unit))
	case unit == "":
		return 1
	case of == sizeRole:
		bytes, _ := quantity.Bytes("1 " + unit)
		return float64(bytes)
	}
	return 0
}
