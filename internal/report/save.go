package report

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"netsim/internal/results/outdir"
)

// save replaces the folder's page and figures, all of them or none.
func (p *page) save(ctx context.Context, dir string) (*Written, error) {
	w := &Written{Page: filepath.Join(dir, outdir.Page), Figures: []string{}, Warnings: p.pdfWarnings()}
	files := map[string][]byte{}
	for _, f := range p.figures() {
		pdf, err := f.drawing.PDF()
		if err := cmp.Or(err, ctx.Err()); err != nil {
			return nil, err
		}
		stem := path.Join(outdir.Figures, f.Name)
		files[stem+".svg"] = []byte(f.SVG())
		files[stem+".pdf"] = pdf
		w.Figures = append(w.Figures, filepath.Join(dir, stem))
	}
	job := outdir.Report(slices.Sorted(maps.Keys(files)))
	html, err := p.html()
	if err != nil {
		return nil, err
	}
	files[outdir.Page] = html
	job.Holds = func(name string) bool {
		present, err := os.ReadFile(filepath.Join(dir, name))
		return err == nil && bytes.Equal(present, files[name])
	}
	staging, err := outdir.Begin(dir, job)
	if err != nil {
		return nil, err
	}
	defer staging.Abort()
	for _, name := range job.Writes {
		if err := cmp.Or(ctx.Err(), staging.WriteFile(name, files[name])); err != nil {
			return nil, err
		}
	}
	return w, staging.Commit()
}

// pdfWarnings names the text that the PDF figures get wrong, and the figures that have it.
func (p *page) pdfWarnings() []string {
	var texts, figures []string
	for _, f := range p.figures() {
		spoilt := f.drawing.SpoiltInPDF()
		if len(spoilt) > 0 {
			texts = append(texts, spoilt...)
			figures = append(figures, f.Name+".pdf")
		}
	}
	if figures == nil {
		return []string{}
	}
	slices.Sort(texts)
	texts = slices.Compact(texts)
	for i, text := range texts {
		texts[i] = strconv.Quote(text)
	}
	return []string{fmt.Sprintf("%s cannot be shown in PDF, whose font has only Latin, Greek and Cyrillic text, and is wrong in %s; "+
		"the page and the SVG files have it right, so convert those or use other names", firstFew(texts), firstFew(figures))}
}

func firstFew(items []string) string {
	const most = 5
	if len(items) <= most {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:most], ", "), len(items)-most)
}
