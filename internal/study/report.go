package study

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
)

// Report is what a merge found.
type Report struct {
	*Status
	Warnings []string

	design      *Design
	printed     []string                // the metrics
	comparisons map[string][]Comparison // by printed metric and point
	capacities  []CapacityRow
}

// mostPrinted is the number of points beyond which a printed table is of no use.
const mostPrinted = 200

// Print writes the comparison, or the capacities, as tables for people.
func (r *Report) Print(w io.Writer) {
	if r.Finished == 0 {
		return
	}
	if c := r.design.Capacity; c != nil {
		title := fmt.Sprintf("Highest %s with %s", c.Load.Key, c.Condition())
		r.printTable(w, title, func(point int) (int, string, Difference) {
			row := r.capacities[point]
			if len(c.Targets) > 1 && row.LimitedBy != "" {
				return row.Replications, row.text() + ", limited by " + row.Limit(), row.Difference
			}
			return row.Replications, row.text(), row.Difference
		})
	}
	for _, metric := range r.printed {
		if rows := r.comparisons[metric]; len(rows) > 0 {
			title := metric
			if metric == LoadMetric {
				title += ": " + r.design.Utilisation.Load.Key
			}
			r.printTable(w, title, func(point int) (int, string, Difference) {
				return rows[point].Replications, rows[point].text(), rows[point].Difference
			})
		}
	}
}

func (r *Report) printTable(w io.Writer, title string, row func(point int) (n int, mean string, d Difference)) {
	fmt.Fprintln(w, title)
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, a := range r.design.Axes {
		fmt.Fprintf(out, "\t%s", a.Key)
	}
	fmt.Fprint(out, "\treplications\tmean, 95% interval")
	_, compared := r.design.baselineOf(0)
	if compared {
		fmt.Fprint(out, "\tagainst the baseline")
	}
	fmt.Fprintln(out)
	for point := range min(r.design.Points(), mostPrinted) {
		for i, place := range r.design.coordinates(point) {
			fmt.Fprintf(out, "\t%s", r.design.Axes[i].Labels[place])
		}
		n, mean, difference := row(point)
		fmt.Fprintf(out, "\t%d\t%s", n, mean)
		if compared {
			fmt.Fprintf(out, "\t%s", difference.text())
		}
		fmt.Fprintln(out)
	}
	out.Flush()
	if more := r.design.Points() - mostPrinted; more > 0 {
		fmt.Fprintf(w, "  and %d more points\n", more)
	}
	fmt.Fprintln(w)
}

func (c Comparison) text() string {
	switch {
	case !c.NeverSeen:
		return interval(c.Mean, c.Low, c.High)
	case math.IsNaN(c.High):
		return "never seen"
	}
	return "never seen: < " + round(c.High, c.High)
}

func (c CapacityRow) text() string {
	switch {
	case c.BelowRange > 0 && !math.IsNaN(c.High):
		return fmt.Sprintf("< %.4g (%d below the range)", c.High, c.BelowRange)
	case c.AboveRange > 0 && !math.IsNaN(c.Low):
		return fmt.Sprintf("> %.4g (%d above the range)", c.Low, c.AboveRange)
	case c.BelowRange+c.AboveRange > 0:
		return fmt.Sprintf("%d below and %d above the range", c.BelowRange, c.AboveRange)
	}
	return interval(c.Capacity, c.Low, c.High)
}

func (d Difference) text() string {
	verdict := strings.ReplaceAll(d.Verdict.Labels()[d.Verdict], "-", " ")
	if d.Verdict == Baseline || d.Verdict == Same {
		return verdict
	}
	text := interval(d.Mean, d.Low, d.High)
	if d.Mean > 0 {
		text = "+" + text
	}
	if d.Verdict != 0 {
		text += ", " + verdict
	}
	return text
}

// interval shows a mean to the digits that its interval supports.
func interval(mean, low, high float64) string {
	half := (high - low) / 2
	switch {
	case math.IsNaN(mean):
		return "-"
	case math.IsNaN(half):
		return round(mean, mean/100)
	case half == 0:
		return round(mean, mean/100) + " ± 0"
	case math.Abs(high-half-mean) > half/100:
		return fmt.Sprintf("%s (%s to %s)", round(mean, half), round(low, half), round(high, half))
	}
	return round(mean, half) + " ± " + round(half, half)
}

// round writes x with the decimals that give scale two significant digits.
func round(x, scale float64) string {
	if scale == 0 || math.IsInf(scale, 0) {
		return strconv.FormatFloat(x, 'g', -1, 64)
	}
	decimals := 1 - int(math.Floor(math.Log10(math.Abs(scale))))
	return strconv.FormatFloat(x, 'f', min(max(decimals, 0), 12), 64)
}
