package metrics

import (
	"fmt"
	"slices"
)

// fewFlows is the number of flows below which their percentiles mean little.
const fewFlows = 100

func (c *Counts) restsOnFewFlows() bool { return c.FlowsCompleted > 0 && c.FlowsCompleted < fewFlows }

// overloaded reports whether over 5% of the flows, and at least 5, were still under way at the end.
func (c *Counts) overloaded() bool {
	waiting := c.FlowsUnfinished - c.FlowsDropped
	return waiting >= 5 && 20*waiting > c.FlowsCompleted+c.FlowsUnfinished
}

// groupWarnings names what the totals hide: thousands of voice packets make up for a dozen files.
// Each warning names the first group that it holds for.
func (s *Summary) groupWarnings() (warnings []string) {
	for d, name := range []string{"downlink", "uplink"} {
		check := func(subject string, holds func(*Counts) bool, details func(*Counts) string) {
			groups := slices.DeleteFunc(s.Groups(), func(g Group) bool { return !holds(&g.directions()[d].Counts) })
			if len(groups) == 0 || holds(&s.directions()[d].Counts) {
				return
			}
			text := fmt.Sprintf("%s: in group %s, %s", subject, shortQuote(groups[0].Name), details(&groups[0].directions()[d].Counts))
			if len(groups) > 1 {
				text += "; likewise in " + plural(int64(len(groups)-1), "other group")
			}
			warnings = append(warnings, text)
		}
		check(name+" overload of a group, or too short a run", (*Counts).overloaded, func(c *Counts) string {
			return fmt.Sprintf("%d of %d flows were unfinished at the end, and its delays leave them out",
				c.FlowsUnfinished-c.FlowsDropped, c.FlowsCompleted+c.FlowsUnfinished)
		})
		check("too few "+name+" samples in a group", (*Counts).restsOnFewFlows, func(c *Counts) string {
			return "the delays and the UPT rest on " + plural(c.FlowsCompleted, "flow") + "; run longer or replicate"
		})
	}
	return warnings
}
