package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"netsim/internal/study"
	"netsim/internal/study/slurm"
)

type slurmFlags struct {
	on                       bool
	partition, time, account string
	options                  []string
	tasks                    int
}

func (f *slurmFlags) declare(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.BoolVar(&f.on, "slurm", false, "submit the sweep as a Slurm job array with a merge job, and return")
	flags.StringVar(&f.partition, "partition", "", "with --slurm: the partition's `NAME`")
	flags.StringVar(&f.time, "time", "", "with --slurm: each task's time `LIMIT`, as sbatch takes it")
	flags.StringVar(&f.account, "account", "", "with --slurm: the account's `NAME`")
	flags.StringArrayVar(&f.options, "sbatch", nil, "with --slurm: another `OPTION` for sbatch, as in --sbatch=--mem=2G; may be repeated")
	flags.IntVar(&f.tasks, "tasks", 1000, "with --slurm: pack the runs into at most `N` array tasks")
}

func (f *slurmFlags) check(cmd *cobra.Command, dryRun bool) error {
	for _, name := range []string{"partition", "time", "account", "sbatch", "tasks"} {
		if !f.on && cmd.Flags().Changed(name) {
			return fmt.Errorf("--%s needs --slurm", name)
		}
	}
	for _, option := range f.options {
		if len(option) < 2 || option[0] != '-' { // sbatch would take it for the script
			return fmt.Errorf("--sbatch takes one option with its value, as in --sbatch=--mem=2G, and not %q", option)
		}
		if slurm.Reserved(option) {
			return fmt.Errorf("--sbatch=%s would undo the array or its merge job, which netsim sets up", option)
		}
	}
	if f.tasks < 1 {
		return errors.New("--tasks must be at least 1")
	}
	if f.on && !dryRun {
		return slurm.Available()
	}
	return nil
}

func (f *slurmFlags) submit(cmd *cobra.Command, c *console, folder *study.Folder, jobs int, asJSON bool) error {
	ctx := cmd.Context()
	status, err := folder.Status(ctx, study.Shard{}, true)
	if err != nil {
		return err
	}
	if queue, _ := slurm.Queue(ctx, folder.Dir); len(queue) > 0 { // if squeue fails, so will sbatch
		c.log.Warn().Msg("earlier jobs of this sweep are still queued, so some runs may be done twice")
	}
	request := slurm.Request{Dir: folder.Dir, Name: folder.Plan.Name, Jobs: jobs}
	request.Open, request.Shards = status.OpenShards(slurm.ArrayLimit(ctx, f.tasks), jobs)
	for _, option := range [][2]string{{"partition", f.partition}, {"time", f.time}, {"account", f.account}} {
		if option[1] != "" {
			request.Options = append(request.Options, "--"+option[0]+"="+option[1])
		}
	}
	request.Options = append(request.Options, f.options...)
	if request.Program, err = os.Executable(); err != nil {
		return err
	}
	submission, err := slurm.Submit(ctx, request)
	if err != nil {
		return err
	}
	w := cmd.OutOrStdout()
	if asJSON {
		return printJSON(w, submission)
	}
	if submission.Tasks > 0 {
		fmt.Fprintf(w, "Submitted job array %s: %d tasks for the %d replications left.\n", submission.Array, submission.Tasks, len(status.Faults))
	}
	fmt.Fprintf(w, "Submitted merge job %s.\nLogs are in %s. For progress: netsim status %s\n", submission.Merge, submission.Logs, slurm.Quote(folder.Dir))
	return nil
}
