package metrics

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
)

// mostPrintedGroups keeps the printed summary short.
const mostPrintedGroups = 12

// asGroup returns the figures of all UEs in the shape of one group's.
func (d *Direction) asGroup() GroupDirection {
	return GroupDirection{
		ThroughputMbps: d.ThroughputMbps, EdgeMbps: d.EdgeMbps,
		FlowDelayMeanMS: d.FlowDelayMeanMS, FlowDelayP50MS: d.FlowDelayP50MS, FlowDelayP95MS: d.FlowDelayP95MS, FlowDelayP99MS: d.FlowDelayP99MS,
		FlowThroughputMeanMbps: d.FlowThroughputMeanMbps, FlowThroughputP5Mbps: d.FlowThroughputP5Mbps,
		FlowThroughputP50Mbps: d.FlowThroughputP50Mbps, FlowThroughputP95Mbps: d.FlowThroughputP95Mbps,
		VoIPOutage: d.VoIPOutage, BLER: d.BLER, Bytes: d.Bytes, Counts: d.Counts,
	}
}

// printServices writes what the users got: for each group if several have traffic, or else for all UEs.
func (s *Summary) printServices(w io.Writer) {
	var busy []Group
	for _, g := range s.Groups() {
		if g.DL.Bytes.Offered+g.UL.Bytes.Offered > 0 {
			busy = append(busy, g)
		}
	}
	if len(busy) < 2 {
		all := Group{DL: s.DL.asGroup(), UL: s.UL.asGroup()}
		all.printService(w, "")
		return
	}
	for _, g := range busy[:min(len(busy), mostPrintedGroups)] {
		fmt.Fprintf(w, "\t\t\nGroup %s, %s\t\t\n", shortQuote(g.Name), plural(g.UEs, "UE"))
		fmt.Fprintf(w, "  Throughput per cell, Mbit/s\t%s\t%s\n", figure(g.DL.ThroughputMbps), figure(g.UL.ThroughputMbps))
		g.printService(w, "  ")
	}
	if more := len(busy) - mostPrintedGroups; more > 0 {
		fmt.Fprintf(w, "\t\t\n%d more in groups.arrow\t\t\n", more)
	}
	fmt.Fprintln(w, "\t\t")
}

// shortQuote keeps a name from acting on the terminal, and from pushing the figures off it.
func shortQuote(name string) string {
	const longest = 24
	if letters := []rune(name); len(letters) > longest {
		name = string(letters[:longest]) + "..."
	}
	return strconv.Quote(name)
}

// printService writes the measures that suit the traffic, and leaves out a line that neither direction has.
func (g *Group) printService(w io.Writer, indent string) {
	line := func(label string, applies func(*GroupDirection) bool, cell func(*GroupDirection) string) {
		if !applies(&g.DL) && !applies(&g.UL) {
			return
		}
		cells := [2]string{"-", "-"}
		for d, side := range g.directions() {
			if applies(side) {
				cells[d] = cell(side)
			}
		}
		fmt.Fprintf(w, "%s%s\t%s\t%s\n", indent, label, cells[dl], cells[ul])
	}
	hasFlows := func(d *GroupDirection) bool { return !math.IsNaN(d.FlowThroughputMeanMbps) }
	isVoice := func(d *GroupDirection) bool { return !math.IsNaN(d.VoIPOutage) }
	hasFiles := func(d *GroupDirection) bool { return hasFlows(d) && !isVoice(d) }
	// A UE with light traffic gets just what it was offered, so there the edge is that of the flows.
	hasEdge := func(d *GroupDirection) bool { return !hasFlows(d) && !math.IsNaN(d.EdgeMbps) }

	line("Edge UE (5%), Mbit/s", hasEdge, func(d *GroupDirection) string { return figure(d.EdgeMbps) })
	line("VoIP UEs in outage, %", isVoice, func(d *GroupDirection) string { return figure(100 * d.VoIPOutage) })
	line("UPT, mean, Mbit/s", hasFiles, func(d *GroupDirection) string { return figure(d.FlowThroughputMeanMbps) })
	line("UPT, 5 / 50 / 95%, Mbit/s", hasFiles, func(d *GroupDirection) string {
		return figures(d.FlowThroughputP5Mbps, d.FlowThroughputP50Mbps, d.FlowThroughputP95Mbps)
	})
	line("Flow delay, mean / 95%, ms", hasFlows, func(d *GroupDirection) string { return figures(d.FlowDelayMeanMS, d.FlowDelayP95MS) })
	line("Flows completed / unfinished", hasFlows, func(d *GroupDirection) string {
		return fmt.Sprintf("%d / %d", d.Counts.FlowsCompleted, d.Counts.FlowsUnfinished)
	})
}

func figures(values ...float64) string {
	texts := make([]string, len(values))
	for i, x := range values {
		texts[i] = figure(x)
	}
	return strings.Join(texts, " / ")
}

// controlLoad is the share of the CCEs used on the busiest carrier. A mean over the carriers would
// hide a PCell that blocks.
func (s *Summary) controlLoad() string {
	if s.detail == nil || s.detail.busiestCarrier == 0 {
		return figure(100*s.PCellCCEUtilisation) + " (PCell)"
	}
	return fmt.Sprintf("%s (carrier %d)", figure(100*s.detail.busiestCCEs), s.detail.busiestCarrier)
}
