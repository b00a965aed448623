package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"netsim/internal/lte/chsel"
)

type chselRow struct {
	Method            string   `json:"method"`
	Mp                int      `json:"mp"`
	Ms                int      `json:"ms"`
	Bits              int      `json:"bits"`
	ExplicitResources int      `json:"explicit_resources"`
	ACKLoss           *float64 `json:"ack_loss"`    // nil if no block is ever decoded
	PFalseACK         *float64 `json:"p_false_ack"` // nil if no block is ever sent
}

type chselQuery struct {
	mp, ms int
	link   chsel.Link
	asJSON bool
}

func newAnalyzeChannelSelection() *cobra.Command {
	var q chselQuery
	cmd := &cobra.Command{
		Use:   "channel-selection",
		Short: "Exact share of ACKs that each method for unequal TDD windows loses",
		Long: "The share of ACKs that the eNB cannot learn from PUCCH format 1b with channel selection, for two\n" +
			"TDD cells with one bit a subframe and a noise-free PUCCH. The figures are exact sums over every\n" +
			"schedule and outcome. 'netsim analyze timing' gives the windows of two UL/DL configurations.",
		Example: "  netsim analyze channel-selection --mp 1 --ms 4\n  netsim analyze channel-selection --mp 2 --ms 4 --load 0.5 --json",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return q.run(cmd.OutOrStdout()) },
	}
	cmd.Flags().IntVar(&q.mp, "mp", 1, "the PCell's window, 0 to 4 subframes")
	cmd.Flags().IntVar(&q.ms, "ms", 4, "the SCell's window, 0 to 4 subframes")
	declareShare(cmd, &q.link.DCIMiss, "dci-miss", 0.01, "chance that a DCI is missed")
	declareShare(cmd, &q.link.BLER, "bler", 0.1, "chance that a block fails to decode")
	declareShare(cmd, &q.link.Load, "load", 1, "chance that a subframe of either cell is scheduled")
	cmd.Flags().BoolVar(&q.asJSON, "json", false, "print a JSON row for each method")
	return cmd
}

func (q *chselQuery) run(out io.Writer) error {
	err := cmp.Or(flagWithin("dci-miss", q.link.DCIMiss, 0, 1), flagWithin("bler", q.link.BLER, 0, 1), flagWithin("load", q.link.Load, 0, 1))
	if err != nil {
		return err
	}
	if err := cmp.Or(flagWithin("mp", q.mp, 0, chsel.MaxWindow), flagWithin("ms", q.ms, 0, chsel.MaxWindow)); err != nil {
		return fmt.Errorf("%w; a longer window needs PUCCH format 3", err)
	}
	if q.mp+q.ms == 0 {
		return badInput(errors.New("--mp and --ms are both 0, so there is no feedback"))
	}
	var rows []chselRow
	for _, method := range chsel.Methods() {
		a, err := chsel.Analyze(q.mp, q.ms, method, q.link)
		if err != nil {
			return err
		}
		rows = append(rows, chselRow{
			Method: method.String(), Mp: q.mp, Ms: q.ms, Bits: a.Bits, ExplicitResources: a.Explicit,
			ACKLoss: definedShare(a.ACKLoss), PFalseACK: definedShare(a.FalseACK),
		})
	}
	if q.asJSON {
		return printJSON(out, rows)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "method\tbits\tACK loss\tfalse ACKs per block\tresources per ARI")
	for _, r := range rows {
		fmt.Fprintf(table, "%s\t%d\t%s\t%s\t%d\n", r.Method, r.Bits, formatShare("%.4f", r.ACKLoss), formatShare("%.3g", r.PFalseACK), r.ExplicitResources)
	}
	fmt.Fprintf(table, "\nMp = %d, Ms = %d. A subframe is scheduled with chance %g, its DCI missed with %g and its block lost with %g.\n",
		q.mp, q.ms, q.link.Load, q.link.DCIMiss, q.link.BLER)
	return table.Flush()
}

// definedShare turns the NaN of 0/0 into nil, which JSON prints as null.
func definedShare(share float64) *float64 {
	if math.IsNaN(share) {
		return nil
	}
	return &share
}

func formatShare(format string, share *float64) string {
	if share == nil {
		return "-"
	}
	return fmt.Sprintf(format, *share)
}
