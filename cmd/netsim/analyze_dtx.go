package main

import (
	"cmp"
	"fmt"
	"math"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"netsim/internal/linksim/control"
	"netsim/internal/radio/detect"
)

type dtxRow struct {
	Scheme               string   `json:"scheme"`
	SNRDB                float64  `json:"snr_db"`
	CQIBits              int      `json:"cqi_bits"`
	Trials               int      `json:"trials"`
	PCQIError            float64  `json:"p_cqi_error"`
	PACKMissed           *float64 `json:"p_ack_missed"`  // nil if no trial sent an ACK
	PNACKToACK           *float64 `json:"p_nack_to_ack"` // nil if none sent a NACK
	PDTXToACK            float64  `json:"p_dtx_to_ack"`
	PDTXDetected         float64  `json:"p_dtx_detected"`
	PCQIErrorUnscheduled float64  `json:"p_cqi_error_unscheduled"`
}

type dtxQuery struct {
	control.ReferenceCase
	asJSON bool
}

func newAnalyzeDTX() *cobra.Command {
	var q dtxQuery
	cmd := &cobra.Command{
		Use:   "dtx --snr DB",
		Short: "Link-level error rates of the schemes that signal DTX beside CQI",
		Long: "Simulates PUCCH format 2a/2b bit by bit under each scheme. Each slot and each of two antennas has its\n" +
			"own Rayleigh gain, and the receiver, which knows no channel, picks the likeliest CQI and HARQ-ACK.\n" +
			"All schemes meet the same channels and noise.",
		Example: "  netsim analyze dtx --snr -8\n  netsim analyze dtx --snr -4 --cqi-bits 8 --trials 20000 --json",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return q.run(cmd) },
	}
	cmd.Flags().Float64Var(&q.SNRDB, "snr", 0, "mean SNR per subcarrier and antenna, in dB (required)")
	cmd.Flags().IntVar(&q.CQIBits, "cqi-bits", 4, "bits of the CQI report; each one above 5 nearly doubles the time")
	cmd.Flags().IntVar(&q.Trials, "trials", 100_000, "subframes for each scheme and case")
	cmd.Flags().Uint64Var(&q.Seed, "seed", 1, "random seed")
	cmd.Flags().BoolVar(&q.asJSON, "json", false, "print a JSON row for each scheme")
	_ = cmd.MarkFlagRequired("snr")
	return cmd
}

func (q *dtxQuery) run(cmd *cobra.Command) error {
	err := cmp.Or(flagWithin("snr", q.SNRDB, -100, 100), flagWithin("cqi-bits", q.CQIBits, 1, detect.MaxCQIBits),
		flagWithin("trials", q.Trials, 1, 1_000_000_000))
	if err != nil {
		return err
	}
	rates, err := q.Run(cmd.Context())
	if err != nil {
		return err
	}
	if q.asJSON {
		return printJSON(cmd.OutOrStdout(), q.rows(rates))
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "scheme\tCQI error\tACK missed\tNACK to ACK\tDTX to ACK\tDTX detected\tCQI error, unscheduled")
	for _, r := range rates {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%.4f\t%s\n", r.Scheme, threeDigits(r.CQIError), threeDigits(r.ACKMissed),
			threeDigits(r.NACKToACK), threeDigits(r.DTXToACK), r.DTXDetected, threeDigits(r.CQIErrorUnscheduled))
	}
	fmt.Fprintf(table, "\n%d CQI bits at %g dB. ACK rates are per bit. In the first three columns the UE received its grant,\n"+
		"in the next two it missed it, and in the last there was none. Each case has %d trials, so a rate p\n"+
		"has a standard error of about %.2g × √p.\n", q.CQIBits, q.SNRDB, q.Trials, 1/math.Sqrt(float64(q.Trials)))
	return table.Flush()
}

func (q *dtxQuery) rows(rates []control.DTXRates) (rows []dtxRow) {
	defined := func(p float64) *float64 {
		if math.IsNaN(p) {
			return nil
		}
		return &p
	}
	for _, r := range rates {
		rows = append(rows, dtxRow{
			Scheme: r.Scheme.String(), SNRDB: q.SNRDB, CQIBits: q.CQIBits, Trials: q.Trials,
			PCQIError: r.CQIError, PACKMissed: defined(r.ACKMissed), PNACKToACK: defined(r.NACKToACK),
			PDTXToACK: r.DTXToACK, PDTXDetected: r.DTXDetected, PCQIErrorUnscheduled: r.CQIErrorUnscheduled,
		})
	}
	return rows
}
