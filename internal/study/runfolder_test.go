package study

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"netsim/configs"
	"netsim/internal/results/outdir"
)

func write(path, text string) { must(0, os.WriteFile(path, []byte(text), 0o666)) }

func expectText(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want {
		t.Errorf("%s holds %q (%v), want %q", path, got, err, want)
	}
}

func TestRepeatingADamagedRunLosesNoFile(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs+"replications: 1", simulator())
	report, _ := sweep(t, f)
	dir := f.runDir(report.runs[0])
	write(filepath.Join(dir, "ues.arrow"), "edited")
	write(filepath.Join(dir, "notes.txt"), "mine")
	var warning string
	status, _, err := f.Sweep(t.Context(), SweepOptions{Warn: func(text string) { warning = text }})
	if err != nil || status.Finished != 1 || !strings.HasSuffix(warning, dir+".damaged") {
		t.Errorf("%+v, warning %q (%v)", status, warning, err)
	}
	expectText(t, filepath.Join(dir, "notes.txt"), "mine")
	expectText(t, filepath.Join(dir+".damaged", "ues.arrow"), "edited")
	if kept := must(os.ReadDir(dir + ".damaged")); len(kept) != 1 {
		t.Errorf("kept %v", kept)
	}
}

func failing() Simulator { return after(func(*configs.Scenario) error { return errors.New("broken") }) }

func TestEditedScenarioOfAFailedRunStays(t *testing.T) {
	text := twoUEs + "replications: 2"
	f := prepare(t, t.TempDir(), text, failing())
	sweep(t, f)
	edited := filepath.Join(f.failureDir(f.Plan.run(task{0, 1}, 0)), outdir.Scenario)
	write(edited, "trace: [all]")
	if report, executed := sweep(t, f); executed != 2 || report.Failed != 2 {
		t.Errorf("executed %d: %+v", executed, report.Status)
	}
	if report, _ := sweep(t, prepare(t, f.Dir, text, simulator())); report.Finished != 2 {
		t.Errorf("%+v", report.Status)
	}
	expectText(t, edited, "trace: [all]")
}

func TestFailureWithoutARecordIsCleared(t *testing.T) {
	text := twoUEs + "replications: 1"
	f := prepare(t, t.TempDir(), text, failing())
	sweep(t, f)
	dir := f.failureDir(f.Plan.run(task{0, 1}, 0))
	must(0, os.Remove(filepath.Join(dir, ".netsim.json")))
	sweep(t, prepare(t, f.Dir, text, simulator()))
	if exists(dir) {
		t.Errorf("%s stayed", dir)
	}
}

func TestIntakeReplacesDamagedRunsAndTakesNone(t *testing.T) {
	text := twoUEs + "replications: 3"
	f, other := prepare(t, t.TempDir(), text, simulator()), prepare(t, t.TempDir(), text, simulator())
	report, _ := sweep(t, f)
	sweep(t, other)
	write(filepath.Join(f.runDir(report.runs[0]), "ues.arrow"), "damaged here")
	must(0, os.RemoveAll(f.runDir(report.runs[1])))
	write(filepath.Join(other.runDir(report.runs[1]), "ues.arrow"), "damaged there")
	intake := must(f.TakeIn(t.Context(), other))
	status := must(f.Status(t.Context(), Shard{}, true))
	if intake.Copied != 1 || len(intake.Warnings) != 2 || status.Finished != 2 || status.Missing != 1 {
		t.Errorf("%+v, %+v", intake, status)
	}
	other.Plan.ModelVersion++
	if err := f.Accepts(other); !errors.Is(err, ErrWrongFolder) {
		t.Errorf("another model: %v", err)
	}
}

func TestTablesThatLeaveOutADamagedRunAreNotStale(t *testing.T) {
	f := prepare(t, t.TempDir(), twoUEs+"replications: 2", simulator())
	report, _ := sweep(t, f)
	write(filepath.Join(f.runDir(report.runs[0]), "ues.arrow"), "damaged")
	must(f.Merge(t.Context()))
	if warning := must(Stale(t.Context(), f.Dir, simulator())); warning != "" || Incomplete(f.Dir) == "" {
		t.Errorf("stale: %q, incomplete: %q", warning, Incomplete(f.Dir))
	}
}
