package main

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"netsim/internal/lte/dai"
)

const (
	bitsPerPlace = 2 // two codewords, no spatial bundling
	worstFrom    = 4 // the RAN1 contribution takes its worst case over 4 DCIs and more
)

type daiRow struct {
	Scheme             string   `json:"scheme"`
	DAIBits            int      `json:"dai_bits"`
	DCIs               int      `json:"dcis"`
	Sequence           []int    `json:"sequence"`
	CodebookSize       int      `json:"codebook_size"`
	MeanPayloadBits    *float64 `json:"mean_payload_bits"` // nil if the UE never hears a DCI
	PSizeError         float64  `json:"p_size_error"`
	PMappingError      float64  `json:"p_mapping_error"`
	PSizeErrorFalse    float64  `json:"p_size_error_with_false_grants"`
	PMappingErrorFalse float64  `json:"p_mapping_error_with_false_grants"`
}

type daiQuery struct {
	scheme         string
	dcis, carriers int
	miss           float64
	blind          blindDecoding
	asJSON         bool
}

func newAnalyzeDAI() *cobra.Command {
	var q daiQuery
	cmd := &cobra.Command{
		Use:   "dai",
		Short: "Exact codebook error rates of the DAI schemes",
		Long: "The chance that a UE takes another HARQ-ACK codebook size than the eNB, or the right size with a\n" +
			"DCI at the wrong codebook position, in one FDD subframe with independent losses. The figures are\n" +
			"exact sums over all that the UE can receive, first with missed DCIs alone and then with false\n" +
			"grants too. For the latter the real DCIs are on the lowest carriers, and no drop rule applies.",
		Example: "  netsim analyze dai\n  netsim analyze dai --scheme direction --dci-miss 0.1\n  netsim analyze dai --dcis 16 --carriers 16 --reduction 0.75 --json",
		Args:    cobra.NoArgs,
		RunE:    func(cmd *cobra.Command, _ []string) error { return q.run(cmd) },
	}
	cmd.Flags().StringVar(&q.scheme, "scheme", "", "one of "+strings.Join(daiSchemeNames(), ", ")+" (default: all)")
	cmd.Flags().IntVar(&q.dcis, "dcis", 0, "DCIs sent (default: each of 1 to --carriers)")
	declareShare(cmd, &q.miss, "dci-miss", 0.01, "chance that a DCI is missed")
	cmd.Flags().IntVar(&q.carriers, "carriers", mostCarriers, "activated carriers, on which false grants arise")
	cmd.Flags().BoolVar(&q.asJSON, "json", false, "print a JSON row for each scheme and number of DCIs")
	q.blind.addFlags(cmd)
	_ = cmd.RegisterFlagCompletionFunc("scheme", cobra.FixedCompletions(daiSchemeNames(), cobra.ShellCompDirectiveNoFileComp))
	return cmd
}

func daiSchemeNames() []string {
	var names []string
	for _, s := range dai.All {
		names = append(names, s.Name)
	}
	return names
}

func (q *daiQuery) run(cmd *cobra.Command) error {
	if err := cmp.Or(flagWithin("dci-miss", q.miss, 0, 1), flagWithin("carriers", q.carriers, 1, mostCarriers), q.blind.check()); err != nil {
		return err
	}
	schemes, first, last := dai.All, 1, q.carriers
	oneScheme, oneCount := cmd.Flags().Changed("scheme"), cmd.Flags().Changed("dcis")
	if oneScheme {
		s := dai.ByName(q.scheme)
		if s == nil {
			return badInput(fmt.Errorf("--scheme is %q; the schemes with a DAI are %s", q.scheme, strings.Join(daiSchemeNames(), ", ")))
		}
		schemes = []dai.Scheme{*s}
	}
	if oneCount {
		if err := flagWithin("dcis", q.dcis, 1, q.carriers); err != nil {
			return fmt.Errorf("%w, the number of carriers", err)
		}
		first, last = q.dcis, q.dcis
	}

	rows := make([][]daiRow, len(schemes))
	var wg sync.WaitGroup
	for i := range schemes {
		wg.Go(func() { rows[i] = q.rows(&schemes[i], first, last) })
	}
	wg.Wait()

	out := cmd.OutOrStdout()
	if q.asJSON {
		return printJSON(out, slices.Concat(rows...))
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if oneScheme || oneCount {
		printDAIRows(table, slices.Concat(rows...))
	} else {
		printWorstDAIRows(table, rows)
	}
	fmt.Fprintf(table, "\nDCIs are missed with chance %g. A codebook position has %d bits. FG: with false grants too, from %d blind decodes on %d carriers.\n",
		q.miss, bitsPerPlace, q.blind.decodes(q.carriers), q.carriers)
	return table.Flush()
}

func (q *daiQuery) rows(s *dai.Scheme, first, last int) []daiRow {
	coder := dai.NewCoder(s, q.carriers, 1)
	// Two analyses, so that the one without false grants keeps its few states.
	quiet, noisy := dai.NewAnalysis(s, q.carriers), dai.NewAnalysis(s, q.carriers)
	var rows []daiRow
	for n := first; n <= last; n++ {
		missed := quiet.Outcome(n, dai.Channel{Miss: q.miss})
		both := noisy.Outcome(n, dai.Channel{Miss: q.miss, FalseGrant: q.blind.chance(1)})
		row := daiRow{
			Scheme: s.Name, DAIBits: s.Bits, DCIs: n, CodebookSize: coder.Size(n),
			PSizeError: missed.SizeError, PMappingError: missed.MappingError,
			PSizeErrorFalse: both.SizeError, PMappingErrorFalse: both.MappingError,
		}
		for i := range n {
			row.Sequence = append(row.Sequence, int(coder.Value(i, n)))
		}
		if missed.Heard > 0 {
			row.MeanPayloadBits = new(bitsPerPlace * missed.MeanSize)
		}
		rows = append(rows, row)
	}
	return rows
}

const daiFigureNames = "size error\tmapping error\tmean payload bits\tsize error FG\tmapping error FG"

func (r daiRow) figures() string {
	payload := "-"
	if r.MeanPayloadBits != nil {
		payload = fmt.Sprintf("%.2f", *r.MeanPayloadBits)
	}
	return strings.Join([]string{
		threeDigits(r.PSizeError), threeDigits(r.PMappingError), payload, threeDigits(r.PSizeErrorFalse), threeDigits(r.PMappingErrorFalse),
	}, "\t")
}

func printDAIRows(w io.Writer, rows []daiRow) {
	fmt.Fprintf(w, "scheme\tDCIs\tsize\t%s\tsequence\n", daiFigureNames)
	for _, r := range rows {
		fmt.Fprintf(w, "%s\t%d\t%d\t%s\t%s\n", r.Scheme, r.DCIs, r.CodebookSize, r.figures(), strings.Trim(fmt.Sprint(r.Sequence), "[]"))
	}
}

// printWorstDAIRows prints a line for each scheme, whose rows are for 1 DCI and up.
func printWorstDAIRows(w io.Writer, schemes [][]daiRow) {
	first, last := worstFrom, len(schemes[0])
	if last < first {
		first = 1
	}
	fmt.Fprintf(w, "Worst errors and mean payload over %d to %d DCIs. --scheme or --dcis shows single rows.\n\n", first, last)
	fmt.Fprintf(w, "scheme\tDAI bits\t%s\n", daiFigureNames)
	for _, rows := range schemes {
		fmt.Fprintf(w, "%s\t%d\t%s\n", rows[0].Scheme, rows[0].DAIBits, worstDAIRow(rows[first-1:]).figures())
	}
}

func worstDAIRow(rows []daiRow) daiRow {
	var worst daiRow
	var payload float64
	for _, r := range rows {
		worst.PSizeError = max(worst.PSizeError, r.PSizeError)
		worst.PMappingError = max(worst.PMappingError, r.PMappingError)
		worst.PSizeErrorFalse = max(worst.PSizeErrorFalse, r.PSizeErrorFalse)
		worst.PMappingErrorFalse = max(worst.PMappingErrorFalse, r.PMappingErrorFalse)
		if r.MeanPayloadBits != nil {
			payload += *r.MeanPayloadBits / float64(len(rows))
			worst.MeanPayloadBits = &payload
		}
	}
	return worst
}
