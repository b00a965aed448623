package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
)

func newExport() *cobra.Command {
	var formats []string
	var out string
	cmd := &cobra.Command{
		Use:   "export DIR|FILE",
		Short: "Write result tables as CSV or Parquet",
		Long: "Write a result folder's tables, or one table, as CSV or Parquet, in place of any earlier export.\n\n" +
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
	writers := map[string]func(*table.Source, io.Writer) error{"csv": (*table.Source).WriteCSV, "parquet": (*table.Source).WriteParquet}
	if len(formats) == 0 {
		formats = []string{""}
	}
	for i, format := range formats {
		if formats[i] = strings.ToLower(strings.TrimSpace(format)); writers[formats[i]] == nil {
			return badInput(fmt.Errorf("--format: %q is unknown; use csv or parquet", format))
		}
	}
	tables, err := tablesAt(source)
	if err != nil {
		return badInput(err)
	}
	out = cmp.Or(out, filepath.Dir(tables[0]))
	if err := os.MkdirAll(out, 0o777); err != nil {
		return err
	}
	for _, from := range tables {
		for _, format := range formats {
			to := filepath.Join(out, strings.TrimSuffix(filepath.Base(from), ".arrow")+"."+format)
			err := outdir.Replace(to, func(aside string) error {
				return table.With(from, func(s *table.Source) error {
					return writeFile(cmd.Context(), aside, func(w io.Writer) error { return writers[format](s, w) })
				})
			})
			if err != nil {
				return err
			}
			fmt.Fprintln(cmd.OutOrStdout(), to)
		}
	}
	return nil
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

func writeFile(ctx context.Context, path string, write func(io.Writer) error) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	buffered := bufio.NewWriter(interruptible{ctx, file})
	return cmp.Or(write(buffered), buffered.Flush(), file.Close())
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
