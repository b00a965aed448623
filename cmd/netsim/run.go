package main

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"netsim"
	"netsim/configs"
	"netsim/internal/lte/rrc"
	"netsim/internal/results/outdir"
	"netsim/internal/results/table"
	"netsim/metrics"
)

type runFlags struct {
	sets          []string
	seed, out     string
	force, asJSON bool
}

func newRun() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run [SCENARIO]",
		Short: "Simulate a scenario and write its result tables",
		Long: "Simulate a scenario, print its summary and write its result tables.\n\n" +
			"SCENARIO is a YAML or JSON file, a preset's name (see netsim list), or - for standard input.\n" +
			"Without one, the default preset runs.",
		Example: "  netsim run\n" +
			"  netsim run eca-32 --set harq_ack.codebook=fixed --seed 7\n" +
			"  netsim run my-cell.yaml --out results/my-cell --json\n" +
			"  echo 'duration: 1s' | netsim run -",
		Args:              cobra.MaximumNArgs(1),
		ValidArgsFunction: completeNames(configs.Presets),
		RunE:              func(cmd *cobra.Command, args []string) error { return f.run(cmd, cmp.Or(args...)) },
	}
	flags := cmd.Flags()
	declareSet(cmd, &f.sets, "a key", scenarioOf)
	flags.StringVar(&f.seed, "seed", "", "use the seed `N`")
	flags.StringVar(&f.out, "out", "", "write to `DIR` (default: a new folder under results/)")
	flags.BoolVar(&f.force, "force", false, "replace the results in DIR")
	flags.BoolVar(&f.asJSON, "json", false, "print the summary, the warnings and the groups as JSON")
	return cmd
}

func (f *runFlags) run(cmd *cobra.Command, source string) error {
	if cmd.Flags().Changed("seed") {
		f.sets = append(f.sets, "seed="+f.seed)
	}
	scenario, err := loadScenario(cmd, source, f.sets)
	if err != nil {
		return err
	}
	c := newConsole(cmd)
	warnings := scenario.Warnings()
	for _, warning := range warnings {
		c.log.Warn().Msg(warning)
	}
	dir, tidy, err := resultFolder(f.out, scenario.Name)
	if err != nil {
		return err
	}
	defer tidy()

	start := time.Now()
	summary, err := netsim.Run(cmd.Context(), scenario, netsim.Options{
		Dir: dir, Force: f.force, Inputs: sourceFiles(source),
		Progress: func(done, total time.Duration) { c.progress("ms", done.Milliseconds(), total.Milliseconds()) },
	})
	c.endProgress()
	if unfit, ok := errors.AsType[*rrc.Error](err); ok { // only the UEs' positions show it
		return badInput(fmt.Errorf("%w; see %s", err, strings.Join(unfit.Keys, ", ")))
	} else if errors.Is(err, outdir.ErrOccupied) {
		return badInput(err)
	} else if err != nil {
		return err
	}
	for _, warning := range summary.Warnings() {
		c.log.Warn().Msg(warning)
	}
	warnOfStale(c, dir)
	c.log.Info().Str("dir", dir).Stringer("took", time.Since(start).Round(time.Millisecond)).Msg("wrote results")
	if f.asJSON {
		return printJSON(cmd.OutOrStdout(), runJSON(summary, warnings))
	}
	summary.Print(cmd.OutOrStdout())
	return nil
}

// runJSON is the summary's row, and then all warnings and the rows of the groups.
func runJSON(summary *metrics.Summary, scenarioWarnings []string) table.Object {
	warnings := append([]string{}, scenarioWarnings...) // never null
	warnings = append(warnings, summary.Warnings()...)
	groups := []table.Object{}
	for _, group := range summary.Groups() {
		groups = append(groups, table.JSON(group))
	}
	return append(table.JSON(summary), table.Cell{Name: "warnings", Value: warnings}, table.Cell{Name: "groups", Value: groups})
}

// resultFolder returns out, or else a new folder under results/, which tidy removes if it is still empty.
func resultFolder(out, name string) (dir string, tidy func(), err error) {
	if out != "" {
		return out, func() {}, nil
	}
	dir, err = outdir.Fresh("results", name, time.Now())
	return dir, func() { _ = os.Remove(dir) }, err
}
