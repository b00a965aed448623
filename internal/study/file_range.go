package study

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"netsim/internal/input/keys"
	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
	"netsim/internal/input/yamltree"
)

// span is a range of a key's values, as written.
type span struct{ from, to, step, factor string }

func rangeKeys() []string { return []string{"from", "to", "step", "factor"} }

func isRangeKey(key string) bool { return indexFold(rangeKeys(), key) >= 0 }

func (l *loader) readRange(key string, e yamltree.Entry) {
	var s span
	fields := []*string{&s.from, &s.to, &s.step, &s.factor}
	for _, part := range e.Value.Entries {
		switch i := indexFold(rangeKeys(), part.Key); {
		case i < 0:
			l.problems.Add(part.Pos, key, "a range has no key %s; %s", problem.Quote(part.Key), problem.Hint(part.Key, rangeKeys()))
		case part.Value.Kind != yamltree.Scalar || *fields[i] != "":
			l.problems.Add(part.Pos, key, "a range takes one value for %s", rangeKeys()[i])
		default:
			*fields[i] = part.Value.Text
			continue
		}
		return
	}
	if err := l.addRange(key, e.Pos, s, false); err != nil {
		l.problems.Add(e.Pos, key, "%v", err)
	}
}

// addRange adds an axis. The range of a search needs no step, and always includes its end.
func (l *loader) addRange(key string, pos problem.Pos, s span, search bool) error {
	if l.cases() > MaxCases { // many long ranges must not fill the memory before they are refused
		return fmt.Errorf("the study has more than the limit of %d scenarios", MaxCases)
	}
	if s.from == "" || s.to == "" {
		return errors.New("a range needs from and to")
	}
	texts := []string{s.from} // for an unknown key, which resolving the scenario will explain
	if k := l.lookup(key); k != nil {
		var err error
		if texts, err = s.expand(scale{k}, search); err != nil {
			return err
		}
		l.warnOfRange(k, key, pos, s)
	}
	values := make([]*yamltree.Node, len(texts))
	for i, text := range texts {
		values[i] = &yamltree.Node{Kind: yamltree.Scalar, Pos: pos, Text: text}
	}
	l.addAxis(key, pos, values)
	return nil
}

// lookup finds a scenario key's declaration, also past a group's name that holds dots.
func (l *loader) lookup(dotted string) *keys.Key {
	names := strings.Split(dotted, ".")
	for {
		if k := l.scenario.Lookup(strings.Join(names, ".")); k != nil || len(names) < 4 {
			return k
		}
		names = slices.Delete(names, 1, 2)
	}
}

func (s span) expand(sc scale, search bool) ([]string, error) {
	from, err := sc.parse("from", s.from)
	if err != nil {
		return nil, err
	}
	to, err := sc.parse("to", s.to)
	if err != nil {
		return nil, err
	}
	if to < from || search && to == from {
		return nil, errors.New("a range rises, so to must be above from")
	}
	next, err := s.progression(sc, from, to, search)
	if err != nil {
		return nil, err
	}
	if next(MaxCases) <= to {
		return nil, fmt.Errorf("the range has more than the limit of %d values", MaxCases)
	}
	var texts []string
	for i := 0; next(i) <= to; i++ {
		texts = append(texts, sc.format(next(i)))
	}
	if search {
		texts = append(texts, sc.format(to))
	}
	return slices.Compact(texts), nil
}

// progression returns the range's ith value, also beyond its end.
func (s span) progression(sc scale, from, to float64, search bool) (func(i int) float64, error) {
	var step float64
	var err error
	switch {
	case s.step != "" && s.factor != "":
		return nil, errors.New("a range has a step or a factor, not both")
	case s.factor != "":
		factor, err := quantity.Float(s.factor, "")
		if err != nil || factor <= 1 || from <= 0 {
			return nil, errors.New("factor must be a number above 1, and from above 0")
		}
		return func(i int) float64 { return sc.round(from*power(factor, i), 0) }, nil
	case s.step != "":
		if step, err = sc.parse("step", s.step); err != nil {
			return nil, err
		}
	case search:
		step = roundStep((to-from)/100, sc.Kind != keys.Float)
	case sc.Kind == keys.Int:
		step = 1
	}
	if step <= 0 {
		return nil, errors.New("this range needs a step above 0, or a factor")
	}
	return func(i int) float64 { return sc.round(from+float64(float64(i)*step), step) }, nil
}

func power(x float64, n int) float64 {
	result := 1.0
	for ; n > 0; n, x = n/2, x*x {
		if n%2 == 1 {
			result *= x
		}
	}
	return result
}

// roundStep returns the least of ... 0.5, 1, 2, 5, 10 ... that is at least x.
func roundStep(x float64, whole bool) float64 {
	if whole && x <= 1 {
		return 1
	}
	for exponent := -300; ; exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			if step := digit * math.Pow10(exponent); step >= x {
				return step
			}
		}
	}
}

// scale reads and writes the values of a key as numbers: times in ms, sizes in bytes.
type scale struct{ *keys.Key }

func (sc scale) parse(name, text string) (x float64, err error) {
	var n int64
	switch sc.Kind {
	case keys.Float:
		unit := sc.Unit
		if strings.HasSuffix(text, "%") && slices.Contains([]string{"probability", "share", ""}, unit) {
			unit = "%"
		}
		x, err = quantity.Float(text, unit)
	case keys.Int:
		n, err = quantity.Int(text, sc.Unit)
	case keys.Bytes:
		n, err = quantity.Bytes(text)
	case keys.Duration:
		var d time.Duration
		if d, err = quantity.Duration(text); err == nil && d%time.Millisecond != 0 {
			err = errors.New("is not a whole number of milliseconds")
		}
		n = d.Milliseconds()
	default:
		return 0, errors.New("a range needs a key that takes a number, a time or a size")
	}
	if err == nil && max(n, -n) > 1<<53 {
		err = errors.New("is too large for a range")
	}
	if err != nil {
		return 0, fmt.Errorf("%s: %s %w", name, problem.Quote(text), err)
	}
	return x + float64(n), nil
}

// round removes the error of binary arithmetic, so that 0.1 + 2 × 0.1 is the 0.3 of a list.
func (sc scale) round(x, step float64) float64 {
	switch {
	case sc.Kind != keys.Float:
		return math.Round(x)
	case math.Abs(x) < step*1e-9:
		return 0
	}
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', 11, 64), 64)
	return x
}

func (sc scale) format(x float64) string {
	switch sc.Kind {
	case keys.Float:
		return quantity.FormatFloat(x)
	case keys.Duration:
		return fmt.Sprintf("%.0fms", x)
	}
	return fmt.Sprintf("%.0f", x)
}
