package report

import (
	"encoding/csv"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"netsim/internal/report/chart"
	"netsim/internal/results/table"
)

// printable writes a line break or a control character as its escape, so that it can neither end a
// row nor act on a terminal.
func printable(text string) string {
	var out strings.Builder
	for _, r := range text {
		if unicode.IsGraphic(r) {
			out.WriteRune(r)
		} else {
			out.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		}
	}
	return out.String()
}

// oneLine joins a cell's parts, and escapes those that may hold the user's text.
func (c cell) oneLine(escape func(string) string) string {
	text := c.text
	if c.second != "" {
		text += " " + c.second
	}
	if c.isFigure {
		return text
	}
	return escape(text)
}

func (t *paperTable) writeText(w io.Writer) {
	var lines [][]string
	var widths []int
	for _, row := range t.cells() {
		var line []string
		for i, c := range row {
			line = append(line, c.oneLine(printable))
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], utf8.RuneCountInString(line[i]))
		}
		lines = append(lines, line)
	}
	for _, line := range lines {
		var text strings.Builder
		for i, entry := range line {
			fmt.Fprintf(&text, "%-*s", widths[i]+3, entry)
		}
		fmt.Fprintln(w, strings.TrimRight(text.String(), " "))
	}
	fmt.Fprintln(w)
	for _, note := range t.notes() {
		fmt.Fprintln(w, printable(note))
	}
}

// escapeMarkdown also keeps an address from becoming a link, and text between dollars from becoming mathematics.
func escapeMarkdown(text string) string {
	pairs := []string{"&", "&amp;", "<", "&lt;", ">", "&gt;", "www.", `www\.`, "://", `\://`}
	for _, special := range "\\`*_[]|~$@{}^" {
		pairs = append(pairs, string(special), `\`+string(special))
	}
	return strings.NewReplacer(pairs...).Replace(printable(text))
}

func (t *paperTable) writeMarkdown(w io.Writer) {
	for i, row := range t.cells() {
		for _, c := range row {
			fmt.Fprintf(w, "| %s ", c.oneLine(escapeMarkdown))
		}
		fmt.Fprintln(w, "|")
		if i == 0 {
			axes := len(t.design.Axes)
			fmt.Fprintln(w, strings.Repeat("| --- ", axes)+strings.Repeat("| ---: ", len(row)-axes)+"|")
		}
	}
	fmt.Fprintf(w, "\n%s\n", escapeMarkdown(strings.Join(t.notes(), " ")))
}

// escapeLaTeX needs no package and suits every font encoding. The braces around [ and * keep them
// from being read as options of the \\ that ends the row before, and those after - and , prevent ligatures.
func escapeLaTeX(text string) string {
	return strings.NewReplacer(
		`\`, `\textbackslash{}`, "{", `\{`, "}", `\}`, "$", `\$`, "&", `\&`, "#", `\#`, "_", `\_`, "%", `\%`,
		"^", `\textasciicircum{}`, "~", `\textasciitilde{}`, "<", `\textless{}`, ">", `\textgreater{}`, "|", `\textbar{}`,
		`"`, `\texttt{\char34}`, "`", `\textasciigrave{}`, "'", `\textquotesingle{}`,
		"[", "{[}", "]", "{]}", "*", "{*}", "--", "-{}-{}", ",,", ",{},{}",
	).Replace(printable(text))
}

func (c cell) latex() string {
	escape := escapeLaTeX
	if c.isFigure {
		escape = strings.NewReplacer("±", `$\pm$`, "%", `\%`, "<", "$<$", ">", "$>$", "-", "$-$", "[", "{[}").Replace
	}
	if c.second == "" {
		return escape(c.text)
	}
	// One part above the other halves the table's width.
	return `\begin{tabular}[t]{@{}r@{}}` + escape(c.text) + `\\` + escape(c.second) + `\end{tabular}`
}

func (t *paperTable) writeLaTeX(w io.Writer) {
	for _, note := range t.notes() {
		fmt.Fprintln(w, "%", escapeLaTeX(note))
	}
	rows, axes := t.cells(), len(t.design.Axes)
	fmt.Fprintf(w, "\\begin{tabular}{%s%s}\n\\hline\n", strings.Repeat("l", axes), strings.Repeat("r", len(rows[0])-axes))
	var foreign []string
	for i, row := range rows {
		var entries []string
		for _, c := range row {
			entries = append(entries, c.latex())
			isForeign := strings.ContainsFunc(c.text, func(r rune) bool { return r > unicode.MaxLatin1 })
			if isForeign && !slices.Contains(foreign, strconv.Quote(c.text)) {
				foreign = append(foreign, strconv.Quote(c.text))
			}
		}
		fmt.Fprintln(w, strings.Join(entries, " & "), `\\`)
		if i == 0 || i == len(rows)-1 {
			fmt.Fprintln(w, `\hline`)
		}
	}
	fmt.Fprintln(w, `\end{tabular}`)
	if foreign != nil {
		t.warnings = append(t.warnings, "pdfLaTeX may lack the letters of "+firstFew(foreign)+"; use XeLaTeX or LuaLaTeX with a font that has them")
	}
}

// writeCSV gives each number a field of its own, in the unit of the Arrow files.
func (t *paperTable) writeCSV(w io.Writer) error {
	out := csv.NewWriter(w)
	for point := range t.design.Points() {
		var names, fields []string
		t.eachField(point, func(name, field string) {
			names = append(names, table.CSVField(name))
			fields = append(fields, field)
		})
		if point == 0 {
			_ = out.Write(names) // Error reports a failure
		}
		_ = out.Write(fields)
	}
	out.Flush()
	return out.Error()
}

func (t *paperTable) eachField(point int, visit func(name, field string)) {
	for i, a := range t.design.Axes {
		place := t.layout.place(point, i)
		if a.Numbers != nil {
			visit(a.Key, a.Numbers[place])
		} else {
			visit(a.Key, table.CSVField(a.Labels[place]))
		}
	}
	withInterval := func(name string, p chart.Point) {
		r := round(p)
		visit(name, r.mean)
		visit(name+"_low", r.low)
		visit(name+"_high", r.high)
	}
	for _, q := range t.columns {
		e := q.points[point]
		switch e.Bound { // a bound is one end of an interval, and no mean
		case chart.Below:
			e.Point = chart.Point{Y: math.NaN(), Low: math.NaN(), High: e.Y}
		case chart.Above:
			e.Point = chart.Point{Y: math.NaN(), Low: e.Y, High: math.NaN()}
		}
		withInterval(q.Name, e.Point)
		visit(q.Name+"_replications", strconv.Itoa(e.replications))
		if t.compares(q) {
			withInterval(q.Name+"_change_percent", t.change(q, point))
		}
	}
	if t.showsLimit() {
		visit("limited_by", table.CSVField(t.capacityRows[point].LimitedBy))
	}
}
