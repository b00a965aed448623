package quantity

import (
	"regexp"
	"strings"
)

var (
	thousandsPoint = regexp.MustCompile(`^([-+]?[1-9][0-9]{0,2})\.([0-9]{3}(?: *[\pL%][\pL/]*)?)$`)
	severalNumbers = regexp.MustCompile(`^[-+]?[0-9][0-9.]*[, ][0-9]`)
	firstHalf      = regexp.MustCompile(`^[-+]?[0-9]+$`)
	secondHalf     = regexp.MustCompile(`^(?:[0-9]+|[0-9]{3}\.[0-9]+)(?: *[\pL%].*)?$`)
)

func plain(text string) string { return strings.TrimSpace(strings.Map(plainRune, text)) }

// WithoutThousandsPoint returns what a number such as 1.500 or 1.500 kB means where a point
// separates thousands. It reports false if the text cannot be read so.
func WithoutThousandsPoint(text string) (string, bool) {
	m := thousandsPoint.FindStringSubmatch(plain(text))
	if m == nil {
		return "", false
	}
	return m[1] + m[2], true
}

// CouldBeSeveral reports whether a number such as 3,30 or 10 100 could also be a list.
func CouldBeSeveral(text string) bool { return severalNumbers.MatchString(plain(text)) }

// CouldBeOne reports whether two values would be one number with a comma between them, as in 1,000 or 0,5s.
func CouldBeOne(first, second string) bool {
	return firstHalf.MatchString(plain(first)) && secondHalf.MatchString(plain(second))
}
