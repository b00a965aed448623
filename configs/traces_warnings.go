package configs

import (
	"fmt"
	"slices"
	"strings"

	"netsim/internal/input/arrivals"
	"netsim/internal/input/problem"
)

// traceWarnings says what was assumed in reading a trace, and names what it holds to no purpose.
func (s *Scenario) traceWarnings(g *Group, d direction) (warnings []string) {
	if !d.replays() {
		return nil
	}
	warn := func(format string, args ...any) {
		warnings = append(warnings, g.key(d.name, "file").String()+": "+fmt.Sprintf(format, args...))
	}
	file := d.Arrivals
	for _, note := range file.Notes {
		warn("%s", note)
	}
	if file.Ignored != nil {
		warn("only the time, size, ue, direction (dl or ul) and IP address columns are read, and not %s", problem.Quote(strings.Join(file.Ignored, ", ")))
	}
	early := 0
	for _, r := range file.Rows {
		if r.At+d.Stagger < s.Warmup {
			early++
		}
	}
	measured := func(r arrivals.Row) bool { return r.At+d.Stagger >= s.Warmup && r.At < s.Warmup+s.Duration }
	switch {
	case len(file.Rows) == 0:
		warn("none of its rows goes in this direction")
	case !slices.ContainsFunc(file.Rows, measured):
		warn("nothing arrives in the measured time, from %v to %v; a trace's times include the warm-up", s.Warmup, s.Warmup+s.Duration)
	case file.Recorded && 10*early >= len(file.Rows):
		warn("the recording starts with the warm-up, so %d of its %d packets are not measured; set warmup to 0 to measure them", early, len(file.Rows))
	}
	return warnings
}
