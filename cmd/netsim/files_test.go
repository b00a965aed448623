package main

import (
	"flag"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var plantSeed = flag.Uint64("plant-seed", 1, "the seed of TestUsersFilesStayIntact")

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeText(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.MkdirAll(filepath.Dir(path), 0o777))
	check(t, os.WriteFile(path, []byte(text), 0o666))
}

// contents returns the files below dir by their names within it.
func contents(t *testing.T, dir string) map[string]string {
	t.Helper()
	found := map[string]string{}
	check(t, fs.WalkDir(os.DirFS(dir), ".", func(name string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		data, err := os.ReadFile(filepath.Join(dir, name))
		found[name] = string(data)
		return err
	}))
	return found
}

// attempt runs a command line that may fail.
func attempt(t *testing.T, line string) (status int, stderr string) {
	var log strings.Builder
	return execute(t.Context(), strings.Fields(line), io.Discard, &log), log.String()
}

// writingCommand works on the folder d, if that starts as a copy of one of these folders.
// The folder new is empty, and run and sweep hold results.
type writingCommand struct{ line, folders string }

func writingCommands() []writingCommand {
	return []writingCommand{
		{"run cell.yaml --out d --seed 5", "new run"},
		{"run cell.yaml --out d --seed 5 --force", "new run sweep"},
		{"run cell.yaml --out d --force --set trace=all", "new run"},
		{"run d/scenario.yaml --out d --force --seed 6", "run"},
		{"sweep study.yaml --out d --set replications=2", "new sweep"},
		{"sweep study.yaml --out d --shard 1/2", "new sweep"},
		{"sweep search.yaml --out d", "new sweep"},
		{"sweep d", "sweep"},
		{"merge d", "sweep"},
		{"merge d sweep", "new sweep"},
		{"report d", "run sweep"},
		{"export d --format csv,parquet", "run sweep"},
		{"export run --out d --format csv,parquet", "new sweep"},
		{"explain d --ue 0", "run"},
	}
}

// makeResults fills the working folder with the inputs of writingCommands, and returns all that
// netsim writes for a run and for a sweep. Names come from there, so that none is forgotten.
func makeResults(t *testing.T) (run, sweep map[string]string) {
	writeText(t, "cell.yaml", "duration: 10ms\nwarmup: 0ms\nues: {a: {count: 1, dl: {model: full-buffer}}}")
	writeText(t, "study.yaml", "base: cell.yaml\nreplications: 1\nsweep: {scheduler: [pf, rr]}\nmetrics: [acks]")
	writeText(t, "search.yaml", "base: cell.yaml\nreplications: 1\ncapacity: {load: ues.a.count, from: 1, to: 2, metric: acks, at_least: 1}")
	succeed(t, "run cell.yaml --out run --set trace=all")
	succeed(t, "sweep study.yaml --out sweep")
	for _, dir := range []string{"run", "sweep"} {
		succeed(t, "report "+dir)
		succeed(t, "export --format csv,parquet "+dir)
	}
	return contents(t, "run"), contents(t, "sweep")
}

// plantedNames lists where a user's file may go. Names of netsim's folders, and of files that come
// and go, are added to those of the files that it has written.
func plantedNames(run, sweep map[string]string) []string {
	names := slices.Concat(slices.Collect(maps.Keys(run)), slices.Collect(maps.Keys(sweep)), []string{
		"capacity.arrow", "trace_mine.arrow", "figures", "figures/mine.svg", "runs", "runs/notes.txt",
		".netsim.lock", ".partial", ".partial@notes/mine.txt", "summary.arrow.partial",
	})
	for name := range sweep {
		if id, isRun := strings.CutSuffix(name, "/receipt.json"); isRun {
			names = append(names, id, id+"/notes.txt", id+".failed/error.txt", id+".failed/scenario.yaml", id+".damaged/ues.arrow")
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// plant puts a user's file under each name that is still free for one, in place of netsim's own.
func plant(t *testing.T, files map[string]string, names []string) (planted map[string]string) {
	planted = map[string]string{}
	for _, name := range names {
		nested := func(other string) bool {
			return strings.HasPrefix(other, name+"/") || strings.HasPrefix(name, other+"/")
		}
		if slices.ContainsFunc(slices.Collect(maps.Keys(planted)), nested) {
			continue
		}
		maps.DeleteFunc(files, func(other, _ string) bool { return nested(other) })
		// Where netsim has a file, the user's is an edit of it, which is the hardest to tell apart.
		planted[name] = files[name] + "\n# the user's " + name + "\n"
		files[name] = planted[name]
	}
	check(t, os.RemoveAll("d"))
	for name, text := range files {
		writeText(t, filepath.Join("d", name), text)
	}
	return planted
}

// expectIntact allows one change: a file in a run's folder may make that run damaged, and is then
// moved to where the log says.
func expectIntact(t *testing.T, planted map[string]string, line, log string) {
	t.Helper()
	now := contents(t, "d")
	for name, text := range planted {
		if now[name] == text {
			continue
		}
		setAside := false
		for other, found := range now {
			aside, _, isAside := strings.Cut(other, ".damaged")
			if found == text && isAside && strings.HasPrefix(name, aside) && strings.Contains(log, filepath.Base(aside)+".damaged") {
				setAside = true
			}
		}
		if !setAside {
			t.Fatalf("netsim %s harmed the user's %s\n%s", line, name, log)
		}
	}
}

// meet runs a command on a folder with a user's files. A file that is in its way would shield the
// others, so the command is run again without each file that it has named.
func meet(t *testing.T, line string, planted map[string]string) {
	for named := true; named; {
		before := contents(t, "d")
		status, log := attempt(t, line)
		expectIntact(t, planted, line, log)
		if status == 2 && !maps.Equal(contents(t, "d"), before) {
			t.Fatalf("netsim %s changed the folder, although it refused\n%s", line, log)
		}
		named = false
		for name := range planted {
			if path := filepath.Join("d", name); strings.Contains(log, path+" is in the way") {
				check(t, os.Remove(path))
				delete(planted, name)
				named = true
			}
		}
	}
}

// Each command meets a user's file under every name, a few names at a time. The folder has the record
// of netsim's files or, like the folders of earlier releases, has none.
func TestUsersFilesStayIntact(t *testing.T) {
	t.Chdir(t.TempDir())
	run, sweep := makeResults(t)
	starts := map[string]map[string]string{"new": {}, "run": run, "sweep": sweep}
	names := plantedNames(run, sweep)
	random := rand.New(rand.NewPCG(*plantSeed, 0))
	for _, command := range writingCommands() {
		folders := strings.Fields(command.folders)
		random.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
		for few := range slices.Chunk(names, 8) {
			files := maps.Clone(starts[folders[random.IntN(len(folders))]])
			if random.IntN(2) == 0 {
				maps.DeleteFunc(files, func(name, _ string) bool { return filepath.Base(name) == ".netsim.json" })
			}
			meet(t, command.line, plant(t, files, few))
		}
	}
}

// releasedSweep makes the working folder a copy of the files of format 1, with the page, figures and
// exports that their release made of the sweep. None of these files is ever regenerated.
func releasedSweep(t *testing.T) {
	dir := t.TempDir()
	check(t, os.CopyFS(dir, os.DirFS("testdata/format1")))
	check(t, os.CopyFS(dir, os.DirFS("testdata/format1-made")))
	t.Chdir(dir)
}

func TestReleasedFoldersAreKnownAsNetsims(t *testing.T) {
	for name, c := range map[string]struct{ lines, gone []string }{
		"merge":           {[]string{"merge sweep"}, []string{"sweep/report.html"}},
		"report":          {[]string{"report sweep --metric acks"}, []string{"sweep/figures/dl_throughput_mbps.svg", "sweep/figures/dl_throughput_mbps.pdf"}},
		"export":          {[]string{"export sweep --format csv,parquet"}, nil},
		"take in":         {[]string{"merge new sweep"}, nil},
		"force":           {[]string{"run scenario.yaml --out run --force"}, []string{"run/trace_dl.arrow", "run/trace_rlc.arrow"}},
		"repeat in place": {[]string{"run run/scenario.yaml --out run --force", "run scenario.yaml --out run --force"}, nil},
		"export of new tables": {
			[]string{"run scenario.yaml --out sweep --force", "export sweep --format csv,parquet", "report sweep"},
			[]string{"sweep/comparison.arrow", "sweep/figures/dl_throughput_mbps.pdf"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			releasedSweep(t)
			for _, line := range c.lines {
				succeed(t, line)
			}
			if left := slices.DeleteFunc(c.gone, func(path string) bool { return !exists(path) }); len(left) > 0 {
				t.Errorf("%v stayed", left)
			}
		})
	}
}

func TestReleasedTablesAreNotCalledStale(t *testing.T) {
	releasedSweep(t)
	if status, log := attempt(t, "export sweep"); status != 0 || log != "" {
		t.Errorf("exit status %d\n%s", status, log)
	}
}

func TestStrangersInAReleasedFolderAreNamed(t *testing.T) {
	for stranger, line := range map[string]string{
		"sweep/flows.arrow":    "merge sweep",
		"sweep/trace_dl.arrow": "merge sweep",
		"sweep/carriers.csv":   "export sweep",
	} {
		t.Run(stranger, func(t *testing.T) {
			releasedSweep(t)
			// Both are files that netsim could have written, but not of these results.
			text := contents(t, "run")[filepath.Base(stranger)]
			if filepath.Ext(stranger) == ".csv" {
				header, _, _ := strings.Cut(contents(t, "sweep")["carriers.csv"], "\n")
				text = fmt.Sprintln(header)
			}
			writeText(t, stranger, text)
			if status, log := attempt(t, line); status != 2 || !strings.Contains(log, filepath.FromSlash(stranger)+" is in the way") {
				t.Errorf("exit status %d\n%s", status, log)
			}
		})
	}
}
