package keys

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"netsim/internal/input/problem"
	"netsim/internal/input/quantity"
)

// ReadAs is in every warning that says how a number was read.
const ReadAs = " is read as "

// Ambiguity says how a number such as 1.000 is read, if the key would also take it with the point
// as a thousands separator. Otherwise it returns "".
func (k *Key) Ambiguity(text string) string {
	grouped, ambiguous := quantity.WithoutThousandsPoint(text)
	if !ambiguous || k.Kind < Int {
		return ""
	}
	value, err := k.parse(text)
	if err != nil || k.format(value) == text { // netsim writes 2.048 itself, and must read it back in silence
		return ""
	}
	other, err := k.parse(grouped)
	if err != nil || k.check(other) != nil {
		return ""
	}
	return fmt.Sprintf("%s%s%s, because a point marks decimals; write %[3]s or %s, whichever is meant",
		problem.Quote(text), ReadAs, k.format(value), grouped)
}

// Reading is how a number that people write in two ways was read.
type Reading struct {
	problem.Problem
	value string // that the key was given
}

func (d *Decoder) noteReading(k *Key, at Path, pos problem.Pos, text string) {
	path := at.String()
	message := k.Ambiguity(text)
	if message == "" {
		delete(d.readings, path)
		return
	}
	value, _ := k.parse(text)
	d.readings[path] = Reading{problem.Problem{Pos: pos, Key: path, Message: message}, k.format(value)}
}

// Readings lists the ambiguous numbers that were decoded, in the order of their lines.
func (d *Decoder) Readings() []Reading {
	return slices.SortedFunc(maps.Values(d.readings), func(a, b Reading) int {
		return cmp.Or(strings.Compare(a.Pos.Source, b.Pos.Source), a.Pos.Line-b.Pos.Line, strings.Compare(a.Key, b.Key))
	})
}

// Warnings words the readings whose value is still in the struct that source points to.
func (k *Key) Warnings(source any, readings []Reading) []string {
	var warnings []string
	for _, r := range readings {
		now, err := k.valueAt(source, r.Key)
		if err == nil && now.Text == r.value {
			warnings = append(warnings, r.String())
		}
		if len(warnings) == problem.MaxListed {
			break
		}
	}
	return warnings
}
