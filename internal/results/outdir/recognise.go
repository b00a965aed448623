package outdir

import (
	"bytes"
	"html"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"netsim/internal/results/table"
)

// recognises tells by its content whether netsim wrote a file that the record does not list.
// Earlier releases kept no record, and a copy of a folder's visible files has none. The marks
// below are those of released files, so they never change.
func (f *folder) recognises(name string) bool {
	stem := strings.TrimSuffix(name, path.Ext(name))
	switch {
	case slices.Contains(tables(), name):
		results := f.resultMetadata()
		return results["netsim.scenario"] != "" && maps.Equal(f.metadata(name), results)
	case name == Scenario:
		return f.hasScenarioOf(f.resultMetadata())
	case name == Page:
		return isPage(f.read(name))
	case name == stem+".svg":
		return f.isFigure(stem)
	case name == stem+".pdf":
		return f.isFigure(stem) && isFigurePDF(f.read(name))
	case slices.Contains(tables(), stem+".arrow"):
		return table.IsExport(f.path(name), f.path(stem+".arrow"))
	}
	return false
}

// resultMetadata returns the metadata that all tables of the folder's results carry. If the summary
// is gone, another table has it, but a lone table may be a user's copy: it needs the scenario or the
// sweep beside it.
func (f *folder) resultMetadata() map[string]string {
	if summary := f.metadata(Summary); summary != nil {
		return summary
	}
	for _, name := range tables() {
		metadata := f.metadata(name)
		isMerged := metadata["netsim.study"] != "" && f.isFile(Plan)
		if isMerged || f.hasScenarioOf(metadata) {
			return metadata
		}
	}
	return nil
}

func (f *folder) hasScenarioOf(metadata map[string]string) bool {
	scenario := metadata["netsim.scenario"]
	return scenario != "" && scenario == string(f.read(Scenario))
}

func isPage(page []byte) bool {
	return bytes.Contains(page, []byte(" · netsim</title>\n")) &&
		bytes.Contains(page, []byte("\n<footer>Simulated by netsim ")) &&
		bytes.HasSuffix(page, []byte("</footer>\n</body>\n</html>\n"))
}

// isFigure looks at a figure's SVG, which carries its own name, so that a renamed copy is not
// taken for one. A page that has a figure of that name has the very same text.
func (f *folder) isFigure(stem string) bool {
	name, inFigures := strings.CutPrefix(stem, Figures+"/")
	start := []byte(`<svg xmlns="http://www.w3.org/2000/svg" data-netsim="` + html.EscapeString(name) + `"`)
	svg := f.read(stem + ".svg")
	if !inFigures || !bytes.HasPrefix(svg, start) {
		return false
	}
	page := f.read(Page)
	return !bytes.Contains(page, start) || bytes.Contains(page, svg)
}

// isFigurePDF looks for the dates of 1970 that make a figure's bytes repeatable. A program that
// edits a PDF dates it anew, or appends to it.
func isFigurePDF(pdf []byte) bool {
	const end = "%%EOF\n"
	return bytes.Contains(pdf, []byte("/ModDate (D:19700101000000")) &&
		bytes.HasSuffix(pdf, []byte(end)) &&
		bytes.Count(pdf, []byte(end)) == 1
}

// metadata returns nil for anything but a table.
func (f *folder) metadata(name string) (metadata map[string]string) {
	if !f.isFile(name) {
		return nil
	}
	_ = table.With(f.path(name), func(s *table.Source) error {
		metadata = s.Metadata()
		return nil
	})
	return metadata
}

// read returns nil for anything but a readable file.
func (f *folder) read(name string) []byte {
	if !f.isFile(name) {
		return nil
	}
	data, _ := os.ReadFile(f.path(name))
	return data
}

func (f *folder) isFile(name string) bool {
	info, err := os.Lstat(f.path(name))
	return err == nil && info.Mode().IsRegular()
}

func (f *folder) path(name string) string { return filepath.Join(f.dir, name) }
