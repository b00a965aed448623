package netsim_test

import (
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func within(importPath string, trees ...string) bool {
	return slices.ContainsFunc(trees, func(tree string) bool { return strings.HasPrefix(importPath+"/", "netsim/"+tree+"/") })
}

// layers reads the table of the architecture page, and returns a package's row in it. The small
// packages that are not in it lie below the last row.
func layers(t *testing.T) func(importPath string) int {
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	_, section, _ := strings.Cut(string(page), "| Package |")
	section, _, _ = strings.Cut(section, "\n\n")
	rows, all := strings.Split(section, "\n")[2:], packages(t)
	row, quoted := map[string]int{}, regexp.MustCompile("`([^`]+)`")
	for i, line := range rows {
		for _, name := range quoted.FindAllStringSubmatch(strings.Split(line, "|")[1], -1) {
			known := false
			for p := range all {
				if p == name[1] || within(p, name[1]) {
					row[p], known = i, true
				}
			}
			if !known {
				t.Errorf("the architecture page lists %s, which is no package", name[1])
			}
		}
	}
	return func(importPath string) int {
		if i, ok := row[importPath]; ok {
			return i
		}
		return len(rows)
	}
}

func TestImportsPointDown(t *testing.T) {
	layer := layers(t)
	side := func(p string) int {
		return slices.IndexFunc([]string{"entities/enb", "entities/ue", "metrics"}, func(tree string) bool { return within(p, tree) })
	}
	for from, p := range packages(t) {
		for _, to := range p.Imports {
			var broken string
			switch {
			case to != "netsim" && !strings.HasPrefix(to, "netsim/"), p.IsCommand() && !within(from, "cmd"), within(from, "internal/simtest"):
			case within(from, "sim"):
				broken = "the kernel imports nothing of ours"
			case within(to, "internal/simtest"):
				broken = "that is for tests"
			case within(to, "internal/linksim") && !within(from, "cmd", "internal/linksim"):
				broken = "a run takes its error curves from tables"
			case within(from, "internal/linksim") && within(to, "internal/radio", "internal/lte"):
			case side(from) >= 0 && side(to) >= 0 && side(from) != side(to):
				broken = "the eNB, the UE and the observer meet only in the air"
			case layer(to) < layer(from):
				broken = "that is higher in the table of docs/architecture.md"
			}
			if broken != "" {
				t.Errorf("%s imports %s: %s", from, to, broken)
			}
		}
	}
}

func TestProtocolRulesArePure(t *testing.T) {
	pure := []string{"cmp", "encoding/binary", "errors", "fmt", "iter", "math", "math/bits", "slices", "sort", "strconv", "strings", "netsim/internal/num/bitset", "netsim/internal/num/fmath", "netsim/internal/num/vector"}
	for from, p := range packages(t) {
		if !within(from, "internal/lte", "internal/rlc") {
			continue
		}
		for _, to := range p.Imports {
			if !slices.Contains(pure, to) && !within(to, "internal/lte") {
				t.Errorf("%s imports %s, which may bring a clock, chance or I/O", from, to)
			}
		}
		if !slices.Contains(p.Imports, "fmt") {
			continue
		}
		checked := typeCheck(t, from, p)
		for id, o := range checked.uses {
			if o.Pkg() != nil && o.Pkg().Path() == "fmt" && (strings.HasPrefix(o.Name(), "Print") || strings.HasPrefix(o.Name(), "Scan")) {
				t.Errorf("%v: fmt.%s is I/O", checked.files.Position(id.Pos()), o.Name())
			}
		}
	}
}

func TestArchitecturePageNamesEveryFolder(t *testing.T) {
	page, err := os.ReadFile("docs/architecture.md")
	if err != nil {
		t.Fatal(err)
	}
	for p := range packages(t) {
		if within(p, "internal/simtest", "internal/linksim") { // which the page names as wholes
			continue
		}
		if name := path.Base(p); !regexp.MustCompile("[`/]" + name + "`").Match(page) {
			t.Errorf("docs/architecture.md does not name %s", p)
		}
	}
}
