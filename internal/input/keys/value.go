package keys

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
	"netsim/internal/input/yamltree"
)

// maxText bounds a text value, in bytes.
const maxText = 4096

// parse reads a leaf's value from text. Its error continues a sentence that starts with the text.
func (k *Key) parse(text string) (any, error) {
	for _, word := range k.Words {
		// YAML 1.1 tools read off as a truth value, and write it back as false.
		if same(word, text) || word == "off" && (same("false", text) || same("no", text)) {
			return Word(word), nil
		}
	}
	switch k.Kind {
	case List:
		return k.choose(commaList(strings.Trim(text, "[]"))), nil
	case Bool:
		return quantity.Bool(text)
	case Int:
		return quantity.Int(text, k.Unit)
	case Float:
		return quantity.Float(text, k.suffix())
	case Bytes:
		return quantity.Bytes(text)
	case Duration:
		return quantity.Duration(text)
	}
	return k.spelling(text), nil
}

// suffix is what may follow a Float.
func (k *Key) suffix() string {
	if k.Unit == "probability" || k.Unit == "share" || k.Unit == "" && k.min == 0.0 && k.max == 1.0 {
		return "%"
	}
	return k.Unit
}

// spelling returns the choice that was meant, or else the text.
func (k *Key) spelling(text string) string {
	for _, c := range k.Choices {
		if same(c.Name, text) {
			return c.Name
		}
	}
	return text
}

// choose puts a List's items in the declared order, once each. Unknown ones come first.
func (k *Key) choose(typed []string) []string {
	var items []string
	for _, text := range typed {
		items = append(items, k.spelling(text))
	}
	order := k.choiceNames()
	slices.SortStableFunc(items, func(a, b string) int { return slices.Index(order, a) - slices.Index(order, b) })
	return slices.Compact(items)
}

// check returns what is wrong with a leaf's value, and what is allowed.
func (k *Key) check(value any) error {
	switch v := value.(type) {
	case Word:
		if !slices.Contains(k.Words, string(v)) {
			return k.refuse(problem.Quote(string(v)), "is not allowed")
		}
		return nil
	case []string:
		for _, item := range v {
			if err := k.check(item); err != nil {
				return err
			}
		}
		return nil
	case string:
		return k.checkText(v)
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return k.refuse(fmt.Sprint(v), "is not a finite number")
		}
	case time.Duration:
		if v%time.Millisecond != 0 {
			return k.refuse(k.format(v), "is not a whole number of milliseconds")
		}
	}
	switch {
	case k.Choices != nil && !slices.Contains(k.choiceNames(), k.format(value)):
		return k.refuse(k.format(value), "is not allowed")
	case less(value, k.min) || less(k.max, value):
		return k.refuse(k.format(value), "is out of range")
	}
	return nil
}

func (k *Key) checkText(text string) error {
	names := k.choiceNames()
	switch {
	case len(text) > maxText:
		return fmt.Errorf("the text is longer than the limit of %d bytes", maxText)
	case !utf8.ValidString(text):
		return errors.New("the text is not valid UTF-8")
	case len(names) == 0 || slices.Contains(names, text):
		return nil
	}
	if near := problem.Nearest(text, append(names, k.Words...)); near != "" {
		return k.refuse(problem.Quote(text), "is unknown (did you mean "+near+"?)")
	}
	return k.refuse(problem.Quote(text), "is unknown")
}

func (k *Key) refuse(value, reason string) error {
	return fmt.Errorf("%s %s; use %s", value, reason, k.allowed())
}

// less compares two numbers of one type, and is false if either is absent.
func less(a, b any) bool {
	if b == nil {
		return false
	}
	switch a := a.(type) {
	case int64:
		return a < b.(int64)
	case float64:
		return a < b.(float64)
	case time.Duration:
		return a < b.(time.Duration)
	}
	return false
}

// allowed describes the values of a leaf.
func (k *Key) allowed() string {
	var text string
	switch {
	case k.Kind == List:
		text = "a list of any of " + strings.Join(k.choiceNames(), ", ")
	case k.Choices != nil:
		return alternatives(append(k.choiceNames(), k.Words...))
	default:
		text = map[Kind]string{
			Text: "any text", Bool: "true or false", Int: "a whole number", Float: "a number", Bytes: "a size", Duration: "a time",
		}[k.Kind]
	}
	if k.min != nil {
		text += " from " + k.format(k.min)
	}
	switch {
	case k.max != nil && k.min != nil:
		text += " to " + k.format(k.max)
	case k.max != nil:
		text += " up to " + k.format(k.max)
	}
	if k.Words != nil {
		text += ", or " + alternatives(k.Words)
	}
	return text
}

func alternatives(names []string) string {
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}

// format writes a leaf's value as YAML, in the one form that it has.
func (k *Key) format(value any) string {
	switch v := value.(type) {
	case Word:
		return yamltree.Quote(string(v))
	case string:
		return yamltree.Quote(v)
	case []string:
		items := k.choose(v)
		for i, item := range items {
			items[i] = yamltree.Quote(item)
		}
		return "[" + strings.Join(items, ", ") + "]"
	case float64:
		return quantity.FormatFloat(v)
	case time.Duration:
		return quantity.FormatDuration(v)
	case int64:
		if k.Kind == Bytes {
			return quantity.FormatBytes(v)
		}
	}
	return fmt.Sprint(value)
}
