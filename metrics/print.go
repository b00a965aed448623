package metrics

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"
)

// Print writes the main figures as a table for people.
func (s *Summary) Print(w io.Writer) {
	fmt.Fprintf(w, "%q, seed %d: %s, %s, %s, %g s measured\n\n",
		s.Name, s.Seed, plural(s.Cells, "cell"), plural(s.Carriers, "carrier"), plural(s.UEs, "UE"), s.DurationS)
	var table strings.Builder
	t := tabwriter.NewWriter(&table, 0, 0, 3, ' ', 0)
	both := func(label string, cell func(d *Direction) string) {
		fmt.Fprintf(t, "%s\t%s\t%s\n", label, cell(&s.DL), cell(&s.UL))
	}
	fmt.Fprintln(t, "\tDownlink\tUplink")
	both("Cell throughput, Mbit/s", func(d *Direction) string { return figure(d.ThroughputMbps) })
	both("Cell / edge, bit/s/Hz", func(d *Direction) string {
		if !math.IsNaN(d.FlowThroughputP5Mbps) { // a UE with light traffic gets just what it was offered
			return figure(d.SpectralEfficiency) + " / -"
		}
		return figures(d.SpectralEfficiency, d.EdgeSpectralEfficiency)
	})
	both("PRBs used, %", func(d *Direction) string { return figure(100 * d.PRBUtilisation) })
	s.printServices(t)
	both("Bytes dropped", func(d *Direction) string { return fmt.Sprint(d.Bytes.Dropped) })
	both("Grants sent", func(d *Direction) string { return fmt.Sprint(d.Counts.DCIsSent) })
	both("  missed", func(d *Direction) string { return share(d.Counts.DCIsMissed, d.Counts.DCIsSent) })
	both("  blocked", func(d *Direction) string { return share(d.Counts.DCIsBlocked, d.Counts.DCIsSent+d.Counts.DCIsBlocked) })
	both("False grants", func(d *Direction) string { return fmt.Sprint(d.Counts.FalseGrants) })
	both("Transport blocks", func(d *Direction) string { return fmt.Sprint(d.Counts.TransportBlocks) })
	both("  failed at first (BLER)", func(d *Direction) string { return share(d.Counts.FirstTransmissionsFailed, d.Counts.TransportBlocks) })
	both("  HARQ retransmissions", func(d *Direction) string { return share(d.Counts.HARQRetransmissions, d.Counts.TransportBlocks) })
	both("  needless ones", func(d *Direction) string { return share(d.Counts.NeedlessRetransmissions, d.Counts.TransportBlocks) })
	both("  RLC retransmissions", func(d *Direction) string { return share(d.Counts.RLCRetransmissions, d.Counts.TransportBlocks) })
	one := func(label, cell string) { fmt.Fprintf(t, "%s\t%s\n", label, cell) }
	one("", "")
	one("CCEs used, busiest carrier, %", s.controlLoad())
	one("HARQ-ACK awaited", fmt.Sprint(s.HARQACKExpected))
	one("  wrong codebook size", share(s.CodebookSizeErrors, s.HARQACKExpected))
	one("  wrong codebook order", share(s.CodebookMappingErrors, s.HARQACKExpected))
	one("  PUCCH collisions", share(s.PUCCHCollisions, s.HARQACKExpected))
	one("HARQ-ACK spurious / withheld", fmt.Sprintf("%d / %d", s.HARQACKSpurious, s.HARQACKDropped))
	one("ACKs not read as such", share(s.ACKsLost, s.ACKs))
	one("PHICHs misread", share(s.PHICHACKToNACK+s.PHICHNACKToACK, s.PHICHRead))
	one("PUSCH collisions", fmt.Sprint(s.PUSCHCollisions))
	one("PUCCH PRBs", fmt.Sprint(s.PUCCHPRBs))
	t.Flush()
	for line := range strings.Lines(table.String()) {
		fmt.Fprintln(w, strings.TrimRight(line, " \n"))
	}
}

func plural(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// figure has three significant digits, and more only before the point.
func figure(x float64) string {
	if math.IsNaN(x) {
		return "-"
	}
	if x == 0 {
		return "0"
	}
	return strconv.FormatFloat(x, 'f', max(0, 2-int(math.Floor(math.Log10(x)))), 64)
}

func share(part, whole int64) string {
	if part == 0 || whole == 0 {
		return fmt.Sprint(part)
	}
	return fmt.Sprintf("%d (%s%%)", part, figure(100*ratio(part, whole)))
}
