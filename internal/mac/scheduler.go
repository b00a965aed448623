package mac

// Scheduler ranks UEs, and does nothing else: allocation, HARQ and control capacity are the same for all schedulers.
// A resource goes to the UE with the largest metric:
//
//	metric = rate × Weight(average rate)    if ByRate is set
//	metric = Weight(average rate)           otherwise
//
// The rate is what the UE's reports promise on that resource, in bits per resource element. UEs with equal metrics
// take turns, so that they get equal resources.
type Scheduler struct {
	Name, Doc string
	ByRate    bool
	// Weight takes the UE's smoothed rate in bits per interval. Both are above zero.
	Weight func(averageRate float64) float64
}

// Schedulers is the registry.
var Schedulers = []Scheduler{
	{"pf", "proportional fair across carriers and subbands", true, func(averageRate float64) float64 { return 1 / averageRate }},
	{"rr", "round robin: each UE in turn takes what it can fill of a carrier", false, equalWeight},
	{"max-rate", "the UE with the best channel, whatever it has had", true, equalWeight},
}

func equalWeight(float64) float64 { return 1 }

// SchedulerByName returns a scheduler of the registry, or nil.
func SchedulerByName(name string) *Scheduler {
	for i := range Schedulers {
		if Schedulers[i].Name == name {
			return &Schedulers[i]
		}
	}
	return nil
}
