package main

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"netsim/internal/lte/frame"
)

// timingRow is one UL subframe of the PCell. Its lists are in time order.
type timingRow struct {
	Subframe       int   `json:"subframe"`
	Mp             int   `json:"mp"`
	Ms             int   `json:"ms"`
	PCellSubframes []int `json:"pcell_subframes"`
	SCellSubframes []int `json:"scell_subframes"`
	PCellK         []int `json:"pcell_k"`
	SCellK         []int `json:"scell_k"`
}

type timingQuery struct {
	pcell, scell string
	asJSON       bool
}

func newAnalyzeTiming() *cobra.Command {
	var q timingQuery
	cmd := &cobra.Command{
		Use:   "timing",
		Short: "Which DL subframes are acknowledged in which UL subframe",
		Long: "The HARQ-ACK windows of a PCell and a self-scheduled SCell. Mp and Ms are the numbers of their\n" +
			"DL subframes that report in one UL subframe of the PCell.",
		Example: "  netsim analyze timing --pcell tdd1 --scell tdd2\n  netsim analyze timing --pcell tdd5 --json",
		Args:    cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if !cmd.Flags().Changed("scell") {
				q.scell = q.pcell
			}
			return q.run(cmd.OutOrStdout())
		},
	}
	cmd.Flags().StringVar(&q.pcell, "pcell", "", "the PCell's frame: fdd, or tdd0 to tdd6 (required)")
	cmd.Flags().StringVar(&q.scell, "scell", "", "the SCell's frame (default: the PCell's)")
	cmd.Flags().BoolVar(&q.asJSON, "json", false, "print a JSON row for each UL subframe of the PCell")
	_ = cmd.MarkFlagRequired("pcell")
	for _, flag := range []string{"pcell", "scell"} {
		_ = cmd.RegisterFlagCompletionFunc(flag, cobra.FixedCompletions(frame.Names(), cobra.ShellCompDirectiveNoFileComp))
	}
	return cmd
}

func (q *timingQuery) run(out io.Writer) error {
	const anySpecialConfig = 7 // no window depends on it
	tm, err := frame.New([]string{q.pcell, q.scell}, anySpecialConfig)
	if err != nil {
		return badInput(fmt.Errorf("--pcell %s --scell %s: %w", q.pcell, q.scell, err))
	}
	var rows []timingRow
	for n := range int64(10) {
		if tm.HasUL(n) {
			row := timingRow{Subframe: int(n), Mp: tm.Window(0, n), Ms: tm.Window(1, n)}
			row.PCellSubframes, row.PCellK = reportedIn(tm, 0, n)
			row.SCellSubframes, row.SCellK = reportedIn(tm, 1, n)
			rows = append(rows, row)
		}
	}
	if q.asJSON {
		return printJSON(out, rows)
	}
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "subframe\t0\t1\t2\t3\t4\t5\t6\t7\t8\t9")
	drawFrame(table, tm, 0, "PCell "+q.pcell)
	drawFrame(table, tm, 1, "SCell "+q.scell)
	fmt.Fprintln(table, "\nUL subframe\tMp\tMs\tPCell subframes\tSCell subframes")
	for _, r := range rows {
		fmt.Fprintf(table, "%d\t%d\t%d\t%s\t%s\n", r.Subframe, r.Mp, r.Ms, listSubframes(r.PCellSubframes), listSubframes(r.SCellSubframes))
	}
	fmt.Fprintf(table, "\nThe SCell follows the timing of %s. HARQ processes: %d DL on the PCell, %d DL on the SCell, %d UL.\n",
		tm.Reference(1), tm.DLProcesses(0), tm.DLProcesses(1), tm.ULProcesses())
	return table.Flush()
}

// reportedIn returns the places in the frame of the subframes that n reports, and their delays.
func reportedIn(tm *frame.Timing, carrier int, n int64) (subframes, delays []int) {
	subframes, delays = []int{}, []int{} // an empty window prints as [], not null
	for _, k := range tm.Offsets(carrier, n) {
		subframes, delays = append(subframes, (int(n)-k+20)%10), append(delays, k)
	}
	return subframes, delays
}

// drawFrame prints a carrier's subframes, and under each where and how much later it is acknowledged.
func drawFrame(w io.Writer, tm *frame.Timing, carrier int, title string) {
	kinds, places, delays := title, "  reports in", "  after ms"
	for t := range int64(10) {
		place, delay := ".", "."
		if tm.HasDL(carrier, t) {
			n := tm.FeedbackSubframe(carrier, t)
			place, delay = strconv.Itoa(int(n%10)), strconv.Itoa(int(n-t))
		}
		kinds, places, delays = kinds+"\t"+tm.Kind(carrier, t).String(), places+"\t"+place, delays+"\t"+delay
	}
	fmt.Fprintf(w, "%s\n%s\n%s\n", kinds, places, delays)
}

func listSubframes(subframes []int) string {
	if len(subframes) == 0 {
		return "-"
	}
	return strings.Trim(fmt.Sprint(subframes), "[]")
}
