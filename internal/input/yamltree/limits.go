package yamltree

import (
	"strings"

	"github.com/goccy/go-yaml/token"
)

// Limits on one source. They are checked before the parser runs, because its time and memory
// grow with the square of a mapping's keys and with the length of their paths.
const (
	MaxBytes   = 1_000_000
	MaxEntries = 25_000  // colons, commas and dashes outside text
	MaxNodes   = 100_000 // after aliases are expanded; also all punctuation marks
	MaxDepth   = 20
	MaxKeys    = 2_000 // of one mapping in block style

	maxPathBytes = 1_000
)

// withinMarks bounds the number of tokens before any is made.
func (r *reader) withinMarks(body string) bool {
	marks := strings.Count(body, "\n...")
	for i := range len(body) {
		if strings.IndexByte("[]{},:-?&*!|>%#\"'", body[i]) >= 0 {
			marks++
		}
	}
	if marks > MaxNodes {
		r.fail(0, "too many keys and values; the limit is %d punctuation marks", MaxNodes)
	}
	return marks <= MaxNodes
}

// level is a collection that is open at some token.
type level struct {
	column  int // of its keys or dashes; 0 in brackets
	keys    int
	keySize int // of its current key
}

// withinShape bounds depth and width.
func (r *reader) withinShape(tokens token.Tokens) bool {
	var open []level
	brackets, entries, prefixes := 0, 0, 0
	for i, t := range tokens {
		switch t.Type {
		case token.AnchorType, token.TagType, token.MappingKeyType:
			prefixes++ // the parser nests a run of them
		case token.SequenceEntryType, token.MappingValueType, token.CollectEntryType:
			entries, prefixes = entries+1, 0
		}
		switch t.Type {
		case token.MappingStartType, token.SequenceStartType:
			open = append(open, level{})
			brackets++
		case token.MappingEndType, token.SequenceEndType:
			if brackets > 0 {
				open = open[:len(open)-1]
				brackets--
			}
		case token.SequenceEntryType, token.MappingKeyType:
			if brackets == 0 {
				open = enter(open, t.Position.Column)
			}
		case token.MappingValueType:
			key := tokens[max(i-1, 0)]
			if brackets == 0 {
				open = enter(open, key.Position.Column)
				open[len(open)-1].keys++
			}
			open[len(open)-1].keySize = len(key.Value)
		}
		path := 0
		for _, l := range open {
			path += l.keySize
		}
		switch {
		case entries > MaxEntries:
			r.fail(lineOf(t), "more than the limit of %d keys and items", MaxEntries)
		case len(open)+prefixes > MaxDepth:
			r.fail(lineOf(t), "nested deeper than the limit of %d levels", MaxDepth)
		case len(open) > 0 && open[len(open)-1].keys > MaxKeys:
			r.fail(lineOf(t), "more than the limit of %d keys in one mapping", MaxKeys)
		case path > maxPathBytes:
			r.fail(lineOf(t), "a key's path is longer than the limit of %d bytes", maxPathBytes)
		default:
			continue
		}
		return false
	}
	return true
}

// enter closes the block collections to the right of a column, and opens one there if need be.
func enter(open []level, column int) []level {
	for len(open) > 0 && open[len(open)-1].column > column {
		open = open[:len(open)-1]
	}
	if len(open) == 0 || open[len(open)-1].column < column {
		open = append(open, level{column: column})
	}
	return open
}
