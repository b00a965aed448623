package main

import (
	"errors"
	"fmt"
	"io"
	"math"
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
	flags.BoolVar(&f.on, "slurm", false, "submit the sweep as a Slurm job array with a merge job, and return; the folder remembers the options")
	flags.StringVar(&f.partition, "partition", "", "with --slurm: the partition's `NAME`")
	flags.StringVar(&f.time, "time", "", "with --slurm: each task's time `LIMIT`, as sbatch takes it")
	flags.StringVar(&f.account, "account", "", "with --slurm: the account's `NAME`")
	flags.StringArrayVar(&f.options, "sbatch", nil, "with --slurm: another `OPTION` for sbatch, as in --sbatch=--mem=2G; may be repeated")
	flags.IntVar(&f.tasks, "tasks", 0, "with --slurm: pack the runs into at most `N` array tasks (default, or 0: as many as the work is worth)")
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
	if f.tasks < 0 {
		return errors.New("--tasks must be at least 1, or 0 to size the array by the work")
	}
	if f.on && !dryRun {
		return slurm.Available()
	}
	return nil
}

// request lays the flags that were given over the settings that the sweep remembers.
func (f *slurmFlags) request(cmd *cobra.Command, remembered slurm.Settings, jobs int) slurm.Request {
	given := cmd.Flags().Changed
	r := slurm.Request{Tasks: remembered.Tasks, Jobs: remembered.Jobs}
	if given("tasks") {
		r.Tasks = f.tasks
	}
	if given("jobs") {
		r.Jobs = jobs
	}
	for _, flag := range []struct{ name, value string }{{"partition", f.partition}, {"time", f.time}, {"account", f.account}} {
		if given(flag.name) {
			r.Changes = append(r.Changes, "--"+flag.name+"="+flag.value)
		}
	}
	r.Changes = append(r.Changes, f.options...)
	return r
}

func (f *slurmFlags) submit(cmd *cobra.Command, c *console, folder *study.Folder, jobs int, asJSON bool) error {
	ctx := cmd.Context()
	unlock, err := folder.LockSubmission(ctx)
	if err != nil {
		return err
	}
	defer unlock()
	sweep, err := slurm.Open(ctx, folder.Dir)
	if err != nil {
		return err
	}
	status, err := folder.Status(ctx, study.Shard{}, true)
	if err != nil {
		return err
	}
	request := f.request(cmd, sweep.Settings(), jobs)
	request.Name = folder.Plan.Name
	request.Warn = func(text string) { c.log.Warn().Msg(text) }
	request.Work, err = status.Work()
	if err != nil {
		return err
	}
	request.Program, err = os.Executable()
	if err != nil {
		return err
	}
	submission, err := sweep.Submit(ctx, request)
	if err != nil {
		return err
	}
	if asJSON {
		return printJSON(cmd.OutOrStdout(), submission)
	}
	printSubmission(cmd.OutOrStdout(), submission, len(status.Faults))
	fmt.Fprintf(cmd.OutOrStdout(), "Logs are in %s. For progress: netsim status %s\n", submission.Logs, slurm.Quote(folder.Dir))
	return nil
}

func printSubmission(w io.Writer, s slurm.Submission, replicationsLeft int) {
	where := ""
	if s.Cluster != "" {
		where = " on cluster " + s.Cluster
	}
	work := "the " + counted(replicationsLeft, "replication") + " left"
	if s.QueuedTasks > 0 {
		fmt.Fprintf(w, "Still queued or running%s: %s.\n", where, counted(s.QueuedTasks, "task"))
		work = "the rest"
	}
	if s.MergeQueued {
		fmt.Fprintf(w, "Nothing is submitted: merge job %s will finish the sweep. To use other options, first cancel its jobs: %s\n", s.Merge, s.Cancel)
		return
	}
	if s.Tasks > 0 {
		minutes := int(math.Ceil(s.TaskSeconds / 60))
		fmt.Fprintf(w, "Submitted job array %s%s: %s for %s, at an estimated %s each.\n", s.Array, where, counted(s.Tasks, "task"), work, counted(minutes, "minute"))
	}
	fmt.Fprintf(w, "Submitted merge job %s%s.\n", s.Merge, where)
	if len(s.Options) > 0 {
		fmt.Fprintln(w, "Options for sbatch:", s.Options)
	}
}
