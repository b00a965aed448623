package report

import (
	"bytes"
	_ "embed"
	"html/template"
	"math"

	"netsim/internal/report/chart"
)

//go:embed page.html
var pageTemplate string

type page struct {
	Title, Subtitle string
	Warnings        []string
	Headlines       []headline
	Sections        []*section
	Scenario        string
	Footer          string
}

// headline is a row of tiles.
type headline struct {
	Title string
	Tiles []tile
}

// add leaves out a figure that has no value.
func (h *headline) add(label string, value float64, unit string) {
	if !math.IsNaN(value) {
		h.Tiles = append(h.Tiles, tile{label, number(value, 3), unit})
	}
}

// tile is a headline figure.
type tile struct{ Label, Value, Unit string }

type section struct {
	Title   string
	Notes   []string
	Figures []figure
	Tables  []grid
}

type figure struct {
	Name    string // of its files
	Title   string
	Caption string
	drawing *chart.Drawing
}

// grid is a table, folded away under its title unless Open. The first Text columns are not numbers.
type grid struct {
	Title, Note string
	Open        bool
	Text        int
	Head        []string
	Rows        [][]string
}

// SVG may go into the page as it is, since the drawing escapes its text.
func (f figure) SVG() template.HTML { return template.HTML(f.drawing.SVG(f.Name, f.Title)) }

func (p *page) section(title string, notes ...string) *section {
	s := &section{Title: title, Notes: notes}
	p.Sections = append(p.Sections, s)
	return s
}

func (p *page) figures() []figure {
	var all []figure
	for _, s := range p.Sections {
		all = append(all, s.Figures...)
	}
	return all
}

func (s *section) add(name, title, caption string, plot interface{ Draw() *chart.Drawing }) {
	s.Figures = append(s.Figures, figure{name, title, caption, plot.Draw()})
}

func (s *section) note(text string) { s.Notes = append(s.Notes, text) }

func (p *page) html() ([]byte, error) {
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = t.Execute(&b, p)
	return b.Bytes(), err
}
