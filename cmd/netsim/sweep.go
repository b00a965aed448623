package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"

	"github.com/spf13/cobra"

	"netsim"
	"netsim/configs"
	"netsim/internal/results/table"
	"netsim/internal/study"
	"netsim/metrics"
)

type sweepFlags struct {
	sets           []string
	out, shard     string
	jobs           int
	dryRun, asJSON bool
	slurm          slurmFlags
}

func newSweep() *cobra.Command {
	var f sweepFlags
	cmd := &cobra.Command{
		Use:   "sweep STUDY",
		Short: "Run a study: many scenarios and replications, compared with 95% intervals",
		Long: "Run the scenarios and replications of a study, merge their tables and compare them.\n\n" +
			"STUDY is a YAML or JSON file, a built-in study (see netsim list), or the folder of a sweep to resume.\n" +
			"Runs that are finished in DIR are not repeated.",
		Example: "  netsim sweep study-dai\n" +
			"  netsim sweep codebooks.yaml --dry-run\n" +
			"  netsim sweep codebooks.yaml --out results/codebooks --set duration=30s --set replications=20\n" +
			"  netsim sweep codebooks.yaml --out results/codebooks --shard 2/8\n" +
			"  netsim sweep codebooks.yaml --out results/codebooks --slurm --partition short --time 2:00:00",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeNames(study.Presets),
		RunE:              func(cmd *cobra.Command, args []string) error { return folderError(f.run(cmd, args[0])) },
	}
	flags := cmd.Flags()
	declareSet(cmd, &f.sets, "a key of the base scenario, or replications", firstScenarioOf,
		configs.Choice{Name: "replications=", Doc: "Runs at each point."})
	flags.StringVar(&f.out, "out", "", "add to `DIR` (default: a new folder under results/)")
	flags.IntVar(&f.jobs, "jobs", 0, "do `N` runs at a time (default: one for each core, or 1 in each Slurm task)")
	flags.StringVar(&f.shard, "shard", "", "do only share `I/N`, counted from 1, and leave the merging to netsim merge")
	flags.BoolVar(&f.dryRun, "dry-run", false, "check the study and count its runs, but write nothing")
	flags.BoolVar(&f.asJSON, "json", false, "print the runs' summaries as JSON")
	f.slurm.declare(cmd)
	cmd.MarkFlagsMutuallyExclusive("shard", "slurm")
	return cmd
}

func simulator() study.Simulator {
	return study.Simulator{
		Run: func(ctx context.Context, s *configs.Scenario, dir string) ([]string, error) {
			summary, err := netsim.Run(ctx, s, netsim.Options{Dir: dir})
			if err != nil {
				return nil, err
			}
			return append(s.Warnings(), summary.Warnings()...), nil
		},
		Summary:       table.Columns[metrics.Summary](),
		Groups:        table.Columns[metrics.Group](),
		ModelVersion:  netsim.ModelVersion,
		FormatVersion: netsim.FormatVersion,
	}
}

// folderError marks the choice of a wrong folder as the user's error.
func folderError(err error) error {
	if errors.Is(err, study.ErrWrongFolder) {
		return badInput(err)
	}
	return err
}

func (f *sweepFlags) options(cmd *cobra.Command, resume bool) (o study.SweepOptions, err error) {
	switch {
	case cmd.Flags().Changed("jobs") && f.jobs < 1:
		return o, errors.New("--jobs must be at least 1")
	case resume && (f.out != "" || len(f.sets) > 0):
		return o, errors.New("a folder is resumed as it is; for --out or --set, name the study file")
	case !cmd.Flags().Changed("shard"):
	case !resume && !f.dryRun && f.out == "":
		return o, errors.New("--shard needs --out, so that all shards write to one folder")
	default:
		if o.Shard, err = study.ParseShard(f.shard); err != nil {
			return o, fmt.Errorf("--shard: %w", err)
		}
	}
	if o.Jobs = f.jobs; o.Jobs == 0 {
		o.Jobs = runtime.GOMAXPROCS(0)
	}
	return o, f.slurm.check(cmd, f.dryRun)
}

func (f *sweepFlags) run(cmd *cobra.Command, source string) error {
	_, preset := study.Preset(source)
	resume := study.IsFolder(source) && (!preset || f.out == "") // as in: sweep study-dai --out study-dai
	o, err := f.options(cmd, resume)
	if err != nil {
		return badInput(err)
	}
	c := newConsole(cmd)
	var folder *study.Folder
	if resume {
		folder, err = reopen(source, o.Shard)
	} else {
		folder, err = f.prepare(cmd.Context(), c, source)
	}
	if err != nil {
		return err
	}
	logAxes(c, folder.Plan)
	switch {
	case f.dryRun:
		return f.count(cmd, folder, o.Shard)
	case f.slurm.on:
		return f.slurm.submit(cmd, c, folder, max(f.jobs, 1), f.asJSON)
	}

	o.Progress = func(done, total int) { c.progress("replications", int64(done), int64(total)) }
	o.Fault = func(fault *study.Fault) { c.log.Warn().Msg(fault.String()) }
	o.Warn = func(warning string) { c.log.Warn().Msg(warning) }
	c.log.Info().Str("dir", folder.Dir).Msg("sweeping " + size(folder.Plan))
	status, executed, err := folder.Sweep(cmd.Context(), o)
	c.endProgress()
	if err != nil {
		c.log.Info().Msg("finished runs are kept; to go on: " + folder.ResumeCommand())
		return err
	}
	c.log.Info().Int("executed", executed).Msg("swept")
	if o.Shard.Count == 0 {
		return merge(cmd, c, folder, f.asJSON)
	}
	if executed > 0 && folder.HasMergedTables() {
		c.log.Warn().Msg("the merged tables lack this shard's new runs until: " + folder.MergeCommand())
	}
	if f.asJSON {
		err = printRows(cmd.OutOrStdout(), status.Rows)
	} else {
		fmt.Fprintf(cmd.OutOrStdout(), "Shard %d/%d: %d of %d finished. When all shards are done: %s\n",
			o.Shard.Index, o.Shard.Count, status.Finished, status.Total, folder.MergeCommand())
	}
	return errors.Join(err, status.Err())
}

// reopen returns a sweep to resume.
func reopen(dir string, shard study.Shard) (*study.Folder, error) {
	folder, err := study.Open(dir, simulator())
	if err != nil {
		return nil, err
	}
	if err := folder.CheckVersions(); err != nil {
		return nil, err
	}
	if shard.Count > 0 { // a shard merges nothing, and a thousand of them need not each read the merged tables
		return folder, nil
	}
	return folder, folder.CheckWay()
}

// prepare loads a study and, unless this is a dry run, stores its plan in the result folder.
func (f *sweepFlags) prepare(ctx context.Context, c *console, path string) (*study.Folder, error) {
	sim := simulator()
	plan, warnings, err := study.Load(ctx, path, f.sets, sim)
	if err != nil {
		return nil, badInput(otherKind(err, "scenario keys go under set, or in the file that base names; netsim run runs a scenario", "extends", "ues"))
	}
	for _, warning := range warnings {
		c.log.Warn().Msg(warning)
	}
	if f.dryRun && f.out == "" {
		return &study.Folder{Plan: plan}, nil
	}
	dir, tidy, err := resultFolder(f.out, plan.Name)
	if err != nil {
		return nil, err
	}
	defer tidy()
	folder, err := study.Prepare(dir, plan, sim)
	if err != nil || f.dryRun {
		return folder, err
	}
	folder.Inputs = sourceFiles(path)
	return folder, folder.Save()
}

// size describes a plan, as in "6 points × 10 replications = 60 runs".
func size(p *study.Plan) string {
	text := counted(p.Points(), "point") + " × " + counted(p.Replications, "replication")
	switch runs := p.MostRuns(p.Replications); {
	case p.Capacity != nil:
		text += fmt.Sprintf(" of a search = up to %d runs", runs)
	case p.Utilisation != nil:
		text += fmt.Sprintf(", with the searches for their loads = up to %d runs", runs)
	default:
		text += " = " + counted(runs, "run")
	}
	if p.Precision != nil {
		text += fmt.Sprintf(", or %d if the precision needs them", p.MostRuns(p.Precision.MaxReplications))
	}
	return text
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func (f *sweepFlags) count(cmd *cobra.Command, folder *study.Folder, shard study.Shard) error {
	p, w := folder.Plan, cmd.OutOrStdout()
	counts := table.Object{
		{Name: "points", Value: p.Points()}, {Name: "replications", Value: p.Replications}, {Name: "runs", Value: p.MostRuns(p.Replications)},
	}
	status, err := folder.Status(cmd.Context(), shard, true)
	if err != nil {
		return err
	}
	if f.asJSON {
		return printJSON(w, append(counts, table.Cell{Name: "finished", Value: status.Finished}, table.Cell{Name: "to_do", Value: len(status.Faults)}))
	}
	fmt.Fprintln(w, size(p))
	if status.Finished > 0 || shard.Count > 0 {
		fmt.Fprintf(w, "%d finished, %d to do\n", status.Finished, len(status.Faults))
	}
	return nil
}

// printRows streams a JSON array, a row to a line.
func printRows(w io.Writer, rows func(visit func(table.Object) error) error) error {
	separator := "["
	err := rows(func(row table.Object) error {
		line, err := row.MarshalJSON()
		if err == nil {
			_, err = fmt.Fprintf(w, "%s\n  %s", separator, line)
		}
		separator = ","
		return err
	})
	if err != nil {
		return err
	}
	if separator == "[" {
		fmt.Fprint(w, separator)
	}
	_, err = fmt.Fprintln(w, "\n]")
	return err
}
