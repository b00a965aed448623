package study

import (
	"fmt"
	"slices"
	"strings"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
)

// warn adds a warning, unless it is there or there are many. Those that say how a number was read
// have more room, so that no other kind hides them.
func (l *loader) warn(warning string) {
	most := 10
	if strings.Contains(warning, keys.ReadAs) {
		most = problem.MaxListed
	}
	if len(l.warnings) < most && !slices.Contains(l.warnings, warning) {
		l.warnings = append(l.warnings, warning)
	}
}

func (l *loader) warnAt(pos problem.Pos, key, message string) {
	l.warn(problem.Problem{Pos: pos, Key: key, Message: message}.String())
}

// warnOfRange says how the ambiguous numbers of a range were read.
func (l *loader) warnOfRange(k *keys.Key, key string, pos problem.Pos, s span) {
	for _, text := range []string{s.from, s.to, s.step} {
		if message := k.Ambiguity(text); message != "" {
			l.warnAt(pos, key, message)
		}
	}
}

// warnOfLists says how a resolved axis was read, if its commas and spaces may stand either
// between numbers or within them.
func (l *loader) warnOfLists(a *axis) {
	if a.variants {
		return
	}
	spaced := slices.ContainsFunc(a.choices[1:], func(c choice) bool { return !c.value.Tight })
	for i, c := range a.choices {
		if c.resolved.Key.Kind < keys.Int {
			return
		}
		text := c.value.Text
		// With several values listed, a decimal comma can only be in quotes or on a line of its own, which settles it.
		if quantity.CouldBeSeveral(text) && (len(a.choices) == 1 || !strings.Contains(text, ",")) {
			l.warnAt(c.pos, a.Key, fmt.Sprintf("%s%sthe one value %s; a list has brackets, and a comma and a space between its values",
				problem.Quote(text), keys.ReadAs, c.resolved.Text))
		}
		if i == 0 || !c.value.Tight {
			continue
		}
		// [100,200,300] is plainly three values. [500, 1,500] and [1,000] are not so plain.
		before := a.choices[i-1]
		if quantity.CouldBeOne(before.value.Text, text) && (spaced || hasLeadingZero(text)) {
			l.warnAt(c.pos, a.Key, fmt.Sprintf("%s%sthe two values %s and %s, because a comma ends a value; write one number without a comma, or two with a space after it",
				problem.Quote(before.value.Text+","+text), keys.ReadAs, before.resolved.Text, c.resolved.Text))
		}
	}
}

func hasLeadingZero(number string) bool {
	return len(number) > 1 && number[0] == '0' && number[1] >= '0' && number[1] <= '9'
}
