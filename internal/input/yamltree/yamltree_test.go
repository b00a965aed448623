package yamltree

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"netsim/internal/input/problem"
)

func show(n *Node) string {
	var parts []string
	for _, item := range n.Items {
		parts = append(parts, show(item))
	}
	for _, e := range n.Entries {
		parts = append(parts, e.Key+"="+show(e.Value))
	}
	inner := strings.Join(parts, " ")
	return [...]string{"_", "~", n.Text, "[" + inner + "]", "{" + inner + "}"}[n.Kind]
}

func TestTrees(t *testing.T) {
	for text, want := range map[string]string{
		"":                                      "_",
		"# nothing\n":                           "_",
		"b: 010\na: 1.50\nc: no":                "{b=010 a=1.50 c=no}",
		"a:\nb: null\nc: 'null'\nd: {e: }":      "{a=_ b=~ c=null d={e=_}}",
		"%YAML 1.2\n---\na: 1\n...\n":           "{a=1}",
		"---\na: 1\n---\n":                      "{a=1}",
		"a:\n\tb:\t1\n\tc:\n\t\t- 'x\ty'":       "{a={b=1 c=[x\ty]}}",
		"a:\u00a0\n\u00a0\u00a0b:\u00a01":       "{a={b=1}}",
		"{\n\t\"a\":[1,\n  {\"b\":null}]}":      "{a=[1 {b=~}]}",
		"a: &x {p: 1, q: 2}\nb: {<<: *x, p: 3}": "{a={p=1 q=2} b={p=3 q=2}}",
		"a: !!str 1\nb: >\n  x\n  y\n":          "{a=1 b=x y}",
		"a: 1 # \xf2\xe5\xf1\xf2":               "{a=1}",
	} {
		var problems problem.List
		if n := Parse("f", []byte(text), &problems); problems.Err() != nil || show(n) != want {
			t.Errorf("%q: got %+v, %v; want %s", text, n, problems.Err(), want)
		}
	}
}

func TestRefusals(t *testing.T) {
	numbered := func(format string, n int) string {
		var b strings.Builder
		for i := range n {
			fmt.Fprintf(&b, format, i+1, i)
		}
		return b.String()
	}
	for _, c := range []struct{ text, want string }{
		{"a:\n  b: 1\n\n  b: 2", "f:4: a.b: repeated key; it is already on line 2"},
		{"a: 1\r\nb: {c: 1\r\n", "f:2: not valid YAML"},
		{"a: 1\nb=2\n", "f:2: not valid YAML or JSON: non-map value is specified; check the indentation"},
		{"a:\n  b: 1\n\tc: 2", "f:3: this line is indented with a tab and line 2 with spaces"},
		{"a: 1\n---\nb: 2", "f:3: a second YAML document"},
		{"---\n---\nb: 2", "f:3: a second YAML document"},
		{"a: 1\n...\nb: 2", "f:3: a second YAML document"},
		{"// x\n{\"a\": 1}", "f:1: a comment starts with #"},
		{"```yaml\na: 1\n```", "f:1: remove the ```"},
		{`a: "C:\data"`, "single quotes"},
		{"a: 1\nb: \xf2\xe5\xf1\xf2", "f:2: b: this text is in an unknown code page"},
		{"a: !include x", "f:1: a: the YAML tag"},
		{"a: &a [*a]", "no finished anchor"},
		{"a: &a 1\nb: {<<: *a}", "<< merges mappings"},
		{"null: 1", "a key must be text"},
		{strings.Repeat("#", MaxBytes+1), "larger than the limit of 1 MB"},
		{strings.Repeat("[", MaxNodes+1), "punctuation"},
		{strings.Repeat("[", 5000), "nested deeper"},
		{strings.Repeat("- ", 5000), "nested deeper"},
		{strings.Repeat("a: ", 5000), "nested deeper"},
		{"a: " + strings.Repeat("&a ", 5000), "nested deeper"},
		{strings.Repeat("@ ", 400000), "reserved character"},
		{strings.Repeat("k", 2000) + ": 1", "path is longer"},
		{numbered("k%d: %d\n", MaxKeys+1), "keys in one mapping"},
		{"[" + strings.Repeat("1,", MaxEntries+1) + "]", "keys and items"},
		{"a0: &a0 x\n" + numbered("a%[1]d: &a%[1]d [*a%[2]d, *a%[2]d]\n", 64), "aliases expand"},
	} {
		var problems problem.List
		if Parse("f", []byte(c.text), &problems); !strings.Contains(problems.Error(), c.want) {
			t.Errorf("%.40q: got %q, want %q", c.text, problems.Error(), c.want)
		}
	}
}

func TestArguments(t *testing.T) {
	for text, want := range map[string]string{
		"": "_", "null": "~", "'null'": "null", " run #3: b ": "run #3: b", "-3": "-3", "[a, b]": "[a b]", "{a: {b: 1}}": "{a={b=1}}",
	} {
		var problems problem.List
		if n := ParseArgument("arg", text, &problems); problems.Err() != nil || show(n) != want || n.Pos.Line != 0 {
			t.Errorf("%q: got %+v, %v; want %s", text, n, problems.Err(), want)
		}
	}
}

func FuzzQuote(f *testing.F) {
	for _, seed := range []string{"a", "", "no", "1", "a: b #", "<<", "~", " \t\n\r\\\"'", "\x00\x7f\u0085\u00a0\u2028\ufeff\U000e0001é😀", "---"} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		if !utf8.ValidString(text) || len(text) > maxPathBytes/2 {
			t.Skip()
		}
		var problems problem.List
		n := Parse("f", fmt.Appendf(nil, "%[1]s:\n  %[1]s: %[1]s\n", Quote(text)), &problems)
		if want := fmt.Sprintf("{%[1]s={%[1]s=%[1]s}}", text); problems.Err() != nil || show(n) != want {
			t.Errorf("%s: got %+v, %v", Quote(text), n, problems.Err())
		}
	})
}
