// Package sched holds the schedulers. A scheduler is only a ranking: allocation, HARQ and
// control capacity are the eNB's, and the same for all.
package sched

import "netsim/internal/num/vector"

// Scheduler gives a resource to the UE with the largest weight, multiplied by the rate it
// would get there if ByRate is set. Equals take turns, so that they get equal resources.
type Scheduler struct {
	Name, Doc string
	ByRate    bool
	// Weigh sets each UE's weight from its smoothed rate in bits per subframe. Both are above zero.
	// Each weight must follow from its own average alone, since the last few may be padding.
	Weigh func(weights []float32, averages []float64)
}

// All is the registry of schedulers.
var All = []Scheduler{
	{"pf", "proportional fair across carriers and subbands", true, vector.Invert},
	{"rr", "round robin: each UE in turn takes what it can fill of a carrier", false, equal},
	{"max-rate", "the UE with the best channel, whatever it has had", true, equal},
}

func equal(weights []float32, averages []float64) {
	for i := range averages {
		weights[i] = 1
	}
}

// ByName returns a scheduler of the registry, or nil.
func ByName(name string) *Scheduler {
	for i := range All {
		if All[i].Name == name {
			return &All[i]
		}
	}
	return nil
}
