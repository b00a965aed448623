package yamltree

import (
	"strings"

	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/token"

	"netsim/internal/input/problem"
)

// anchor is a named node and the number of nodes in it.
type anchor struct {
	node *Node
	size int
}

// convert makes a Node of the parser's node at a dotted path, or returns nil after a fatal problem.
func (r *reader) convert(from ast.Node, path string) *Node {
	if from == nil {
		return &Node{Kind: Empty, Pos: r.source}
	}
	n := &Node{Pos: r.at(lineOf(from.GetToken()))}
	r.nodes++
	switch from := from.(type) {
	case *ast.MappingNode:
		return r.mapping(n, from.Values, path)
	case *ast.SequenceNode:
		n.Kind = Sequence
		for _, value := range from.Values {
			item := r.convert(value, path)
			if item == nil {
				return nil
			}
			n.Items = append(n.Items, item)
		}
	case *ast.AnchorNode:
		before := r.nodes
		n = r.convert(from.Value, path)
		r.anchors[from.Name.GetToken().Value] = anchor{n, r.nodes - before}
	case *ast.AliasNode:
		return r.alias(from.Value.GetToken().Value, n.Pos, path)
	case *ast.MappingKeyNode:
		return r.convert(from.Value, path)
	case *ast.TagNode:
		if !strings.HasPrefix(from.Start.Value, "!!") || strings.Contains(from.Start.Value, "binary") {
			r.problems.Add(n.Pos, path, "the YAML tag %s is not supported; quote text that starts with !", problem.Quote(from.Start.Value))
			return nil
		}
		return r.convert(from.Value, path)
	case *ast.NullNode:
		if from.Token.Type != token.ImplicitNullType {
			n.Kind = Null
		}
	case *ast.LiteralNode:
		return r.scalar(n, strings.TrimRight(from.Value.Value, "\n"), path)
	default:
		n.Tight = isTight(from.GetToken())
		return r.scalar(n, from.GetToken().Value, path)
	}
	return n
}

func isTight(t *token.Token) bool {
	afterComma := t.Prev != nil && t.Prev.Type == token.CollectEntryType
	return afterComma && strings.HasPrefix(t.Origin, t.Value) // the origin has the spaces and quotes before a value
}

func (r *reader) scalar(n *Node, text, path string) *Node {
	if err := r.text.Check(text); err != nil {
		r.problems.Add(n.Pos, path, "%v", err)
		return nil
	}
	n.Kind, n.Text = Scalar, text
	return n
}

func (r *reader) alias(name string, pos problem.Pos, path string) *Node {
	a, ok := r.anchors[name]
	if !ok {
		r.problems.Add(pos, path, "the alias %s has no finished anchor before it", problem.Quote("*"+name))
		return nil
	}
	if r.nodes += a.size; r.nodes > MaxNodes {
		r.problems.Add(pos, path, "aliases expand to more than the limit of %d values", MaxNodes)
		return nil
	}
	return a.node
}

func (r *reader) mapping(n *Node, pairs []*ast.MappingValueNode, path string) *Node {
	n.Kind = Mapping
	seen := map[string]problem.Pos{}
	var merged []*Node
	for _, pair := range pairs {
		key := r.convert(pair.Key, path)
		if key == nil {
			return nil
		}
		if key.Kind != Scalar {
			r.problems.Add(key.Pos, path, "a key must be text, not %v; put it in quotes", key.Kind)
			return nil
		}
		keyPath := strings.TrimPrefix(path+"."+problem.Shorten(key.Text), ".")
		value := r.convert(pair.Value, keyPath)
		if value == nil {
			return nil
		}
		first, repeated := seen[key.Text]
		switch {
		case pair.Key.IsMergeKey() && value.Kind == Sequence:
			merged = append(merged, value.Items...)
		case pair.Key.IsMergeKey():
			merged = append(merged, value)
		case repeated:
			Repeated(r.problems, key.Pos, first, keyPath)
		default:
			seen[key.Text] = key.Pos
			n.Entries = append(n.Entries, Entry{key.Text, key.Pos, value})
		}
	}
	for _, source := range merged { // under <<, a mapping's own keys win, and then the earliest
		if source.Kind != Mapping {
			r.problems.Add(source.Pos, path, "<< merges mappings, not %v", source.Kind)
		}
		for _, e := range source.Entries {
			if _, ok := seen[e.Key]; !ok {
				seen[e.Key] = e.Pos
				n.Entries = append(n.Entries, e)
			}
		}
	}
	return n
}

// Repeated reports a key that a mapping has twice.
func Repeated(problems *problem.List, pos, first problem.Pos, key string) {
	if first.Line == 0 {
		problems.Add(pos, key, "repeated key")
		return
	}
	problems.Add(pos, key, "repeated key; it is already on line %d", first.Line)
}
