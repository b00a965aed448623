package metrics_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"netsim"
	"netsim/internal/results/table"
	"netsim/internal/simtest"
	"netsim/internal/study"
	"netsim/metrics"
)

var updateReference = flag.Bool("update", false, "rewrite the reference page")

// referenceHead has ' for a backquote.
const referenceHead = `# Results reference

Every column of every result table.

<!-- Generated from the declarations of the columns by: go test ./metrics -run Reference -update -->

Tables are Arrow IPC files, which 'pandas.read_feather' and 'polars.read_ipc' open as they are.

- Counts are totals over the measured time, which follows the warm-up, unless a column says otherwise.
- Units are in the names. What is undefined is null. A label is a dictionary column.
- A run writes a 'trace_' table only if the key ['trace'](scenario.md) asks for it. Traces cover the measured time.
  'trace_reports' comes with 'trace: [all]'.
- Each file has the metadata 'netsim.scenario' (resolved, as in 'scenario.yaml'), 'netsim.seed', 'netsim.version',
  'netsim.model_version' and 'netsim.format_version'.
- A [sweep](../studies.md#the-result-folder) joins each table of its runs, after a column for each swept key and 'replication'.
  It adds 'comparison.arrow' or 'capacity.arrow', which also start with the swept keys, and 'sweep_warnings.arrow'.

| File | One row per |
| --- | --- |
`

func reference() string {
	tables := slices.Concat(metrics.RunTables, []metrics.RunTable{
		{Name: "comparison", Row: "point of a sweep and metric", Columns: table.Columns[study.Comparison]()},
		{Name: "capacity", Row: "point of a capacity search", Columns: table.Columns[study.CapacityRow]()},
		{Name: "sweep_warnings", Row: "warning about a sweep", Columns: table.Columns[study.WarningRow]()},
	})
	var page strings.Builder
	page.WriteString(strings.ReplaceAll(referenceHead, "'", "`"))
	for _, t := range tables {
		fmt.Fprintf(&page, "| [`%[1]s.arrow`](#%[1]s) | %[2]s |\n", t.Name, t.Row)
	}
	for _, t := range tables {
		fmt.Fprintf(&page, "\n## %s\n\n| Column | Type | Meaning |\n| --- | --- | --- |\n", t.Name)
		for _, c := range t.Columns {
			if names, doc, ok := merge(c, t.Columns); ok {
				fmt.Fprintf(&page, "| %s | %s | %s%s |\n", names, c.Type, doc, labels(c))
			}
		}
	}
	return page.String()
}

// merge gives a column that both directions have one row, in the downlink's place.
func merge(c table.Column, all []table.Column) (names, doc string, ok bool) {
	if doc, ok := strings.CutPrefix(c.Doc, "Downlink: "); ok {
		twin := "ul" + strings.TrimPrefix(c.Name, "dl")
		if slices.ContainsFunc(all, func(o table.Column) bool { return o.Name == twin && o.Doc == "Uplink: "+doc }) {
			return "`" + c.Name + "`, `" + twin + "`", doc, true
		}
	}
	doc, uplink := strings.CutPrefix(c.Doc, "Uplink: ")
	return "`" + c.Name + "`", c.Doc, !uplink || !slices.ContainsFunc(all, func(o table.Column) bool { return o.Doc == "Downlink: "+doc })
}

func labels(c table.Column) string {
	switch {
	case c.Name == "cause":
		return " See [root causes](../model/root-causes.md)."
	case c.Labels == nil || c.Name == "direction":
		return ""
	}
	named := slices.DeleteFunc(slices.Clone(c.Labels), func(label string) bool { return label == "" })
	return " Values: `" + strings.Join(named, "`, `") + "`."
}

func TestReferencePageIsCurrent(t *testing.T) {
	const path = "../docs/reference/results.md"
	if *updateReference {
		if err := os.WriteFile(path, []byte(reference()), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	if got, err := os.ReadFile(path); err != nil || string(got) != reference() {
		t.Errorf("%s is stale; run go test ./metrics -run Reference -update (%v)", path, err)
	}
}

func TestReferenceCoversWhatARunWrites(t *testing.T) {
	dir := t.TempDir()
	if _, err := netsim.Run(t.Context(), simtest.Load(t, "saturated", "warmup=0ms", "duration=1ms", "trace=all"), netsim.Options{Dir: dir}); err != nil {
		t.Fatal(err)
	}
	if files, _ := filepath.Glob(filepath.Join(dir, "*.arrow")); len(files) != len(metrics.RunTables) {
		t.Errorf("the page has %d tables of a run, which wrote %q", len(metrics.RunTables), files)
	}
	for _, listed := range metrics.RunTables {
		err := table.With(filepath.Join(dir, listed.Name+".arrow"), func(s *table.Source) error {
			for key := range s.Metadata() {
				if !strings.Contains(referenceHead, "'"+key+"'") {
					t.Errorf("the page lacks the metadata %s", key)
				}
			}
			written, err := s.Columns()
			if !slices.EqualFunc(written, listed.Columns, func(a, b table.Column) bool { return a.Name == b.Name && a.Type == b.Type && b.Doc != "" }) {
				t.Errorf("%s has other columns than the page, or one without a description", listed.Name)
			}
			return err
		})
		if err != nil {
			t.Error(err)
		}
	}
}
