// Package sched holds the schedulers. A scheduler is only a ranking: allocation, HARQ and
// control capacity are the eNB's, and the same for all.
package sched

// Scheduler gives a resource to the UE with the largest Weight, multiplied by the rate it
// would get there if ByRate is set. Equals take turns, so that they get equal resources.
type Scheduler struct {
	Name, Doc string
	ByRate    bool
	// Weight is given the UE's smoothed rate in bits per subframe, which is above zero.
	Weight func(average float64) float64
}

// All is the registry of schedulers.
var All = []Scheduler{
	{"pf", "proportional fair across carriers and subbands", true, func(average float64) float64 { return 1 / average }},
	{"rr", "round robin: each UE in turn takes what it can fill of a carrier", false, equal},
	{"max-rate", "the UE with the best channel, whatever it has had", true, equal},
}

func equal(float64) float64 { return 1 }

// ByName returns a scheduler of the registry, or nil.
func ByName(name string) *Scheduler {
	for i := range All {
		if All[i].Name == name {
			return &All[i]
		}
	}
	return nil
}
