package yamltree

import "strings"

// plainSpaces turns the tabs and no-break spaces that stand for layout into spaces. A file
// indented with both tabs and spaces is refused: its structure depends on the editor's tab width.
func (r *reader) plainSpaces() (string, bool) {
	body := r.text.Body
	if !strings.ContainsAny(body, "\t\u00a0") {
		return body, true
	}
	flow := strings.HasPrefix(strings.TrimSpace(body), "{") // JSON, where indentation means nothing
	lines := strings.Split(body, "\n")
	tabbed, spaced := 0, 0 // the first lines indented so
	for i, line := range lines {
		rest := strings.TrimLeft(line, " \t\u00a0")
		indent := strings.ReplaceAll(line[:len(line)-len(rest)], "\u00a0", " ")
		lines[i] = strings.ReplaceAll(indent, "\t", "  ") + spacesOutsideQuotes(rest)
		if flow || rest == "" || rest[0] == '#' {
			continue
		}
		if tabbed == 0 && strings.Contains(indent, "\t") {
			tabbed = i + 1
		}
		if spaced == 0 && strings.Contains(indent, " ") {
			spaced = i + 1
		}
	}
	if tabbed > 0 && spaced > 0 {
		r.fail(tabbed, "this line is indented with a tab and line %d with spaces; use spaces throughout", spaced)
		return "", false
	}
	return strings.Join(lines, "\n"), true
}

func spacesOutsideQuotes(line string) string {
	var out strings.Builder
	var quote rune
	previous, escaped := ' ', false
	for _, c := range line {
		switch {
		case escaped:
			escaped = false
		case quote != 0:
			escaped = quote == '"' && c == '\\'
			if c == quote {
				quote = 0
			}
		case c == '\t' || c == '\u00a0':
			c = ' '
		case (c == '"' || c == '\'') && (previous == c || strings.ContainsRune(" :,[{", previous)):
			quote = c
		}
		out.WriteRune(c)
		previous = c
	}
	return out.String()
}
