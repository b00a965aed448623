package keys

import (
	"cmp"
	"fmt"
	"strings"
)

// Reference documents the keys in Markdown: a table for each section, then the choices that have
// a description.
func (k *Key) Reference() string {
	var page strings.Builder
	k.reference(&page, "")
	return page.String()
}

func (k *Key) reference(page *strings.Builder, prefix string) {
	page.WriteString("\n| Key | Default | Takes | Meaning |\n| --- | --- | --- | --- |\n")
	for _, c := range k.Keys {
		if c.isLeaf() {
			fmt.Fprintf(page, "| `%s%s` | `%s` | %s | %s |\n", prefix, c.Name, cmp.Or(strings.Trim(c.format(c.def), `"`), `""`), c.allowedInUnit(), c.Doc)
		}
	}
	for _, c := range k.Keys {
		if len(c.Choices) == 0 || c.Choices[0].Doc == "" {
			continue
		}
		fmt.Fprintf(page, "\n| `%s%s` | Meaning |\n| --- | --- |\n", prefix, c.Name)
		for _, choice := range c.Choices {
			fmt.Fprintf(page, "| `%s` | %s |\n", choice.Name, choice.Doc)
		}
	}
	for _, c := range k.Keys {
		if c.isLeaf() {
			continue
		}
		path, section := prefix+c.Name, c
		if c.Member != nil {
			path, section = path+"."+c.placeholder(), c.Member
		}
		level := "##"
		if prefix != "" {
			level = "###"
		}
		fmt.Fprintf(page, "\n%s %s\n\n%s\n", level, path, c.Doc)
		section.reference(page, path+".")
	}
}
