package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"netsim"
	"netsim/internal/results/table"
)

var regenerate = flag.Bool("regenerate", false, "write the kept results of this format version again; never after its release")

// succeed runs a command line and returns its standard output.
func succeed(t *testing.T, line string) string {
	t.Helper()
	var stdout, stderr strings.Builder
	if status := execute(t.Context(), strings.Fields(line), &stdout, &stderr); status != 0 {
		t.Fatalf("netsim %s: exit status %d\n%s", line, status, &stderr)
	}
	return stdout.String()
}

// Each testdata/formatN has files of that format version, which every later release must open.
func TestKeptFormats(t *testing.T) {
	if *regenerate {
		t.Run("regenerate", regenerateKept)
	}
	for version := 1; version <= netsim.FormatVersion; version++ {
		t.Run(fmt.Sprint(version), func(t *testing.T) {
			dir := t.TempDir()
			if err := os.CopyFS(dir, os.DirFS(fmt.Sprint("testdata/format", version))); err != nil {
				t.Fatal(err)
			}
			t.Chdir(dir)
			openKept(t)
		})
	}
}

func openKept(t *testing.T) {
	for _, line := range []string{"run scenario.yaml", "run run/scenario.yaml", "sweep study.yaml", "report run", "report sweep"} {
		succeed(t, line)
	}
	for folder, rows := range map[string][]string{"run": {"\n| kept | "}, "sweep": {"\n| fixed | ", "\n| rel13 | ", " ± "}} {
		for _, row := range rows {
			if text := succeed(t, "table --format markdown "+folder); !strings.Contains(text, row) {
				t.Errorf("the table of the %s lacks %q:\n%s", folder, row, text)
			}
		}
		if page, err := os.ReadFile(filepath.Join(folder, "report.html")); !strings.Contains(string(page), "too few downlink samples") {
			t.Errorf("the report of the %s lacks its warning (%v)", folder, err)
		}
	}
	if status := succeed(t, "status sweep --verify"); !strings.Contains(status, "4 of 4 finished") {
		t.Error(status)
	}
	for _, folder := range []string{"run", "sweep"} {
		succeed(t, "export --format csv,parquet "+folder)
		csv, err := os.ReadFile(filepath.Join(folder, "ues.csv"))
		if want := len(rowsOf(t, folder+"/ues.arrow")); err != nil || strings.Count(string(csv), "\n") != want+1 {
			t.Errorf("%s/ues.csv lacks some of the %d rows (%v)", folder, want, err)
		}
	}
	for _, path := range []string{"sweep/summary.arrow", "sweep/ues.arrow"} {
		kept := rowsOf(t, path)
		if err := os.Remove(path); err != nil {
			t.Fatal(err)
		}
		if succeed(t, "merge sweep"); !reflect.DeepEqual(rowsOf(t, path), kept) {
			t.Errorf("merging changed %s", path)
		}
	}
}

func rowsOf(t *testing.T, path string) (rows []table.Object) {
	t.Helper()
	err := table.EachRow(path, func(row table.Object) error {
		rows = append(rows, slices.Clone(row))
		return nil
	})
	if err != nil || len(rows) == 0 {
		t.Fatalf("%s has no rows (%v)", path, err)
	}
	return rows
}

func regenerateKept(t *testing.T) {
	t.Chdir(fmt.Sprint("testdata/format", netsim.FormatVersion))
	for _, folder := range []string{"run", "sweep"} {
		if err := os.RemoveAll(folder); err != nil {
			t.Fatal(err)
		}
	}
	succeed(t, "run scenario.yaml --set trace=all --out run")
	succeed(t, "sweep study.yaml --out sweep")
}
