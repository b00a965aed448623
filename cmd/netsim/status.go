package main

import (
	"fmt"
	"maps"
	"slices"

	"github.com/spf13/cobra"

	"netsim/internal/study"
	"netsim/internal/study/slurm"
)

func newStatus() *cobra.Command {
	var verify, asJSON bool
	cmd := &cobra.Command{
		Use:               "status DIR",
		Short:             "Show how far a sweep has come",
		Example:           "  netsim status results/codebooks",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFolder,
		RunE:              func(cmd *cobra.Command, args []string) error { return showStatus(cmd, args[0], verify, asJSON) },
	}
	cmd.Flags().BoolVar(&verify, "verify", false, "also read the finished runs, to find damaged ones")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print JSON")
	return cmd
}

func showStatus(cmd *cobra.Command, dir string, verify, asJSON bool) error {
	folder, err := study.Open(dir, simulator())
	if err != nil {
		return folderError(err)
	}
	// The queue comes first: a job that is gone from it has written all that it will.
	queue, err := slurm.Queue(cmd.Context(), dir)
	if err != nil {
		newConsole(cmd).log.Warn().Msg("cannot ask Slurm: " + err.Error())
	}
	status, err := folder.Status(cmd.Context(), study.Shard{}, verify)
	if err != nil {
		return err
	}
	w := cmd.OutOrStdout()
	if asJSON {
		return printJSON(w, struct {
			*study.Status
			Merged bool           `json:"merged"`
			Slurm  map[string]int `json:"slurm"`
		}{status, status.Merged(), queue})
	}
	fmt.Fprintf(w, "%s: %s\n%d of %d finished, %d missing, %d failed, %d damaged\n", folder.Plan.Name, size(folder.Plan),
		status.Finished, status.Total, status.Missing, status.Failed, status.Damaged)
	for _, fault := range status.Faults {
		if fault.State != study.Missing {
			fmt.Fprintln(w, fault)
		}
	}
	for _, state := range slices.Sorted(maps.Keys(queue)) {
		fmt.Fprintf(w, "Slurm jobs %s: %d\n", state, queue[state])
	}
	switch {
	case len(queue) > 0:
	case queue != nil && len(status.Faults) > 0:
		fmt.Fprintln(w, "Slurm has no job left. To submit the rest:", folder.ResumeCommand(), "--slurm")
	case len(status.Faults) > 0:
		fmt.Fprintln(w, "If no sweep is running, go on with:", folder.ResumeCommand())
	case status.Merged():
		fmt.Fprintln(w, "The merged tables are complete.")
	default:
		fmt.Fprintln(w, "To bring the merged tables up to date:", folder.MergeCommand())
	}
	return nil
}
