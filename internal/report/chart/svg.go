package chart

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
)

// SVG returns an element that serves both as a file and inside a page.
func (d *Drawing) SVG(name, title string) []byte {
	b := new(bytes.Buffer)
	fmt.Fprintf(b, `<svg xmlns="http://www.w3.org/2000/svg" data-netsim="%s"`, html.EscapeString(name))
	fmt.Fprintf(b, ` width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s" role="img" font-family="%s" font-size="%s">`+"\n",
		tenths(width), tenths(d.height), fontFamily, tenths(fontSize))
	fmt.Fprintf(b, "<title>%s</title>\n", html.EscapeString(strings.Join(wrap(title, math.Inf(1), 1), "")))
	b.WriteString(`<rect width="100%" height="100%" fill="#fff"/>` + "\n" + `<g stroke-linejoin="round">` + "\n")
	for _, s := range d.shapes {
		s.svg(b)
	}
	fmt.Fprintf(b, "</g>\n<g fill=%q>\n", ink.css())
	for _, l := range d.labels {
		x, y := tenths(l.x), tenths(l.y)
		fmt.Fprintf(b, `<text x="%s" y="%s" text-anchor="%s"`, x, y, []string{"start", "middle", "end"}[int(2*l.anchor)])
		// A reader who has none of the fonts gets another, which must take the same room.
		fmt.Fprintf(b, ` textLength="%s" lengthAdjust="spacingAndGlyphs"`, tenths(measure(l.text)))
		if l.upright {
			fmt.Fprintf(b, ` transform="rotate(-90 %s %s)"`, x, y)
		}
		fmt.Fprintf(b, ">%s</text>\n", html.EscapeString(l.text))
	}
	b.WriteString("</g>\n</svg>\n")
	return b.Bytes()
}

func (s *shape) svg(b *bytes.Buffer) {
	if s.radius > 0 {
		fmt.Fprintf(b, `<circle cx="%s" cy="%s" r="%s"`, tenths(s.spots[0].x), tenths(s.spots[0].y), tenths(s.radius))
	} else {
		b.WriteString(`<path d="M`)
		for _, p := range s.spots {
			fmt.Fprintf(b, " %s,%s", tenths(p.x), tenths(p.y))
		}
		b.WriteByte('"')
	}
	fmt.Fprintf(b, ` fill="%s"`, s.fill.css())
	if s.stroke != none {
		fmt.Fprintf(b, ` stroke="%s" stroke-width="%s"`, s.stroke.css(), tenths(s.weight))
	}
	if s.dashes != nil {
		fmt.Fprintf(b, ` stroke-dasharray="%s"`, strings.Trim(fmt.Sprint(s.dashes), "[]"))
	}
	b.WriteString("/>\n")
}

func (c Colour) css() string {
	if c == none {
		return "none"
	}
	return fmt.Sprintf("#%06x", int32(c))
}

func tenths(x float64) string { return strconv.FormatFloat(math.Round(10*x)/10, 'f', -1, 64) }
