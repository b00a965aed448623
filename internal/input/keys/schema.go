package keys

import "slices"

// Patterns of the text that stands for numbers. They are loose: ranges and units are the decoder's to check.
const (
	numberPattern = `^\s*[-+]?\.?[0-9]`
	timePattern   = `^\s*(0|\+?\.?[0-9].*[A-Za-z])\s*$`
	truthPattern  = `^([Tt]rue|TRUE|[Ff]alse|FALSE|[Yy]es|YES|[Nn]o|NO|[Oo]n|ON|[Oo]ff|OFF)$`
)

// Schema is a JSON Schema, ready for encoding/json.
type Schema = map[string]any

// Schema describes a key for editors. It accepts the usual spellings of values, such as 0.3 s,
// 1% and yes, but keys and choices only as they are declared.
func (k *Key) Schema() Schema {
	var s Schema
	switch k.Kind {
	case Section:
		properties := Schema{}
		for _, c := range k.Keys {
			properties[c.Name] = c.Schema()
		}
		s = Schema{"type": []string{"object", "null"}, "properties": properties, "additionalProperties": false}
	case Named, Numbered:
		s = Schema{"type": []string{"object", "null"}, "additionalProperties": k.Member.Schema(), "maxProperties": MaxMembers}
		if k.Kind == Numbered {
			s["propertyNames"] = Schema{"pattern": "^[0-9]+$"}
		}
	default:
		forms := append(k.forms(), k.wordForms()...)
		if s = forms[0]; len(forms) > 1 {
			s = Schema{"anyOf": forms}
		}
		s["default"] = k.jsonValue(k.def)
	}
	if k.Doc != "" {
		s["description"] = k.Doc
	}
	if k.isLeaf() {
		s["description"] = k.Doc + " Takes " + k.allowedInUnit() + "."
	}
	return s
}

// forms lists the ways to write a leaf's value.
func (k *Key) forms() []Schema {
	text := func(pattern string) Schema { return Schema{"type": "string", "pattern": pattern} }
	switch k.Kind {
	case List:
		item := Schema{"enum": k.choiceNames()}
		return []Schema{{"type": []string{"array", "null"}, "items": item}, item}
	case Bool:
		return []Schema{{"type": "boolean"}, text(truthPattern), {"enum": []int{0, 1}}}
	case Duration:
		return []Schema{text(timePattern), {"const": 0}}
	case Text:
		if k.Choices == nil {
			return []Schema{{"type": []string{"string", "number", "boolean"}}}
		}
		return []Schema{{"enum": k.choiceNames()}}
	}
	return []Schema{k.numberForm(), text(numberPattern)}
}

func (k *Key) numberForm() Schema {
	if k.Choices != nil {
		var numbers []any
		for _, name := range k.choiceNames() {
			number, _ := k.parse(name)
			numbers = append(numbers, number)
		}
		return Schema{"enum": numbers}
	}
	s := Schema{"type": "integer"}
	if k.Kind == Float {
		s["type"] = "number"
	}
	if k.min != nil {
		s["minimum"] = k.min
	}
	if k.max != nil {
		s["maximum"] = k.max
	}
	return s
}

func (k *Key) wordForms() []Schema {
	if k.Words == nil {
		return nil
	}
	forms := []Schema{{"enum": k.Words}}
	if slices.Contains(k.Words, "off") {
		forms = append(forms, Schema{"const": false})
	}
	return forms
}

func (k *Key) jsonValue(value any) any {
	switch _, word := value.(Word); {
	case word:
	case k.Kind == List:
		items, _ := value.([]string)
		return append([]string{}, items...)
	case k.Kind == Bytes || k.Kind == Duration:
		return k.format(value)
	}
	return value
}

// allowedInUnit is allowed, with a number's unit.
func (k *Key) allowedInUnit() string {
	if k.Unit == "" || k.Kind == Bytes {
		return k.allowed()
	}
	return k.allowed() + " (" + k.Unit + ")"
}
