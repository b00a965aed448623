package main

import (
	"errors"
	"fmt"
	"path/filepath"

	"github.com/spf13/cobra"

	"netsim/internal/report"
	"netsim/internal/results/outdir"
)

func newReport() *cobra.Command {
	var options report.Options
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Draw a run or a sweep as one HTML page, and as SVG and PDF figures",
		Long: "Write DIR/report.html, which needs no network, and each of its figures as SVG and PDF in DIR/figures.\n\n" +
			"A sweep's report draws the study's metrics and those that differ most, and has tables of the rest.",
		Example: "  netsim report results/my-cell\n" +
			"  netsim report results/codebooks --metric pucch_collisions,acks_lost\n" +
			"  netsim report results/codebooks --x harq_ack.codebook --only ues.light.count=200 --percent",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			return writeReport(cmd, args[0], options, asJSON)
		},
	}
	flags := cmd.Flags()
	flags.StringSliceVar(&options.Metrics, "metric", nil, "of a sweep, draw just the metric `NAME`, a column of the summary or GROUP.column; may be a list, or repeated")
	flags.BoolVar(&options.All, "all", false, "of a sweep, draw every metric that was ever other than 0")
	flags.StringVar(&options.X, "x", "", "of a sweep, put the swept `KEY` along the axis")
	flags.StringVar(&options.Series, "series", "", "of a sweep, tell the values of the swept `KEY` apart by colour and shape")
	flags.StringArrayVar(&options.Only, "only", nil, "of a sweep, draw just some values of a key, as `KEY=VALUE,VALUE`; may be repeated")
	flags.BoolVar(&options.Percent, "percent", false, "of a sweep, draw differences in percent of the baseline")
	flags.BoolVar(&asJSON, "json", false, "print the files' paths as JSON")
	cmd.MarkFlagsMutuallyExclusive("metric", "all")
	return cmd
}

func writeReport(cmd *cobra.Command, dir string, options report.Options, asJSON bool) (err error) {
	c := newConsole(cmd)
	options.Stale, err = warnOfStaleTables(cmd.Context(), c, dir)
	if err != nil {
		return err
	}
	written, err := report.Write(cmd.Context(), dir, options)
	if errors.Is(err, report.ErrInput) {
		return badInput(err)
	} else if err != nil {
		return err
	}
	for _, warning := range written.Warnings {
		c.log.Warn().Msg(warning)
	}
	if asJSON {
		return printJSON(cmd.OutOrStdout(), written)
	}
	fmt.Fprintf(cmd.OutOrStdout(), "%s\n%s: %d as SVG and PDF\n", written.Page, filepath.Join(dir, outdir.Figures), len(written.Figures))
	return nil
}
