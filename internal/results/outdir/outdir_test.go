package outdir

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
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

// plant writes files as a user would, and returns dir.
func plant(t *testing.T, dir string, content files) string {
	t.Helper()
	fill(t, func(name string) string { return filepath.Join(dir, name) }, content)
	return dir
}

// written returns a new folder with files that netsim wrote.
func written(t *testing.T, content files) string {
	t.Helper()
	dir := t.TempDir()
	commit(t, stage(t, dir, Job{Writes: slices.Collect(maps.Keys(content))}, content))
	return dir
}

func commit(t *testing.T, s *Staging) {
	t.Helper()
	if err := s.Commit(); err != nil {
		t.Fatal(err)
	}
}

// vacant is the job of a run without force.
func vacant() Job {
	job := Results()
	job.Vacant = true
	return job
}

func stage(t *testing.T, dir string, job Job, content files) *Staging {
	t.Helper()
	s, err := Begin(dir, job)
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
		if err == nil && !entry.IsDir() && path != recordFile {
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
	dir := written(t, files{Summary: "old", "trace_dl.arrow": "old", Page: "old", "ues.csv": "old"})
	plant(t, dir, files{"notes.txt": "mine", "trace_mine.arrow": "mine"})
	if _, err := Begin(dir, vacant()); !errors.Is(err, ErrOccupied) {
		t.Fatalf("without force: %v", err)
	}
	commit(t, stage(t, dir, Results(), files{Summary: "new", "ues.arrow": "new"}))
	expect(t, dir, files{Summary: "new", "ues.arrow": "new", "ues.csv": "old", "notes.txt": "mine", "trace_mine.arrow": "mine"})
}

func TestEveryObstacleIsNamedAtTheStart(t *testing.T) {
	dir := written(t, files{Summary: "old", Scenario: "old", "ues.arrow": "old", Page: "old"})
	plant(t, dir, files{"ues.arrow": "edited", "flows.arrow": "mine", "causes.arrow/inside": "mine", Page: "edited"})
	job := Results(Scenario)
	job.Inputs = []string{filepath.Join(dir, "causes.arrow") + "/../" + Scenario}
	_, err := Begin(dir, job)
	if !errors.Is(err, ErrInTheWay) || strings.Contains(err.Error(), Page) {
		t.Fatalf("got %v", err)
	}
	for name, reason := range map[string]string{
		"ues.arrow": "it has changed", "flows.arrow": "netsim cannot tell", "causes.arrow": "netsim cannot tell", Scenario: "it is an input",
	} {
		if !strings.Contains(err.Error(), filepath.Join(dir, name)+" is in the way: "+reason) {
			t.Errorf("%s is not named in: %v", name, err)
		}
	}
}

func TestFileThatAppearsDuringTheWorkIsSpared(t *testing.T) {
	dir := written(t, files{Summary: "old"})
	s := stage(t, dir, Results(), files{Summary: "new", "flows.arrow": "new"})
	plant(t, dir, files{"flows.arrow": "mine"})
	if err := s.Commit(); !errors.Is(err, ErrInTheWay) {
		t.Errorf("got %v", err)
	}
	expect(t, dir, files{Summary: "old", "flows.arrow": "mine"})
}

func TestUnlistedFileIsNeverCommitted(t *testing.T) {
	dir := plant(t, t.TempDir(), files{"new.arrow": "mine"})
	if err := stage(t, dir, Results(), files{Summary: "new", "new.arrow": "new"}).Commit(); err == nil {
		t.Error("no error")
	}
	expect(t, dir, files{"new.arrow": "mine"})
}

// interruptedCommit plans to replace three tables, as Commit does.
func interruptedCommit(t *testing.T) (s *Staging, moves []move) {
	t.Helper()
	dir := written(t, files{"causes.arrow": "old", Summary: "old", "ues.arrow": "old"})
	s = stage(t, dir, Results(), files{"flows.arrow": "new", Summary: "new", "ues.arrow": "new"})
	arriving, writtenErr := s.written()
	f, openErr := openFolder(dir)
	if err := errors.Join(writtenErr, openErr); err != nil {
		t.Fatal(err)
	}
	moves, err := s.plan(f, f.judge(s.job).leaving, arriving)
	if err != nil || len(moves) != 8 {
		t.Fatalf("moves %v (%v)", moves, err)
	}
	return s, moves
}

func TestCrashBetweenRenamesLeavesNoMixedResultAndNoUnknownFile(t *testing.T) {
	for done := range 9 {
		s, moves := interruptedCommit(t)
		if err := s.perform(moves[:done]); err != nil {
			t.Fatal(err)
		}
		s.Abort()
		switch summary, _ := os.ReadFile(filepath.Join(s.dir, Summary)); string(summary) {
		case "old":
			expect(t, s.dir, files{"causes.arrow": "old", Summary: "old", "ues.arrow": "old"})
		case "new":
			expect(t, s.dir, files{"flows.arrow": "new", Summary: "new", "ues.arrow": "new"})
		}
		commit(t, stage(t, s.dir, Results(), files{Summary: "next"}))
		expect(t, s.dir, files{Summary: "next"})
	}
}

func TestFailedRenameIsTakenBack(t *testing.T) {
	for failing := range 8 {
		s, moves := interruptedCommit(t)
		moves[failing].from += ".absent"
		if s.perform(moves) == nil {
			t.Fatal("no error")
		}
		s.Abort()
		expect(t, s.dir, files{"causes.arrow": "old", Summary: "old", "ues.arrow": "old"})
		if err := Check(s.dir, Results()); err != nil {
			t.Error(err)
		}
	}
}

func TestAbortRemovesTheFoldersItMade(t *testing.T) {
	dir := t.TempDir()
	stage(t, filepath.Join(dir, "a", "b"), vacant(), files{Summary: "new"}).Abort()
	if names := list(dir); len(names) > 0 {
		t.Errorf("left %v", names)
	}
}

func TestSecondOfTwoRunsDoesNotOverwrite(t *testing.T) {
	dir := t.TempDir()
	first, second := stage(t, dir, vacant(), files{Summary: "first"}), stage(t, dir, vacant(), files{Summary: "second"})
	if a, b := first.Commit(), second.Commit(); a != nil || !errors.Is(b, ErrOccupied) {
		t.Errorf("got %v and %v", a, b)
	}
	expect(t, dir, files{Summary: "first"})
}

func TestJobsAtOnceAreAllRecorded(t *testing.T) {
	dir, want := t.TempDir(), files{}
	var jobs sync.WaitGroup
	for i := range 12 {
		name := fmt.Sprint(i, ".csv")
		want[name] = "new"
		s := stage(t, dir, Job{Writes: []string{name}}, files{name: "new"})
		jobs.Go(func() {
			if err := s.Commit(); err != nil {
				t.Error(err)
			}
		})
	}
	jobs.Wait()
	expect(t, dir, want)
	for name := range want {
		if !Wrote(dir, name) {
			t.Errorf("the record lacks %s", name)
		}
	}
}

func TestLockExcludesOthersUntilItIsFreed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "lock")
	unlock, err := Lock(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	impatient, cancel := context.WithTimeout(t.Context(), 3*lockRetry)
	defer cancel()
	if _, err := Lock(impatient, path); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("while it is held: %v", err)
	}
	unlock()
	unlock, err = Lock(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	unlock()
}

func TestWhatACrashLeftIsCleared(t *testing.T) {
	const dead, month = 2147483646, 30 * 24 * time.Hour
	for name, c := range map[string]struct {
		host          string
		pid           int
		lock          string // "", "free" or "held"
		idle          time.Duration
		wantAbandoned bool
	}{
		"killed":                              {hostname(), dead, "free", 0, true},
		"killed, of a release without locks":  {hostname(), dead, "", 0, true},
		"running, of a release without locks": {hostname(), os.Getpid(), "", month, false},
		"its number is in use again":          {hostname(), os.Getpid(), "free", time.Hour, true},
		"about to be published":               {hostname(), os.Getpid(), "free", 0, false},
		"running in another container":        {hostname(), dead, "held", month, false},
		"perhaps running on another node":     {"another-node", dead, "free", time.Hour, false},
		"long dead on another node":           {"another-node", dead, "free", month, true},
	} {
		t.Run(name, func(t *testing.T) {
			dir := t.TempDir()
			scratch := filepath.Join(dir, fmt.Sprintf(".partial@%s@%d@ABCDEFGH23", c.host, c.pid))
			plant(t, scratch, files{Summary + newSuffix: ""})
			if c.lock != "" {
				plant(t, scratch, files{scratchLockFile: ""})
			}
			if c.lock == "held" {
				unlock, err := Lock(t.Context(), filepath.Join(scratch, scratchLockFile))
				if err != nil {
					t.Fatal(err)
				}
				defer unlock()
			}
			then := time.Now().Add(-c.idle)
			for _, name := range append(list(scratch), ".") {
				if err := os.Chtimes(filepath.Join(scratch, name), then, then); err != nil {
					t.Fatal(err)
				}
			}
			commit(t, stage(t, dir, vacant(), files{Summary: "new"}))
			if _, err := os.Stat(scratch); (err != nil) != c.wantAbandoned {
				t.Errorf("looking for the folder: %v", err)
			}
		})
	}
}

func TestFreshClearsTheFoldersOfKilledRuns(t *testing.T) {
	killed := fmt.Sprintf("a-20300102-030405/.partial@%s@2147483646@ABCDEFGH23/x", hostname())
	parent := plant(t, t.TempDir(), files{killed: "", "b-20300102-030405/notes.txt": "mine"})
	if _, err := Fresh(parent, "c", time.Now()); err != nil || len(list(parent)) != 2 {
		t.Errorf("left %v (%v)", list(parent), err)
	}
	expect(t, parent, files{"b-20300102-030405/notes.txt": "mine"})
}

func TestUnusableFolderIsFoundAtOnce(t *testing.T) {
	dir := plant(t, t.TempDir(), files{"file": ""})
	if _, err := Begin(filepath.Join(dir, "file", "out"), Results()); err == nil || !strings.Contains(err.Error(), "cannot write") {
		t.Errorf("below a file: %v", err)
	}
	if _, err := Begin(dir, vacant()); !errors.Is(err, ErrOccupied) {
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
	dir := plant(t, t.TempDir(), files{"a.csv": "old"})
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
