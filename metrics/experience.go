package metrics

import "math"

// experience is how some UEs and their flows have fared in one direction: all of a run's, or one group's.
type experience struct {
	flowDelay distribution
	flowRate  distribution
	ueRate    distribution
	outage    mean
}

func (e *experience) addFlow(row *flowRow) {
	e.flowRate.add(row.ThroughputMbps)
	if row.Status == completed {
		e.flowDelay.add(row.DelayMS)
	}
}

func (e *experience) addUE(row *ueDirection) {
	if row.HadTraffic {
		e.ueRate.add(row.ThroughputMbps)
	}
	if !math.IsNaN(row.LateShare) {
		e.outage.count(row.LateShare > voiceLateShare)
	}
}
