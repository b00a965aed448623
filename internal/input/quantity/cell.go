package quantity

import (
	"strconv"
	"strings"
)

// Cell reads a number as a spreadsheet writes it where the decimal mark is mark, a point or a
// comma. The other of the two, a space or an apostrophe may stand between groups of three digits.
func Cell(text string, mark rune) (float64, bool) {
	digits, ok := PlainCell(text, mark)
	if !ok {
		return 0, false
	}
	f, err := strconv.ParseFloat(digits, 64)
	return f, err == nil
}

// PlainCell rewrites a number that Cell reads with a point and no groups, and keeps all its digits.
func PlainCell(text string, mark rune) (string, bool) {
	if allDigits(text) { // most cells of a long file
		return text, true
	}
	digits, exponent := strings.Map(plainRune, text), ""
	if i := strings.IndexAny(digits, "eE"); i >= 0 {
		digits, exponent = digits[:i], digits[i:]
	}
	unsigned := strings.TrimLeft(digits, "+-")
	sign := digits[:len(digits)-len(unsigned)]
	whole, fraction, marked := strings.Cut(unsigned, string(mark))
	if !allDigits(whole) {
		whole = ungroup(whole)
		if whole == "" || exponent != "" {
			return "", false
		}
	}
	if marked {
		whole += "." + fraction
	}
	return sign + whole + exponent, allDigits(fraction)
}

func allDigits(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

// ungroup returns the digits of a number in groups of three, or "" if it is not one.
func ungroup(text string) string {
	for _, separator := range []string{",", ".", " ", "'", "’"} {
		groups := strings.Split(text, separator)
		valid := len(groups[0]) >= 1 && len(groups[0]) <= 3 && text[0] != '0'
		for i, group := range groups {
			valid = valid && allDigits(group) && (i == 0 || len(group) == 3)
		}
		if valid {
			return strings.Join(groups, "")
		}
	}
	return ""
}
