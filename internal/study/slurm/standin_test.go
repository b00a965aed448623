//go:build unix

package slurm

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// standIn is a set of shell scripts in place of Slurm's commands, and a sweep to submit to them.
type standIn struct {
	*testing.T
	bin, dir string
	warnings []string
}

// numbering is an sbatch that takes every job, and numbers them from 41.
const numbering = `n=40; [ -e "$0.last" ] && read -r n < "$0.last"; n=$((n + 1)); echo $n > "$0.last"; echo "$n$CLUSTER"`

func newStandIn(t *testing.T) *standIn {
	s := &standIn{T: t, bin: t.TempDir(), dir: t.TempDir()}
	t.Setenv("PATH", s.bin)
	t.Setenv("CLUSTER", "")
	for _, option := range knownOptions {
		if option.variable != "" {
			t.Setenv(option.variable, "")
		}
	}
	s.command("sbatch", numbering)
	s.command("squeue", "")
	s.command("netsim", `printf '%s|' "$@"`)
	return s
}

// command sets what a command does, after it has noted its arguments.
func (s *standIn) command(name, script string) {
	s.write(filepath.Join(s.bin, name), "#!/bin/sh\n"+`{ printf '%s|' "$@"; echo; } >> "$0.calls"`+"\n"+script+"\n")
}

func (s *standIn) write(path, text string) {
	s.Helper()
	s.check(os.MkdirAll(filepath.Dir(path), 0o777))
	s.check(os.WriteFile(path, []byte(text), 0o777))
}

func (s *standIn) check(err error) {
	s.Helper()
	if err != nil {
		s.Fatal(err)
	}
}

// queue sets the lines that squeue prints.
func (s *standIn) queue(lines ...string) {
	s.command("squeue", "echo '"+strings.Join(lines, "\n")+"'")
}

// calls returns the arguments of each call of a command since it was last asked, joined by "|".
func (s *standIn) calls(name string) []string {
	path := filepath.Join(s.bin, name+".calls")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil
	}
	s.check(os.Remove(path))
	return strings.Split(strings.TrimSpace(string(text)), "\n")
}

// expectCalls checks that a command was called once for each text, with that text in its arguments.
func (s *standIn) expectCalls(name string, texts ...string) {
	s.Helper()
	calls := s.calls(name)
	if len(calls) != len(texts) {
		s.Fatalf("%s was called with %q, want %q", name, calls, texts)
	}
	for i, text := range texts {
		s.expect(calls[i], text)
	}
}

func (s *standIn) expect(got any, text string) {
	s.Helper()
	if !strings.Contains(fmt.Sprint(got), text) {
		s.Errorf("no %q in %v", text, got)
	}
}

func (s *standIn) try(r Request) (Submission, error) {
	sweep, err := Open(s.Context(), s.dir)
	if err != nil {
		return Submission{}, err
	}
	s.warnings = nil
	r.Program = filepath.Join(s.bin, "netsim")
	r.Warn = func(text string) { s.warnings = append(s.warnings, text) }
	return sweep.Submit(s.Context(), r)
}

func (s *standIn) submit(r Request) Submission {
	s.Helper()
	submission, err := s.try(r)
	s.check(err)
	return submission
}

// work is so many units of so many seconds.
func work(units int, seconds float64) Work {
	w := Work{Plan: "first", UnitSeconds: seconds}
	for unit := range units {
		w.Units = append(w.Units, unit)
	}
	return w
}
