package metrics

import "fmt"

// Warnings names what would make the result mislead a reader who took it at face value.
func (s *Summary) Warnings() (warnings []string) {
	warn := func(when bool, format string, args ...any) {
		if when {
			warnings = append(warnings, fmt.Sprintf(format, args...))
		}
	}
	const fewFlows = 100
	for i, d := range s.directions() {
		name, c := []string{"downlink", "uplink"}[i], &d.Counts
		flows, waiting := c.FlowsCompleted+c.FlowsUnfinished, c.FlowsUnfinished-c.FlowsDropped
		warn(waiting >= 5 && 10*waiting > flows,
			"%s overload: %d of %d flows were unfinished at the end, and the delays leave them out", name, waiting, flows)
		warn(c.FlowsDropped > 0, "%d %s flows lost bytes, and the delays leave them out; causes.arrow says why", c.FlowsDropped, name)
		warn(c.FlowsCompleted > 0 && c.FlowsCompleted < fewFlows,
			"too few samples: the %s delays rest on %s; run longer or replicate", name, plural(c.FlowsCompleted, "flow"))
		warn(100*c.RLCWindowStalls > int64(s.DurationS*1000)*s.Cells,
			"the %s RLC window stalled %d times, which limits throughput by itself; see rlc.sn_bits and the RLC timers", name, c.RLCWindowStalls)
		warn(c.RLCFailures > 0, "the %s RLC reached its retransmission limit %d times, each costing a reset", name, c.RLCFailures)
		warn(10*c.DCIsBlocked > c.DCIsSent && d.PRBUtilisation < 0.95,
			"PDCCH blocking: %d %s DCIs found no room, against %d sent; see pdcch.symbols", c.DCIsBlocked, name, c.DCIsSent)
	}
	sent := s.DL.Counts.DCIsSent
	warn(20*s.DLHARQStalls > sent && s.DL.PRBUtilisation < 0.95,
		"HARQ stalls: %d times a UE had data and no free process, while PRBs went unused", s.DLHARQStalls)
	warn(10*s.HARQACKHeldBack > s.HARQACKExpected,
		"the PUCCH held UEs back %d times, against %d feedback occasions; see the pools under pucch", s.HARQACKHeldBack, s.HARQACKExpected)
	return warnings
}
