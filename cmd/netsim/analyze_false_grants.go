package main

import (
	"cmp"
	"fmt"
	"math"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"netsim/internal/lte/pdcch"
)

const mostCarriers = 32

// blindDecoding holds the flags that decide how often a carrier yields a false grant.
type blindDecoding struct {
	candidates        int
	reduction, pFalse float64
}

func (b *blindDecoding) addFlags(cmd *cobra.Command) {
	cmd.Flags().IntVar(&b.candidates, "candidates", 32, "downlink blind decodes per carrier and subframe, before reduction")
	declareShare(cmd, &b.reduction, "reduction", 0, "share of the blind decodes left out")
	declareShare(cmd, &b.pFalse, "false-grant", 0x1p-16, "chance that a blind decode passes the CRC")
}

func (b *blindDecoding) check() error {
	return cmp.Or(
		flagWithin("candidates", b.candidates, 1, 128),
		flagWithin("reduction", b.reduction, 0, 0.99),
		flagWithin("false-grant", b.pFalse, 0, 1),
	)
}

// decodes returns the blind decodes on so many pairs of carrier and subframe.
func (b *blindDecoding) decodes(pairs int) int {
	return pairs * pdcch.BlindDecodes(b.candidates, b.reduction)
}

// chance returns that of any false grant on so many pairs, 1-(1-p)^decodes without cancellation.
func (b *blindDecoding) chance(pairs int) float64 {
	return -math.Expm1(float64(b.decodes(pairs)) * math.Log1p(-b.pFalse))
}

// chanceBeyondLone returns the chance of a false grant on the PCell, or of two on SCells.
func (b *blindDecoding) chanceBeyondLone(carriers, window int) float64 {
	q, beyond := b.chance(1), b.chance(window)
	none, lone := 1-beyond, 0.0
	for range (carriers - 1) * window {
		none, lone, beyond = none*(1-q), lone*(1-q)+none*q, beyond+lone*q
	}
	return beyond
}

// flagWithin refuses a value outside [low, high], NaN included.
func flagWithin[T int | float64](name string, value, low, high T) error {
	if value >= low && value <= high {
		return nil
	}
	return badInput(fmt.Errorf("--%s is %v; it must be from %v to %v", name, value, low, high))
}

type falseGrantRow struct {
	Carriers     int     `json:"carriers"`
	Window       int     `json:"window"`
	BlindDecodes int     `json:"blind_decodes"`
	PFalseGrant  float64 `json:"p_false_grant"`
	PSpurious    float64 `json:"p_spurious_with_drop_lone_nack"`
}

func newAnalyzeFalseGrants() *cobra.Command {
	var (
		blind            blindDecoding
		carriers, window int
		asJSON           bool
	)
	cmd := &cobra.Command{
		Use:   "false-grants",
		Short: "How often a UE detects a downlink grant that was never sent",
		Long: "The chance that an idle UE detects a false downlink grant in one feedback window, and the\n" +
			"chance that it still sends feedback under drop_lone_nack.",
		Example: "  netsim analyze false-grants\n  netsim analyze false-grants --carriers 32 --reduction 0.75 --window 4",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			first, last := 1, mostCarriers
			if cmd.Flags().Changed("carriers") {
				first, last = carriers, carriers
			}
			if err := cmp.Or(flagWithin("carriers", first, 1, mostCarriers), flagWithin("window", window, 1, 9), blind.check()); err != nil {
				return err
			}
			var rows []falseGrantRow
			for n := first; n <= last; n++ {
				rows = append(rows, falseGrantRow{n, window, blind.decodes(n * window), blind.chance(n * window), blind.chanceBeyondLone(n, window)})
			}
			if asJSON {
				return printJSON(cmd.OutOrStdout(), rows)
			}
			table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
			fmt.Fprintln(table, "carriers\twindow\tblind decodes\tfalse grant\tfeedback despite drop_lone_nack")
			for _, r := range rows {
				fmt.Fprintf(table, "%d\t%d\t%d\t%s\t%s\n", r.Carriers, r.Window, r.BlindDecodes, threeDigits(r.PFalseGrant), threeDigits(r.PSpurious))
			}
			return table.Flush()
		},
	}
	cmd.Flags().IntVar(&carriers, "carriers", 0, "activated carriers (default: a row for each of 1 to 32)")
	cmd.Flags().IntVar(&window, "window", 1, "downlink subframes in a feedback window")
	cmd.Flags().BoolVar(&asJSON, "json", false, "print the rows as JSON")
	blind.addFlags(cmd)
	return cmd
}

// threeDigits prints a probability, and keeps a true zero apart from a small one.
func threeDigits(p float64) string {
	if p == 0 {
		return "0"
	}
	return fmt.Sprintf("%.2e", p)
}
