package main

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"netsim/internal/study"
)

func newMerge() *cobra.Command {
	var asJSON bool
	cmd := &cobra.Command{
		Use:   "merge DIR [OTHER...]",
		Short: "Join a sweep's runs into one file for each table, and compare them",
		Long: "Join a sweep's finished runs into one file for each table, and compare them.\n\n" +
			"The runs of each OTHER sweep folder are first copied into DIR. If DIR holds no sweep, it gets the study of the first OTHER.\n" +
			"Runs that are missing, failed or damaged are named and left out, and the exit status is then 1.",
		Example:           "  netsim merge results/codebooks\n  netsim merge results/codebooks from-laptop from-server",
		Args:              cobra.MinimumNArgs(1),
		ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			folder, others, err := openForMerge(args[0], args[1:])
			if err != nil {
				return folderError(err)
			}
			c := newConsole(cmd)
			intakes, err := takeIn(cmd.Context(), c, folder, others)
			if err != nil {
				return err
			}
			return merge(cmd, c, folder, asJSON, intakes...)
		},
	}
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the runs' summaries as JSON")
	return cmd
}

// openForMerge checks all the folders before anything is written.
func openForMerge(dir string, otherDirs []string) (folder *study.Folder, others []*study.Folder, err error) {
	for _, otherDir := range otherDirs {
		other, err := study.Open(otherDir, simulator())
		if err != nil {
			return nil, nil, err
		}
		others = append(others, other)
	}
	isNew := len(others) > 0 && !study.IsFolder(dir)
	if isNew {
		folder, err = study.Prepare(dir, others[0].Plan, simulator())
	} else {
		folder, err = study.Open(dir, simulator())
	}
	if err != nil {
		return nil, nil, err
	}
	for _, other := range others {
		if err := folder.Accepts(other); err != nil {
			return nil, nil, err
		}
	}
	if isNew {
		err = folder.Save()
	} else if len(others) > 0 {
		err = folder.CheckWay() // the merge itself would look only after the copying
	}
	return folder, others, err
}

func takeIn(ctx context.Context, c *console, folder *study.Folder, others []*study.Folder) ([]*study.Intake, error) {
	var intakes []*study.Intake
	for _, other := range others {
		intake, err := folder.TakeIn(ctx, other)
		if err != nil {
			return nil, err
		}
		for _, warning := range intake.Warnings {
			c.log.Warn().Msg(warning)
		}
		c.log.Info().Str("from", other.Dir).Msg("took in " + counted(intake.Copied, "run"))
		intakes = append(intakes, intake)
	}
	return intakes, nil
}

func merge(cmd *cobra.Command, c *console, folder *study.Folder, asJSON bool, intakes ...*study.Intake) error {
	report, err := folder.Merge(cmd.Context())
	if err != nil {
		return err
	}
	for _, intake := range intakes {
		if unused := report.Unused(intake); unused > 0 {
			c.log.Warn().Msgf("the study in %s has no place for %s of %s, so the tables leave them out; "+
				"their scenarios or seeds differ, or the paths of their traces", folder.Dir, counted(unused, "run"), intake.From)
		}
	}
	for _, warning := range report.Warnings {
		c.log.Warn().Msg(warning)
	}
	if report.Finished > 0 {
		warnOfStale(c, folder.Dir)
		c.log.Info().Str("dir", folder.Dir).Msg("wrote the merged tables")
	} else if folder.HasMergedTables() {
		c.log.Warn().Msgf("no run is finished, so the merged tables in %s are still the earlier ones", folder.Dir)
	}
	if asJSON {
		err = printRows(cmd.OutOrStdout(), report.Rows)
	} else {
		report.Print(cmd.OutOrStdout())
	}
	return errors.Join(err, report.Err())
}
