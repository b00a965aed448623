package chart

import (
	"bytes"
	"strings"
	"time"
	"unicode"

	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"codeberg.org/go-pdf/fpdf"
)

// pointsPerPixel makes a figure 3.5 inches wide, a journal's column, with 8-point text.
const pointsPerPixel = 252 / width

// PDF returns a one-page file that embeds the characters it uses. The same drawing gives the same bytes.
func (d *Drawing) PDF() ([]byte, error) {
	const k = pointsPerPixel
	pdf := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: k * width, Ht: k * d.height}})
	pdf.SetCatalogSort(true)
	pdf.SetCreationDate(time.Unix(0, 0).UTC())
	pdf.SetModificationDate(time.Unix(0, 0).UTC())
	pdf.AddUTF8FontFromBytes("LiberationSans", "", bytes.Clone(liberationsansregular.TTF)) // subsetting writes to it
	pdf.AddPage()
	pdf.SetFont("LiberationSans", "", k*fontSize)
	pdf.SetLineJoinStyle("round")
	for _, s := range d.shapes {
		s.pdf(pdf)
	}
	pdf.SetTextColor(ink.rgb())
	for _, l := range d.labels {
		text := printable(l.text)
		pdf.TransformBegin()
		if l.upright {
			pdf.TransformRotate(90, k*l.x, k*l.y)
		}
		pdf.Text(k*(l.x-float64(l.anchor)*measure(text)), k*l.y, text)
		pdf.TransformEnd()
	}
	var b bytes.Buffer
	err := pdf.Output(&b)
	return b.Bytes(), err
}

func (s *shape) pdf(pdf *fpdf.Fpdf) {
	const k = pointsPerPixel
	style := "F"
	if s.fill != none {
		pdf.SetFillColor(s.fill.rgb())
	} else {
		style = "D"
		dashes := make([]float64, len(s.dashes))
		for i, length := range s.dashes {
			dashes[i] = k * length
		}
		pdf.SetDashPattern(dashes, 0)
		pdf.SetDrawColor(s.stroke.rgb())
		pdf.SetLineWidth(k * s.weight)
	}
	if s.radius > 0 {
		pdf.Circle(k*s.spots[0].x, k*s.spots[0].y, k*s.radius, style)
		return
	}
	pdf.MoveTo(k*s.spots[0].x, k*s.spots[0].y)
	for _, p := range s.spots[1:] {
		pdf.LineTo(k*p.x, k*p.y)
	}
	pdf.DrawPath(style)
}

// SpoiltInPDF lists the lines of text that PDF gets wrong: those with characters that its font
// lacks, and Hebrew, which the font has but which would run from left to right.
func (d *Drawing) SpoiltInPDF() []string {
	isHebrew := func(r rune) bool { return unicode.Is(unicode.Hebrew, r) }
	var lines []string
	for _, l := range d.labels {
		if printable(l.text) != l.text || strings.ContainsFunc(l.text, isHebrew) {
			lines = append(lines, l.text)
		}
	}
	return lines
}

// printable puts a question mark for each character that the font lacks.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if _, known := advance(r); !known || r > 0xffff {
			return '?'
		}
		return r
	}, text)
}
