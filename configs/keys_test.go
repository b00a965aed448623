package configs

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"

	"netsim/internal/input/keys"
)

func TestEveryKeyAndChoiceIsDescribed(t *testing.T) {
	var visit func(k *keys.Key)
	visit = func(k *keys.Key) {
		for _, c := range k.Keys {
			if !strings.HasSuffix(c.Doc, ".") || strings.Contains(c.Doc, "|") {
				t.Errorf("%s: description %q", c.Name, c.Doc)
			}
			if visit(c); c.Member != nil {
				visit(c.Member)
			}
		}
	}
	visit(declared())
	for _, key := range []string{"scheduler", "harq_ack.codebook", "ues.NAME.ul.model", "trace"} {
		if choices := Choices(key); len(choices) < 2 || slices.ContainsFunc(choices, func(c Choice) bool { return c.Doc == "" }) {
			t.Errorf("%s: choices %v", key, choices)
		}
	}
}

// schema is the part of JSON Schema that Schema uses for values.
type schema struct {
	Type             any
	Enum             []any
	Const, Default   any
	Pattern          string
	Minimum, Maximum *float64
	AnyOf            []schema
	Properties       map[string]schema
	Additional       json.RawMessage `json:"additionalProperties"`
	Items            *schema
}

func (s schema) allowsType(name string) bool {
	list, _ := s.Type.([]any)
	return s.Type == nil || s.Type == name || slices.Contains(list, any(name))
}

func (s schema) accepts(value any) bool {
	switch v := value.(type) {
	case map[string]any:
		for key, item := range v {
			sub, known := s.Properties[key]
			if !known && json.Unmarshal(s.Additional, &sub) != nil || !sub.accepts(item) {
				return false
			}
		}
		return s.Type != nil && s.allowsType("object")
	case []any:
		if s.AnyOf == nil {
			return s.Items != nil && !slices.ContainsFunc(v, func(item any) bool { return !s.Items.accepts(item) })
		}
	}
	switch {
	case s.AnyOf != nil:
		return slices.ContainsFunc(s.AnyOf, func(form schema) bool { return form.accepts(value) })
	case s.Enum != nil || s.Const != nil:
		return s.Const == value && value != nil || slices.Contains(s.Enum, value)
	}
	switch v := value.(type) {
	case string:
		return s.allowsType("string") && regexp.MustCompile(s.Pattern).MatchString(v)
	case float64:
		return (s.allowsType("number") || s.allowsType("integer") && v == float64(int64(v))) &&
			(s.Minimum == nil || v >= *s.Minimum) && (s.Maximum == nil || v <= *s.Maximum)
	case bool:
		return s.allowsType("boolean")
	}
	return s.allowsType("null")
}

func TestSchemaAgreesWithTheLoader(t *testing.T) {
	var root schema
	if err := json.Unmarshal(Schema(), &root); err != nil {
		t.Fatal(err)
	}
	for name, section := range root.Properties {
		for key, s := range section.Properties {
			if s.Default != nil && !s.accepts(s.Default) {
				t.Errorf("%s.%s refuses its default", name, key)
			}
		}
	}
	for text, valid := range map[string]bool{
		`{"format": 1, "extends": "eca-32", "name": 7, "duration": "0.3 s", "warmup": 0, "ues": {"light": null}}`: true,
		`{"errors": {"pdsch": "1%", "pusch": 0.5, "pucch": "auto"}, "csi": {"period": false, "aperiodic": "no"}}`: true,
		`{"ues": {"a b": {"carriers": "all", "dl": {"model": "ftp3", "file_size": "500 kB"}}}, "trace": "all"}`:   true,
		`{"scells": {"count": 3, "overrides": {"3": {"bandwidth_mhz": 1.4}}}, "trace": ["dl"], "rlc": null}`:      true,

		`{"sed": 1}`: false, `{"duration": 10}`: false, `{"duration": "10"}`: false, `{"errors": {"pdsch": 2}}`: false, `{"scheduler": "x"}`: false,
		`{"pcell": {"bandwidth_mhz": 7}}`: false, `{"ues": {"a": {"count": 1.5}}}`: false, `{"trace": ["x"]}`: false, `{"format": 2}`: false,
	} {
		var value any
		if err := json.Unmarshal([]byte(text), &value); err != nil {
			t.Fatal(err)
		}
		if _, err := Parse("f.json", []byte(text)); root.accepts(value) != valid || (err == nil) != valid {
			t.Errorf("%s: the schema says %t, the loader %v", text, root.accepts(value), err)
		}
	}
}
