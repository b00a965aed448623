package yamltree

import (
	"errors"
	"strings"

	"github.com/goccy/go-yaml"
	"github.com/goccy/go-yaml/ast"
	"github.com/goccy/go-yaml/parser"
	"github.com/goccy/go-yaml/scanner"
	"github.com/goccy/go-yaml/token"

	"netsim/internal/input/problem"
	"netsim/internal/input/textfile"
)

// reader turns one source into a tree.
type reader struct {
	source   problem.Pos // with Line 0
	lines    bool        // whether positions name lines
	text     textfile.Text
	problems *problem.List
	anchors  map[string]anchor
	nodes    int // so far, counting what aliases stand for
}

// Parse reads a file's bytes. It returns nil if no tree can be made of them, and adds all
// that is wrong to problems.
func Parse(name string, data []byte, problems *problem.List) *Node {
	r := reader{source: problem.Pos{Source: name}, lines: true, problems: problems}
	err := textfile.CheckSize(data, MaxBytes)
	if err == nil {
		r.text, err = textfile.Decode(data)
	}
	if err != nil {
		r.fail(0, "%v", err)
		return nil
	}
	return r.read()
}

// ParseArgument reads a value from the command line, like Parse. Unless it starts with a bracket
// or a quote it is taken as typed, so that a colon or # in a name needs no second layer of quotes.
func ParseArgument(source, text string, problems *problem.List) *Node {
	r := reader{source: problem.Pos{Source: source}, problems: problems}
	r.text.Body = strings.TrimSpace(text)
	switch text := r.text.Body; {
	case text == "":
		return &Node{Kind: Empty, Pos: r.source}
	case text == "~" || strings.EqualFold(text, "null"):
		return &Node{Kind: Null, Pos: r.source}
	case !strings.ContainsAny(text[:1], `[{"'`):
		return &Node{Kind: Scalar, Pos: r.source, Text: text}
	}
	return r.read()
}

func (r *reader) at(line int) problem.Pos {
	if !r.lines {
		return r.source
	}
	return problem.Pos{Source: r.source.Source, Line: line}
}

func (r *reader) fail(line int, format string, args ...any) {
	r.problems.Add(r.at(line), "", format, args...)
}

func lineOf(t *token.Token) int {
	if t == nil || t.Position == nil {
		return 0
	}
	return t.Position.Line
}

func (r *reader) read() (root *Node) {
	defer func() {
		if recover() != nil { // the parser indexes past the end of some unfinished input
			r.fail(0, "not valid YAML or JSON")
			root = nil
		}
	}()
	body, ok := r.plainSpaces()
	if !ok || !r.withinMarks(body) {
		return nil
	}
	tokens := tokenize(body)
	if !r.withinShape(tokens) || !r.oneDocument(tokens) {
		return nil
	}
	file, err := parser.Parse(tokens, 0, parser.AllowDuplicateMapKey())
	if err != nil {
		r.syntax(err)
		return nil
	}
	r.anchors = map[string]anchor{}
	for _, doc := range file.Docs {
		if doc.Body != nil && doc.Body.Type() != ast.DirectiveType {
			return r.convert(doc.Body, "")
		}
	}
	return r.convert(nil, "")
}

// tokenize stops at the first invalid token, which the parser then reports. The library's own
// lexer goes on, in quadratic time.
func tokenize(body string) token.Tokens {
	var s scanner.Scanner
	var tokens token.Tokens
	for s.Init(body); ; {
		more, err := s.Scan()
		if tokens.Add(more...); err != nil {
			return tokens
		}
	}
}

// oneDocument works on tokens, because the parser silently drops all that follows an empty document.
func (r *reader) oneDocument(tokens token.Tokens) bool {
	started, ended, directiveLine := false, false, 0
	for _, t := range tokens {
		switch {
		case t.Type == token.CommentType || lineOf(t) == directiveLine:
		case t.Type == token.DirectiveType && !started:
			directiveLine = lineOf(t)
		case t.Type == token.DocumentHeaderType:
			started, ended = true, started
		case t.Type == token.DocumentEndType:
			started, ended = true, true
		case ended:
			r.fail(lineOf(t), "a second YAML document starts here; a file holds one")
			return false
		default:
			started = true
		}
	}
	return true
}

// syntax reports the parser's error with the line that it concerns, and the usual cause.
func (r *reader) syntax(err error) {
	e, ok := errors.AsType[yaml.Error](err)
	if !ok {
		r.fail(0, "not valid YAML or JSON: %v", err)
		return
	}
	message, line := problem.Shorten(e.GetMessage()), lineOf(e.GetToken()) // Error draws the source, in quadratic time
	lines := strings.Split(r.text.Body, "\n")
	for i, text := range lines[:min(line, len(lines))] {
		var cause error
		switch text = strings.TrimSpace(text); {
		case strings.HasPrefix(text, "//"):
			cause = errors.New("a comment starts with #, not //")
		case strings.HasPrefix(text, "```"):
			cause = errors.New("remove the ``` lines, which are Markdown")
		case i+1 == line:
			cause = r.text.Check(text)
		}
		if cause != nil {
			r.fail(i+1, "%v", cause)
			return
		}
	}
	switch {
	case strings.Contains(message, "escape"):
		message += `; put text with a \ in single quotes`
	case strings.Contains(message, "in this context"), strings.Contains(message, "key name"), strings.Contains(message, "non-map"):
		message += "; check the indentation, and that each key has a colon and a space"
	}
	r.fail(line, "not valid YAML or JSON: %s", message)
}
