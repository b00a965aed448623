package main

import (
	"errors"

	"github.com/spf13/cobra"

	"netsim/internal/study"
)

func newMerge() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "merge DIR",
		Short: "Join a sweep's runs into one file for each table, and compare them",
		Long: "Join a sweep's finished runs into one file for each table, and compare them.\n\n" +
			"Runs that are missing, failed or damaged are named and left out, and the exit status is then 1.",
		Example:           "  netsim merge results/codebooks",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, err := study.Open(args[0], simulator())
			if err != nil {
				return folderError(err)
			}
			return merge(cmd, newConsole(cmd), folder, asJSON)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the runs' summaries as JSON")
	return cmd
}

func merge(cmd *cobra.Command, c *console, folder *study.Folder, asJSON bool) error {
	report, err := folder.Merge(cmd.Context())
	if err != nil {
		return err
	}
	for _, warning := range report.Warnings {
		c.log.Warn().Msg(warning)
	}
	if report.Finished > 0 {
		warnOfStale(c, folder.Dir)
		c.log.Info().Str("dir", folder.Dir).Msg("wrote the merged tables")
	}
	if asJSON {
		err = printRows(cmd.OutOrStdout(), report.Rows)
	} else {
		report.Print(cmd.OutOrStdout())
	}
	return errors.Join(err, report.Err())
}
