package metrics

import (
	"fmt"
	"strings"
)

// Warnings names what would make the result mislead a reader who took it at face value. Each is
// "subject: details", and its subject is the same in every run.
func (s *Summary) Warnings() (warnings []string) {
	warn := func(when bool, format string, args ...any) {
		if when {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	for i, d := range s.directions() {
		name, c := []string{"downlink", "uplink"}[i], &d.Counts
		flows, waiting := c.FlowsCompleted+c.FlowsUnfinished, c.FlowsUnfinished-c.FlowsDropped
		warn(c.overloaded(),
			"%s overload, or too short a run: %d of %d flows were unfinished at the end, and the delays leave them out", name, waiting, flows)
		warn(c.FlowsDropped > 0, "%s losses: %s lost bytes, and the delays leave them out; causes.arrow says why", name, plural(c.FlowsDropped, "flow"))
		warn(c.restsOnFewFlows(),
			"too few %s samples: the delays rest on %s; run longer or replicate", name, plural(c.FlowsCompleted, "flow"))
		// Even on full carriers, stalls this frequent keep the scheduler from the UEs that it would choose.
		turns := [2]int64{s.HARQACKExpected, c.TransportBlocks}[i]
		warn(10*c.RLCWindowStalls > turns || 100*c.RLCWindowStalls > turns && d.hadRoom(),
			"%s RLC window stalls: a full window held data up %s, which limits throughput by itself; see rlc.sn_bits and the RLC timers",
			name, plural(c.RLCWindowStalls, "time"))
		warn(c.RLCFailures > 0, "%s RLC failures: %s after the retransmission limit", name, plural(c.RLCFailures, "reset"))
		// A blocked DCI waits one subframe, which is lost in the noise unless it happens to many.
		warn(4*c.DCIsBlocked > c.DCIsSent && d.hadRoom(),
			"%s PDCCH blocking: %d DCIs found no room, against %d sent, while PRBs went unused; "+
				"see pdcch.symbols if below 3, and pdcch.blocking=false for what it costs", name, c.DCIsBlocked, c.DCIsSent)
	}
	warn(20*s.DLHARQStalls > s.DL.Counts.DCIsSent && s.DL.hadRoom(),
		"HARQ stalls: a UE had data and no free process %s, while PRBs went unused", plural(s.DLHARQStalls, "time"))
	warn(10*s.HARQACKHeldBack > s.HARQACKExpected && s.DL.hadRoom(),
		"PUCCH shortage: UEs were held back %s, against %d feedback occasions, while PRBs went unused; see the pools under pucch",
		plural(s.HARQACKHeldBack, "time"), s.HARQACKExpected)
	warn(10*s.HARQACKCapped > s.HARQACKExpected && s.DL.hadRoom(),
		"PUCCH coverage: weak uplinks capped the assignments %s, against %d feedback occasions, while PRBs went unused; see harq_ack.limit_by_coverage",
		plural(s.HARQACKCapped, "time"), s.HARQACKExpected)
	for line := range strings.Lines(s.findings) {
		warnings = append(warnings, strings.TrimSuffix(line, "\n"))
	}
	return append(warnings, s.groupWarnings()...)
}

// hadRoom reports whether a direction had traffic and PRBs to spare. Without those, what holds
// one UE up only gives its turn to another.
func (d *Direction) hadRoom() bool { return d.Bytes.Offered > 0 && d.PRBUtilisation < 0.98 }
