package configs

import (
	"fmt"
	"time"

	"netsim/internal/input/keys"
	"netsim/traffic"
)

// Limits on the traffic of all cells together, in a simulated second. Beyond them a run would
// spend its time on arrivals and fill the disk with their rows.
const (
	maxFlowsPerS    = 10_000_000
	maxVisitorsPerS = 100_000
)

// notableQueueMemory is the most bytes that overloaded queues may take without a warning.
const notableQueueMemory = 2e9

// offered is a total over the sources of all cells.
type offered struct {
	sum, most float64
	blamed    []keys.Path // the keys of its largest part
}

// offer sums what measure makes of the flows that each source offers in a run.
func (s *Scenario) offer(run time.Duration, measure func(d direction, flows float64) float64) (o offered) {
	for i := range s.UEs {
		g := &s.UEs[i]
		for _, d := range g.directions() {
			flows, key := d.Flows(run)
			part := float64(g.Count*s.Layout.Cells()) * measure(d, flows)
			if o.sum += part; part > o.most {
				o.most, o.blamed = part, []keys.Path{g.key(d.name, key), g.key("count")}
			}
		}
	}
	return o
}

// checkOffered needs a scenario that is otherwise valid.
func (s *Scenario) checkOffered(fail failFunc) {
	run := max(time.Second, s.Warmup+s.Duration) // a short run may hold one burst of a trace
	flows := s.offer(run, func(_ direction, flows float64) float64 { return flows / run.Seconds() })
	visitors := s.offer(run, func(d direction, _ float64) float64 {
		if d.Kind().Visitors {
			return d.FilesPerS
		}
		return 0
	})
	switch {
	case visitors.sum > maxVisitorsPerS:
		fail(fmt.Sprintf("%.3g UEs a second would arrive in all cells together; the limit is %d", visitors.sum, maxVisitorsPerS), visitors.blamed...)
	case flows.sum > maxFlowsPerS:
		fail(fmt.Sprintf("the UEs of all cells would offer %.3g flows a second; the limit is %d", flows.sum, maxFlowsPerS), flows.blamed...)
	}
}

// memoryWarnings does not refuse, because queues that are served take next to nothing.
func (s *Scenario) memoryWarnings() []string {
	memory := s.offer(s.Warmup+s.Duration, func(d direction, flows float64) float64 {
		if d.Kind().Visitors { // a queue holds one file
			return 0
		}
		return traffic.QueueMemory(d.MostWaiting(flows))
	})
	if memory.sum <= notableQueueMemory {
		return nil
	}
	return []string{fmt.Sprintf("%v: if the cells are overloaded, the flows that wait may take %.0f GB of memory", memory.blamed[0], memory.sum/1e9)}
}
