package main

import (
	"cmp"
	"context"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/spf13/cobra"

	"netsim/internal/study"
)

var (
	fencedBlock = regexp.MustCompile("(?ms)^( *<!-- not run: [^\n]+ -->\n)? *```(\\w*)\n(.*?)^ *```$")
	fileComment = regexp.MustCompile(`^# ([\w-]+\.\w+)\n`)
	commandLine = regexp.MustCompile(`(?m)^ *(?:netsim|\./netsim|go run \./cmd/netsim)( (?:.*\\\n)*.*)$`)
)

// TestDocs runs the netsim commands in each page's sh blocks, in order and in a folder of the
// page's own. A block whose first line is a comment with a file's name is saved as that file.
// A block below <!-- not run: reason --> is passed over.
func TestDocs(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	root := os.DirFS("../..")
	pages, _ := fs.Glob(root, "*.md")
	err := fs.WalkDir(root, "docs", func(path string, _ fs.DirEntry, err error) error {
		if filepath.Ext(path) == ".md" {
			pages = append(pages, path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range pages {
		t.Run(filepath.Base(page), func(t *testing.T) {
			t.Parallel()
			text, err := fs.ReadFile(root, page)
			if err != nil {
				t.Fatal(err)
			}
			runPage(t, strings.ReplaceAll(string(text), "\r\n", "\n"))
		})
	}
}

func runPage(t *testing.T, text string) {
	dir := t.TempDir()
	for _, folder := range []string{"examples", "configs"} {
		if err := os.CopyFS(filepath.Join(dir, folder), os.DirFS(filepath.Join("../..", folder))); err != nil {
			t.Fatal(err)
		}
	}
	for _, block := range fencedBlock.FindAllStringSubmatch(text, -1) {
		skipped, language, body := block[1] != "", block[2], block[3]
		if name := fileComment.FindStringSubmatch(body); name != nil {
			if err := os.WriteFile(filepath.Join(dir, name[1]), []byte(body[len(name[0]):]), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		if skipped || language != "sh" {
			continue
		}
		for _, line := range commandLine.FindAllStringSubmatch(body, -1) {
			t.Log(line[0])
			shell := exec.CommandContext(t.Context(), "sh", "-ec", `netsim() { quick-netsim "$@"; }; netsim`+line[1])
			shell.Dir = dir
			if out, err := shell.CombinedOutput(); err != nil {
				t.Fatalf("%v\n%s", err, out)
			}
		}
	}
}

// quickMain is the program with options added that make it quick.
func quickMain() {
	if cmd, args, err := newRoot().Find(os.Args[1:]); err == nil && cmd.ParseFlags(args) == nil {
		os.Args = append(os.Args, quickOptions(cmd)...)
	}
	main()
}

func quickOptions(cmd *cobra.Command) []string {
	short := []string{"--set=duration=20ms", "--set=warmup=0"}
	sets, _ := cmd.Flags().GetStringArray("set")
	switch cmd.Name() {
	case "dtx":
		return []string{"--trials=100"}
	case "run":
		if !slices.ContainsFunc(sets, isShortDuration) { // what follows may depend on that run's events
			return short
		}
	case "sweep":
		if cmd.Flags().Changed("slurm") {
			return []string{"--dry-run"}
		}
		plan, _, err := study.Load(context.Background(), cmp.Or(cmd.Flags().Args()...), sets, simulator())
		if err != nil { // a folder to resume, or a mistake that the command will report
			return nil
		}
		for _, axis := range plan.Axes {
			short = slices.DeleteFunc(short, func(option string) bool { return strings.HasPrefix(option, "--set="+axis.Key+"=") })
		}
		if plan.Precision != nil {
			return append(short, "--set=replications=2", "--set=precision.max_replications=2")
		}
		return append(short, "--set=replications=1")
	}
	return nil
}

func isShortDuration(setting string) bool {
	value, found := strings.CutPrefix(setting, "duration=")
	d, err := time.ParseDuration(value)
	return found && err == nil && d <= time.Second
}
