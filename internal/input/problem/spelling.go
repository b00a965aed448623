package problem

import (
	"slices"
	"strings"
	"unicode"
)

// name is a name taken apart.
type name struct {
	text    string
	words   []word
	joined  word   // all of them, with nothing between
	numbers string // its runs of digits, with spaces between
}

func parseName(text string) name {
	n := name{text: text}
	words := strings.FieldsFunc(strings.ToLower(text), func(r rune) bool { return strings.ContainsRune("_-. ", r) })
	for _, w := range words {
		n.words = append(n.words, parseWord(w))
	}
	n.joined = parseWord(strings.Join(words, ""))
	n.numbers = numbersIn(text)
	return n
}

func (n name) endsInUnit() bool { return len(n.words) > 1 && n.words[len(n.words)-1].unit }

// word is a part of a name, in lower case.
type word struct {
	text       string
	runes      []rune
	unit, term bool
}

var (
	units = strings.Fields("ns us ms s sec secs seconds min minutes h hours hz khz mhz ghz db dbm dbw dbi w mw m km kmh mph mps " +
		"bps kbps mbps gbps bits bytes kb mb gb deg rad percent")

	// terms are words of the field that are a letter or two from another one.
	terms = strings.Fields("dl ul tx rx fdd tdd ack nack min max mean median pdcch pdsch pucch pusch phich prach pcell scell " +
		"snr sinr sir ber bler cqi csi pdu sdu transmissions retransmissions")
)

func parseWord(text string) word {
	return word{text: text, runes: []rune(text), unit: slices.Contains(units, text), term: slices.Contains(terms, text)}
}

// numbersIn returns the numbers in a text, with the sign that it starts with.
func numbersIn(text string) string {
	numbers := strings.Join(strings.FieldsFunc(text, func(r rune) bool { return !unicode.IsDigit(r) }), " ")
	if strings.HasPrefix(text, "-") {
		return "-" + numbers
	}
	return numbers
}

// withinEdits reports whether so many insertions, deletions, replacements and swaps of neighbours
// turn a into b. For the few edits of a misspelling, its time is linear in the length.
func withinEdits(a, b []rune, edits int) bool {
	same := commonPrefix(a, b)
	a, b = a[same:], b[same:]
	switch {
	case len(a) == 0 || len(b) == 0:
		return len(a)+len(b) <= edits
	case edits == 0:
		return false
	}
	swapped := len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0]
	return swapped && withinEdits(a[2:], b[2:], edits-1) ||
		withinEdits(a[1:], b[1:], edits-1) ||
		withinEdits(a[1:], b, edits-1) ||
		withinEdits(a, b[1:], edits-1)
}

func commonPrefix(a, b []rune) int {
	n := 0
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}
