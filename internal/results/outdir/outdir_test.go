package outdir

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

type files = map[string]string

func fill(t *testing.T, path func(string) string, content files) {
	t.Helper()
	for name, text := range content {
		if err := errors.Join(os.MkdirAll(filepath.Dir(path(name)), 0o777), os.WriteFile(path(name), []byte(text), 0o666)); err != nil {
			t.Fatal(err)
		}
	}
}

func folder(t *testing.T, content files) string {
	dir := t.TempDir()
	fill(t, func(name string) string { return filepath.Join(dir, name) }, content)
	return dir
}

func stage(t *testing.T, dir string, force bool, content files) *Staging {
	t.Helper()
	s, err := Begin(dir, force)
	if err != nil {
		t.Fatal(err)
	}
	fill(t, s.Path, content)
	return s
}

func expect(t *testing.T, dir string, want files) {
	t.Helper()
	got := files{}
	err := fs.WalkDir(os.DirFS(dir), ".", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() {
			text, _ := os.ReadFile(filepath.Join(dir, path))
			got[path] = string(text)
		}
		return err
	})
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("the folder holds %v (%v), want %v", got, err, want)
	}
}

func TestForceReplacesOnlyResults(t *testing.T) {
	dir := folder(t, files{Summary: "old", "trace_dl.arrow": "old", "report.html": "old", "notes.txt": "mine", "mine.arrow": "mine"})
	if _, err := Begin(dir, false); !errors.Is(err, ErrOccupied) {
		t.Fatalf("without force: %v", err)
	}
	s := stage(t, dir, true, files{Summary: "new", "ues.arrow": "new"})
	if err := s.Commit(); err != nil {
		t.Fatal(err)
	}
	s.Abort()
	expect(t, dir, files{Summary: "new", "ues.arrow": "new", "notes.txt": "mine", "mine.arrow": "mine"})
}

func TestSummaryLeavesFirstAndLandsLast(t *testing.T) {
	content := files{"causes.arrow": "", Summary: "", "ues.arrow": ""}
	dir := folder(t, content)
	moves, err := stage(t, dir, true, content).plan()
	if summary := filepath.Join(dir, Summary); err != nil || len(moves) != 6 || moves[0].from != summary || moves[5].to != summary {
		t.Errorf("moves %v (%v)", moves, err)
	}
}

func TestFailureHarmsNothing(t *testing.T) {
	before := files{Summary: "old", "causes.arrow": "old", "flows.arrow/in-the-way": "mine"}
	dir := folder(t, before)
	stage(t, dir, true, files{Summary: "new"}).Abort()
	expect(t, dir, before)
	if stage(t, dir, true, files{Summary: "new", "ues.arrow": "new", "flows.arrow": "new"}).Commit() == nil {
		t.Error("a file replaced a folder")
	}
	expect(t, dir, before)
}

func TestAbortRemovesTheFoldersItMade(t *testing.T) {
	dir := t.TempDir()
	stage(t, filepath.Join(dir, "a", "b"), false, files{Summary: "new"}).Abort()
	if names, err := list(dir); err != nil || len(names) > 0 {
		t.Errorf("left %v (%v)", names, err)
	}
}

func TestSecondOfTwoRunsDoesNotOverwrite(t *testing.T) {
	dir := t.TempDir()
	first, second := stage(t, dir, false, files{Summary: "first"}), stage(t, dir, false, files{Summary: "second"})
	if a, b := first.Commit(), second.Commit(); a != nil || !errors.Is(b, ErrOccupied) {
		t.Errorf("got %v and %v", a, b)
	}
	expect(t, dir, files{Summary: "first"})
}

func TestWhatACrashLeftIsCleared(t *testing.T) {
	elsewhere := ".partial@another-node@2147483646@A/summary.arrow.partial"
	dir := folder(t, files{scratchPrefix() + "2147483646@A/summary.arrow.partial": "", elsewhere: ""})
	if err := stage(t, dir, false, files{Summary: "new"}).Commit(); err != nil {
		t.Fatal(err)
	}
	expect(t, dir, files{Summary: "new", elsewhere: ""})
}

func TestUnusableFolderIsFoundAtOnce(t *testing.T) {
	dir := folder(t, files{"file": ""})
	if _, err := Begin(filepath.Join(dir, "file", "out"), true); err == nil || !strings.Contains(err.Error(), "cannot write") {
		t.Errorf("below a file: %v", err)
	}
	if _, err := Begin(dir, false); !errors.Is(err, ErrOccupied) {
		t.Errorf("not empty: %v", err)
	}
}

func TestFreshFoldersDiffer(t *testing.T) {
	parent, now := filepath.Join(t.TempDir(), "results"), time.Date(2030, 1, 2, 3, 4, 5, 0, time.UTC)
	for _, want := range []string{"a-b-20300102-030405", "a-b-20300102-030405-2"} {
		if got, err := Fresh(parent, "../a 'b'", now); err != nil || got != filepath.Join(parent, want) {
			t.Errorf("got %s (%v), want %s", got, err, want)
		}
	}
}

func TestReplaceIsAllOrNothing(t *testing.T) {
	dir := folder(t, files{"a.csv": "old"})
	for _, outcome := range []struct {
		err  error
		want string
	}{{errors.New("disk full"), "old"}, {nil, "new"}} {
		err := Replace(filepath.Join(dir, "a.csv"), func(aside string) error {
			return errors.Join(os.WriteFile(aside, []byte("new"), 0o666), outcome.err)
		})
		if !errors.Is(err, outcome.err) {
			t.Errorf("got %v, want %v", err, outcome.err)
		}
		expect(t, dir, files{"a.csv": outcome.want})
	}
}
