package main

import (
	"errors"
	"strings"

	"github.com/spf13/cobra"

	"netsim/internal/report"
)

func newTable() *cobra.Command {
	var metrics []string
	var format string
	cmd := &cobra.Command{
		Use:   "table DIR",
		Short: "Print a sweep as a table for a paper: text, Markdown, LaTeX or CSV",
		Long: "Print a row for each point of a sweep and a column for each metric, with 95% intervals and the change\n" +
			"from the baseline in percent. Figures are rounded to what their intervals support. A run gives one row.\n\n" +
			"Warnings about the results go to standard error.",
		Example: "  netsim table results/codebooks\n" +
			"  netsim table results/codebooks --metric dl_throughput_mbps,light.dl_flow_throughput_p5_mbps --format latex > table.tex",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFolder,
		RunE:              func(cmd *cobra.Command, args []string) error { return printPaperTable(cmd, args[0], metrics, format) },
	}
	formats := report.TableFormats()
	cmd.Flags().StringSliceVar(&metrics, "metric", nil, "show the metric `NAME`, a column of the summary or GROUP.column; may be a list, or repeated")
	cmd.Flags().StringVar(&format, "format", formats[0], "print in the `FORMAT` "+strings.Join(formats, ", "))
	_ = cmd.RegisterFlagCompletionFunc("format", cobra.FixedCompletions(formats, cobra.ShellCompDirectiveNoFileComp)) // the flag exists
	return cmd
}

func printPaperTable(cmd *cobra.Command, dir string, metrics []string, format string) error {
	c := newConsole(cmd)
	if _, err := warnOfStaleTables(cmd.Context(), c, dir); err != nil {
		return err
	}
	warnings, err := report.Table(cmd.OutOrStdout(), dir, metrics, strings.ToLower(format))
	if errors.Is(err, report.ErrInput) {
		return badInput(err)
	}
	for _, warning := range warnings {
		c.log.Warn().Msg(warning)
	}
	return err
}
