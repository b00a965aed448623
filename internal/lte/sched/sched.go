// Package sched holds the schedulers. A scheduler is only a ranking: allocation, HARQ and
// control capacity are the eNB's, and the same for all.
package sched

// History is how one UE has been served in one direction.
type History struct {
	Average float64 // bits per subframe, smoothed; always above zero
	Waited  int64   // assignments made to others since this UE's last; at least 1
}

// Scheduler gives a resource to the UE with the largest Weight, multiplied by the rate it
// would get there if ByRate is set. Among equals, the UE that waited longest wins.
type Scheduler struct {
	Name, Doc string
	ByRate    bool
	Weight    func(History) float64
}

// All is the registry of schedulers.
var All = []Scheduler{
	{"pf", "proportional fair across carriers and subbands", true, func(h History) float64 { return 1 / h.Average }},
	{"rr", "round robin: each UE in turn takes what it can fill of a carrier", false, func(h History) float64 { return float64(h.Waited) }},
	{"max-rate", "the UE with the best channel, whatever it has had", true, func(History) float64 { return 1 }},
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
