// Command netsim simulates LTE cells whose control signalling can fail.
package main

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/spf13/cobra"

	"netsim"
	"netsim/internal/results/outdir"
	"netsim/internal/study/slurm"
)

func main() {
	slurm.KeepToAllocation()
	os.Exit(execute(interruptContext(), os.Args[1:], os.Stdout, os.Stderr))
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:           "netsim",
		Short:         "A system-level LTE simulator in which control signalling can fail",
		Example:       "  netsim run\n  netsim run eca-32 --set harq_ack.codebook=fixed\n  netsim sweep study-dai\n  netsim analyze dai --scheme direction",
		Version:       netsim.Version(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	analyze := &cobra.Command{
		Use:     "analyze",
		Short:   "Exact or link-level answers, with no system run",
		Example: "  netsim analyze dai --scheme direction\n  netsim analyze timing --pcell tdd1 --scell tdd2",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	analyze.AddCommand(newAnalyzeDAI(), newAnalyzeFalseGrants(), newAnalyzeTiming(), newAnalyzeChannelSelection(), newAnalyzeDTX())
	root.AddCommand(newRun(), newSweep(), newStatus(), newMerge(), newReport(), newTable(), newExplain(), newExport(), analyze,
		newList(), newConfig(), newSchema(), newVersion())
	return root
}

// execute runs a command line and returns its exit status.
func execute(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	root := newRoot()
	root.SetArgs(args)
	out := &checkedWriter{Writer: stdout}
	root.SetOut(out)
	root.SetErr(stderr)
	parsed := false
	root.PersistentPreRunE = func(cmd *cobra.Command, _ []string) error {
		err := errors.Join(cmd.ValidateRequiredFlags(), cmd.ValidateFlagGroups())
		parsed = err == nil
		return err
	}
	err := root.ExecuteContext(ctx)
	err = cmp.Or(err, out.err)
	switch {
	case err == nil:
		return 0
	case ctx.Err() != nil:
		fmt.Fprintln(stderr, "netsim: interrupted")
		return 130
	}
	fmt.Fprintln(stderr, "netsim:", err)
	if !parsed || errors.As(err, new(inputError)) || errors.Is(err, outdir.ErrInTheWay) {
		return 2
	}
	return 1
}

// checkedWriter keeps the first failure to write, so that no printing has to check for one.
type checkedWriter struct {
	io.Writer
	err error
}

func (w *checkedWriter) Write(p []byte) (int, error) {
	n, err := w.Writer.Write(p)
	w.err = cmp.Or(w.err, err)
	return n, err
}

type inputError struct{ error }

func (e inputError) Unwrap() error { return e.error }

// badInput marks an error as the user's, for exit status 2.
func badInput(err error) error {
	if err == nil {
		return nil
	}
	return inputError{err}
}

func printJSON(w io.Writer, v any) error {
	enc := json.NewEncoder(w)
	enc.SetIndent("", "  ")
	enc.SetEscapeHTML(false)
	return enc.Encode(v)
}
