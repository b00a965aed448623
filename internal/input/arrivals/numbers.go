package arrivals

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"sync"
	"time"

	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
)

// The ranges of the cells: those of a scenario's duration, file_size and count.
const (
	maxTime = 1000 * time.Hour
	maxSize = 1e12
	maxUE   = 19999
)

// marks may be decimal marks or thousands separators.
const marks = ".,．，"

// findDecimalMark looks for the first number that can be read in only one way, such as 0,5.
// Without one, a file that is separated by commas has decimal points. So has one with spaces,
// which programs write and spreadsheets hardly do.
func (r *reader) findDecimalMark() {
	doubtful := "" // a number with a point that can be read in both ways
	r.eachRow(func(line int, cells []string) bool {
		for role := range numericRoles {
			text, _ := cutUnit(r.cell(cells, role))
			if !strings.ContainsAny(text, marks) {
				continue
			}
			_, point := quantity.Cell(text, '.')
			if _, comma := quantity.Cell(text, ','); point != comma {
				r.mark = ','
				r.markLine = line
				if point {
					r.mark = '.'
				}
				return false
			}
			if point && doubtful == "" && strings.Contains(text, ".") {
				doubtful = text
			}
		}
		return true
	})
	if r.mark == 0 && r.separator == ' ' && doubtful != "" {
		r.file.note("the point in " + problem.Quote(doubtful) + " is read as a decimal mark; a fourth decimal leaves no doubt")
	}
	if r.mark == 0 && (r.separator == ',' || r.separator == ' ') {
		r.mark = '.'
	}
	r.groupsTimes = sync.OnceValue(func() (both bool) {
		r.eachRow(func(_ int, cells []string) bool {
			text := r.cell(cells, timeRole)
			both = strings.Contains(text, ".") && strings.Contains(text, ",")
			return !both
		})
		return both
	})
}

func (r *reader) row(line int, cells []string) Row {
	at, err := r.arrival(line, r.cell(cells, timeRole))
	r.checkCell(line, cells, timeRole, err)
	row := Row{At: at, Bytes: r.whole(line, cells, sizeRole), Line: int32(line)}
	if r.file.PerUE {
		row.UE = int32(r.whole(line, cells, ueRole))
	}
	return row
}

// whole reads a size or a UE.
func (r *reader) whole(line int, cells []string, of role) int64 {
	x, err := r.value(r.cell(cells, of), of)
	if err == nil {
		x, err = inRange(x, of)
	}
	r.checkCell(line, cells, of, err)
	return int64(x)
}

// checkCell reports the error of reading a cell, if there was one.
func (r *reader) checkCell(line int, cells []string, of role, err error) {
	if text := r.cell(cells, of); text == "" {
		r.fail(line, r.name(of), "the cell is empty; fill it in or remove the row")
	} else if err != nil {
		r.fail(line, r.name(of), "%s %v", problem.Quote(text), err)
	}
}

// value reads a cell, in nanoseconds or bytes. Its errors continue a sentence that starts with the text.
func (r *reader) value(text string, of role) (float64, error) {
	digits, unit := cutUnit(text)
	scale := r.scale(unit, of)
	switch x, err := r.number(digits, of, scale); {
	case err != nil:
		return 0, err
	case scale != 0:
		return x * scale, nil
	case unit == "":
		return 0, errors.New("needs a unit, because the header gives none")
	}
	return 0, fmt.Errorf("is not a plain number%s", [numericRoles]string{", or one in s, ms or us", ", or one in B, kB or MB"}[of])
}

// marks returns the file's decimal mark, and the other one.
func (r *reader) marks() (mark, other rune) {
	if r.mark == ',' {
		return ',', '.'
	}
	return '.', ','
}

func (r *reader) number(text string, of role, scale float64) (float64, error) {
	mark, other := r.marks()
	x, ok := quantity.Cell(text, mark)
	if ok && !strings.ContainsAny(text, marks) {
		return x, nil
	}
	y, otherwise := quantity.Cell(text, other)
	switch {
	case !ok && otherwise:
		return 0, fmt.Errorf("does not go with line %d, where the decimal mark is %q; use one mark in the whole file", r.markLine, string(mark))
	case !ok:
		return 0, errors.New("is not a plain number")
	// A number of bytes is whole, but another with the other mark may be a fraction that was typed in later.
	case otherwise && (r.mark == 0 || x > y && (of == timeRole && !r.groupsTimes() || of == sizeRole && scale > 1)):
		return 0, fmt.Errorf("could mean %g or %g; write numbers without thousands separators, or fractions with a fourth decimal", max(x, y), min(x, y))
	}
	return x, nil
}

func inRange(x float64, of role) (float64, error) {
	const rounding = 1e-15 // 1.1 kB is not 1,100 in binary
	switch whole := math.Abs(x-math.Round(x)) <= rounding*x; {
	case of == timeRole && (x < 0 || x > float64(maxTime)):
		return 0, fmt.Errorf("is out of range; times count from the start of the run, from 0 to %s, or in every row from 1970", quantity.FormatDuration(maxTime))
	case of == sizeRole && (!whole || x < 1 || x > maxSize):
		return 0, fmt.Errorf("is not a whole number of bytes from 1 to %s", quantity.FormatBytes(maxSize))
	case of == ueRole && (!whole || x < 0 || x > maxUE):
		return 0, fmt.Errorf("is not a whole number from 0 to %d", maxUE)
	}
	return math.Round(x), nil
}
