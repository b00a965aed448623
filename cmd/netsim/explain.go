package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"netsim/internal/explain"
	"netsim/internal/input/quantity"
)

func newExplain() *cobra.Command {
	q := explain.Question{UE: explain.Unset, From: explain.Unset, To: explain.Unset}
	var ue uint32
	cmd := &cobra.Command{
		Use:   "explain DIR",
		Short: "Tell one UE's story as a ladder, or find episodes of a root cause",
		Long: "Show what the eNB sent, what a UE heard and answered, and what the eNB made of it. " +
			"!! marks where their beliefs parted.\n\n" +
			"Times count from the start of the warm-up, and a bare number is in ms. " +
			"If the run in DIR wrote no traces, it is replayed as far as needed.",
		Example: "  netsim explain results/my-cell --ue 3 --from 1.2s --to 1.22s\n" +
			"  netsim explain results/my-cell --cause pucch-collision",
		Args:              cobra.ExactArgs(1),
		ValidArgsFunction: completeFolder,
		RunE: func(cmd *cobra.Command, args []string) error {
			if cmd.Flags().Changed("ue") {
				q.UE = int64(ue)
			}
			if q.Cause == "" && q.UE == explain.Unset {
				return badInput(errors.New("name a UE with --ue, or a root cause with --cause"))
			} else if q.Cause == "" && cmd.Flags().Changed("episodes") {
				return badInput(errors.New("--episodes needs --cause"))
			}
			c := newConsole(cmd)
			defer c.endProgress()
			q.Progress = func(done, total time.Duration) { c.progress("ms", done.Milliseconds(), total.Milliseconds()) }
			err := explain.Answer(cmd.Context(), withoutBar{cmd.OutOrStdout(), c}, args[0], q)
			if errors.Is(err, explain.ErrInput) {
				return badInput(err)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.Uint32Var(&ue, "ue", 0, "the UE's number `N`, as in ues.arrow")
	flags.Var((*subframeFlag)(&q.From), "from", "start at the time `T` (default: the end of the warm-up)")
	flags.Var((*subframeFlag)(&q.To), "to", "end at the time `T` (default: after 20 ms, or with --cause the run's end)")
	flags.StringVar(&q.Cause, "cause", "", "find episodes of the root cause `NAME`, as in causes.arrow")
	flags.IntVar(&q.Episodes, "episodes", 3, "with --cause, show the first `N`")
	flags.StringVar(&q.Direction, "direction", "", "show only the data of one `DIRECTION`, dl or ul")
	flags.BoolVar(&q.EveryDCI, "every-dci", false, "give each DCI a line of its own")
	return cmd
}

// withoutBar removes the progress bar before it writes.
type withoutBar struct {
	io.Writer
	console *console
}

func (w withoutBar) Write(text []byte) (int, error) {
	w.console.endProgress()
	return w.Writer.Write(text)
}

// subframeFlag is a time, as the subframe in which it lies.
type subframeFlag int64

func (f *subframeFlag) Type() string { return "time" }

func (f *subframeFlag) String() string {
	if *f == explain.Unset {
		return ""
	}
	return fmt.Sprint(int64(*f), "ms")
}

func (f *subframeFlag) Set(text string) error {
	if _, err := strconv.ParseInt(text, 10, 64); err == nil {
		text += "ms"
	}
	d, err := quantity.Duration(text)
	if err != nil {
		return fmt.Errorf("it %w", err)
	} else if d < 0 {
		return errors.New("it is before the start")
	}
	*f = subframeFlag(d.Milliseconds())
	return nil
}
