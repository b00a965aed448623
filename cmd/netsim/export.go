package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
	"netsim/internal/study"
)

func newExport() *cobra.Command {
	var formats []string
	var out string
	cmd := &cobra.Command{
		Use:   "export DIR|FILE",
		Short: "Write result tables as CSV or Parquet",
		Long: "Write a result folder's tables, or one table, as CSV or Parquet, in place of any earlier export.\n" +
			"A file of the same name that netsim did not write, or that the run read, stops the export.\n\n" +
			"In CSV, text that a spreadsheet would take for a formula gets a leading apostrophe.",
		Example: "  netsim export results/codebooks\n  netsim export results/codebooks/summary.arrow --format csv,parquet --out tables",
		Args:    cobra.ExactArgs(1),
		RunE:    func(cmd *cobra.Command, args []string) error { return export(cmd, args[0], formats, out) },
	}
	cmd.Flags().StringSliceVar(&formats, "format", []string{"csv"}, "the `FORMATS`: csv, parquet or both")
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions([]string{"csv", "parquet"}, cobra.ShellCompDirectiveNoFileComp))
	cmd.Flags().StringVar(&out, "out", "", "write to `DIR` (default: beside the tables)")
	return cmd
}

func export(cmd *cobra.Command, source string, formats []string, out string) error {
	formats, err := checkFormats(formats)
	if err != nil {
		return badInput(err)
	}
	tables, err := tablesAt(source)
	if err != nil {
		return badInput(err)
	}
	dir := filepath.Dir(tables[0])
	out = cmp.Or(out, dir)
	c := newConsole(cmd)
	if _, err := warnOfStaleTables(cmd.Context(), c, dir); err != nil {
		return err
	}
	if warning := study.Incomplete(dir); warning != "" {
		c.log.Warn().Msg(warning)
	}

	job := outdir.Job{Inputs: inputsOf(tables)}
	tableOf := map[string]string{}
	for _, from := range tables {
		for _, format := range formats {
			name := strings.TrimSuffix(filepath.Base(from), ".arrow") + "." + format
			job.Writes = append(job.Writes, name)
			tableOf[name] = from
		}
	}
	job.Holds = func(name string) bool { return table.IsExport(filepath.Join(out, name), tableOf[name]) }
	outdir.RemoveAbandoned(dir) // an export that was killed may have had another --out
	staging, err := outdir.Begin(out, job)
	if err != nil {
		return err
	}
	defer staging.Abort()
	for _, name := range job.Writes {
		if err := exportTable(cmd.Context(), tableOf[name], filepath.Ext(name)[1:], staging.Path(name)); err != nil {
			return err
		}
	}
	if err := staging.Commit(); err != nil {
		return err
	}
	for _, name := range job.Writes {
		fmt.Fprintln(cmd.OutOrStdout(), filepath.Join(out, name))
	}
	return nil
}

// checkFormats returns each format once, in lower case.
func checkFormats(typed []string) (formats []string, err error) {
	if len(typed) == 0 {
		typed = []string{""}
	}
	for _, text := range typed {
		format := strings.ToLower(strings.TrimSpace(text))
		if table.Exporter(format) == nil {
			return nil, fmt.Errorf("--format: %q is unknown; use csv or parquet", text)
		}
		if !slices.Contains(formats, format) {
			formats = append(formats, format)
		}
	}
	return formats, nil
}

// inputsOf lists the files that the runs behind some tables have read. A table that cannot be read
// adds none, and is reported when its turn comes.
func inputsOf(tables []string) []string {
	var inputs []string
	for _, path := range tables {
		_ = table.With(path, func(s *table.Source) error {
			inputs = append(inputs, outdir.FilesNamedIn(s.Metadata()["netsim.scenario"])...)
			return nil
		})
	}
	// Merged tables carry the scenario of their first run only.
	if folder, err := study.Open(filepath.Dir(tables[0]), simulator()); err == nil {
		for _, c := range folder.Plan.Cases {
			inputs = append(inputs, outdir.FilesNamedIn(c.Scenario)...)
		}
	}
	return inputs
}

// tablesAt lists the Arrow files of a folder, or else the one file.
func tablesAt(source string) ([]string, error) {
	if info, err := os.Stat(source); err != nil || !info.IsDir() {
		return []string{source}, err
	}
	entries, err := os.ReadDir(source)
	var tables []string
	for _, entry := range entries {
		if filepath.Ext(entry.Name()) == ".arrow" && !entry.IsDir() {
			tables = append(tables, filepath.Join(source, entry.Name()))
		}
	}
	if err == nil && len(tables) == 0 {
		err = fmt.Errorf("%s holds no result tables; a sweep has them after netsim merge", source)
	}
	return tables, err
}

func exportTable(ctx context.Context, from, format, to string) error {
	return table.With(from, func(s *table.Source) error {
		file, err := os.Create(to)
		if err != nil {
			return err
		}
		buffered := bufio.NewWriter(interruptible{ctx, file})
		return cmp.Or(table.Exporter(format)(s, buffered), buffered.Flush(), file.Close())
	})
}

// interruptible fails once the context has ended.
type interruptible struct {
	ctx context.Context
	io.Writer
}

func (w interruptible) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.Writer.Write(p)
}
