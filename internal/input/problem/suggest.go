package problem

import (
	"slices"
	"strings"
)

// Nearest returns the known name that the typed one is a misspelling of, or "". It never returns
// the typed name, nor one that stands for another quantity: whoever takes up such a suggestion
// gets a valid file and a wrong result.
func Nearest(typed string, known []string) string { return NewNames(known).Nearest(typed) }

// Hint suggests the nearest known name, or else lists them.
func Hint(typed string, known []string) string {
	if near := Nearest(typed, known); near != "" {
		return "did you mean " + near + "?"
	}
	const most = 30
	switch {
	case len(known) == 0:
		return "there are none"
	case len(known) > most:
		return "known are " + strings.Join(alikeFirst(typed, known)[:most], ", ") + " and others"
	}
	return "known are " + strings.Join(known, ", ")
}

// alikeFirst orders names by how much of their start they share with the typed one.
func alikeFirst(typed string, known []string) []string {
	shared := func(name string) int { return commonPrefix([]rune(typed), []rune(name)) }
	return slices.SortedStableFunc(slices.Values(known), func(a, b string) int { return shared(b) - shared(a) })
}

// Names is a list of known names, prepared for many calls of Nearest.
type Names struct {
	names      []name
	vocabulary map[string]bool // the words of all of them
}

// NewNames prepares a list.
func NewNames(known []string) Names {
	n := Names{vocabulary: map[string]bool{}}
	for _, text := range known {
		parsed := parseName(text)
		n.names = append(n.names, parsed)
		for _, w := range parsed.words {
			n.vocabulary[w.text] = true
		}
	}
	return n
}

// Nearest is the function of that name for a prepared list.
func (n Names) Nearest(text string) string {
	typed := parseName(text)
	if len(typed.words) == 0 {
		return ""
	}
	best, fewest := "", unrelated
	for _, known := range n.names {
		edits := n.slips(typed, known)
		if edits < fewest && known.text != text {
			best, fewest = known.text, edits
		}
	}
	if best == "" {
		return n.completion(typed)
	}
	return best
}

// unrelated is more slips than a misspelt name has.
const unrelated = 4

// slips counts the slips of the hand between two names, up to unrelated.
func (n Names) slips(typed, known name) int {
	a, b := typed.words, known.words
	switch {
	case typed.numbers != known.numbers:
		return unrelated // p50 is not p5
	case typed.joined.text == known.joined.text:
		return 0
	case len(a) == len(b):
		return n.slipsByWord(a, b)
	case len(a)+1 == len(b) && b[len(a)].unit:
		return 1 + n.slipsByWord(a, b[:len(a)])
	case len(a) == len(b)+1 && a[len(b)].unit:
		return 1 + n.slipsByWord(a[:len(b)], b)
	case len(a) == 1 && withinEdits(typed.joined.runes, known.joined.runes, 1):
		return 1
	}
	return unrelated
}

func (n Names) slipsByWord(typed, known []word) int {
	sum := 0
	for i := 0; i < len(typed) && sum < unrelated; i++ {
		sum += n.slipsInWord(typed[i], known[i])
	}
	return sum
}

func (n Names) slipsInWord(typed, known word) int {
	switch {
	case typed.text == known.text:
		return 0
	case isPlural(typed.text, known.text), isPlural(known.text, typed.text):
		return 1
	case typed.unit, typed.term, n.vocabulary[typed.text]:
		return unrelated // a word that has a meaning was typed on purpose
	case len(typed.runes) > 1 && strings.HasPrefix(known.text, typed.text):
		return 1
	case len(typed.runes) > 2 && withinEdits(typed.runes, known.runes, 1):
		return 1
	case len(typed.runes) > 5 && withinEdits(typed.runes, known.runes, 2):
		return 2
	case len(known.runes) > 9 && withinEdits(typed.runes, known.runes, 3):
		return 3
	}
	return unrelated
}

func isPlural(plural, singular string) bool {
	stem, found := strings.CutSuffix(plural, "s")
	return found && len(stem) > 1 && stem == singular
}

// completion returns the only name that starts with the typed one, or "".
func (n Names) completion(typed name) string {
	start := typed.joined
	if len(start.runes) < 3 {
		return ""
	}
	found := ""
	for _, known := range n.names {
		sameNumbers := typed.numbers == "" || typed.numbers == known.numbers
		if !sameNumbers || known.text == typed.text || !strings.HasPrefix(known.joined.text, start.text) {
			continue
		}
		if found != "" || typed.endsInUnit() {
			return ""
		}
		found = known.text
	}
	return found
}
