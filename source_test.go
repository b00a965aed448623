package netsim_test

import (
	"flag"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var update = flag.Bool("update", false, "rewrite the files in testdata")

// golden compares text with a file in testdata, line by line.
func golden(t *testing.T, name, text, advice string) {
	t.Helper()
	name = filepath.Join("testdata", name)
	if *update {
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	kept, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	if string(kept) == text {
		return
	}
	report := func(sign, from, other string) {
		others := slices.Collect(strings.Lines(other))
		for line := range strings.Lines(from) {
			if !slices.Contains(others, line) {
				t.Log(sign, strings.TrimSpace(line))
			}
		}
	}
	report("-", string(kept), text)
	report("+", text, string(kept))
	t.Errorf("%s differs. %s, then run go test . -run %s -update", name, advice, t.Name())
}

// packages returns the module's own, by import path.
func packages(t *testing.T) map[string]*build.Package {
	t.Helper()
	found := map[string]*build.Package{}
	err := filepath.WalkDir(".", func(dir string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); dir != "." && (err == nil || entry.Name()[0] == '.' || entry.Name() == "testdata") {
			return fs.SkipDir
		}
		if sources, _ := filepath.Glob(filepath.Join(dir, "*.go")); sources != nil {
			found[path.Join("netsim", filepath.ToSlash(dir))], err = build.ImportDir(dir, 0)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	return found
}

// typed is a package without its tests, and what each of its identifiers refers to.
type typed struct {
	*types.Package
	files *token.FileSet
	uses  map[*ast.Ident]types.Object
}

func typeCheck(t *testing.T, importPath string, p *build.Package) typed {
	t.Helper()
	listing, err := exec.Command("go", "list", "-export", "-deps", "-f", "{{.ImportPath}} {{.Export}}", importPath).Output()
	if err != nil {
		t.Fatalf("go list %s: %v", importPath, err)
	}
	compiled := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		name, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		compiled[name] = file
	}
	result := typed{files: token.NewFileSet(), uses: map[*ast.Ident]types.Object{}}
	var files []*ast.File
	for _, name := range p.GoFiles {
		f, err := parser.ParseFile(result.files, filepath.Join(p.Dir, name), nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, f)
	}
	open := func(name string) (io.ReadCloser, error) { return os.Open(compiled[name]) }
	config := types.Config{Importer: importer.ForCompiler(result.files, "gc", open)}
	if result.Package, err = config.Check(importPath, result.files, files, &types.Info{Uses: result.uses}); err != nil {
		t.Fatal(err)
	}
	return result
}

// members lists the exported fields and methods that a named type declares itself.
func members(o types.Object) (list []types.Object) {
	named, ok := o.Type().(*types.Named)
	if _, isType := o.(*types.TypeName); !ok || !isType {
		return nil
	}
	switch u := named.Underlying().(type) {
	case *types.Struct:
		for f := range u.Fields() {
			list = append(list, f)
		}
	case *types.Interface:
		for m := range u.ExplicitMethods() {
			list = append(list, m)
		}
	}
	for m := range named.Methods() {
		list = append(list, m)
	}
	return slices.DeleteFunc(list, func(m types.Object) bool { return !m.Exported() })
}
