// Package yamltree reads YAML and JSON into a plain tree that remembers where each part was
// written. Scalars stay text: the key that takes one decides what it means.
package yamltree

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"netsim/internal/input/problem"
)

// Kind is what a node is.
type Kind int

// The kinds of node.
const (
	Empty Kind = iota // nothing was written
	Null              // null or ~ was written
	Scalar
	Sequence
	Mapping
)

func (k Kind) String() string {
	return [...]string{"nothing", "null", "a single value", "a list", "a mapping"}[k]
}

// Node is a value. Aliases share nodes, so a tree must not be changed.
type Node struct {
	Kind    Kind
	Pos     problem.Pos
	Text    string  // of a Scalar
	Items   []*Node // of a Sequence
	Entries []Entry // of a Mapping, in the order written, with distinct keys

	// Tight is set for an unquoted value that follows a comma with no space, as 000 does in [1,000].
	Tight bool
}

// Entry is a key of a mapping and its value.
type Entry struct {
	Key   string
	Pos   problem.Pos
	Value *Node
}

// Cut returns the entry with that key, in any letter case, and the mapping without it.
// The entry is nil if there is none.
func (n *Node) Cut(key string) (*Entry, *Node) {
	for i, e := range n.Entries {
		if strings.EqualFold(e.Key, key) {
			rest := *n
			rest.Entries = slices.Concat(n.Entries[:i], n.Entries[i+1:])
			return &e, &rest
		}
	}
	return nil, n
}

var (
	plainText = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_./-]*$`)
	reserved  = regexp.MustCompile(`^(?i:null|true|false|yes|no|on|off|y|n)$`)
)

// Quote writes valid UTF-8 so that any YAML reader takes it for that text, as a key or a value.
func Quote(text string) string {
	if plainText.MatchString(text) && !reserved.MatchString(text) {
		return text
	}
	return strconv.Quote(text) // Go's escapes are all YAML's too
}
