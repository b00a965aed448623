package mac

// Scheduler ranks UEs, and does nothing else: allocation, HARQ and control capacity are the same for all schedulers.
// A resource goes to the UE with the largest metric:
//
//	metric = rate × weight    if ByRate is set
//	metric = weight           otherwise
//
// The rate is what the UE's reports promise on that resource, in bits per resource element. UEs with equal metrics
// take turns, so that they get equal resources.
type Scheduler struct {
	Name, Doc string
	ByRate    bool
	// Weigh gives each UE its weight, from its smoothed rate in bits per interval. Both are above zero.
	Weigh func(weights []float32, averageRates []float64)
}

// Schedulers is the registry.
var Schedulers = []Scheduler{
	{"pf", "proportional fair across carriers and subbands", true, inverseWeights},
	{"rr", "round robin: each UE in turn takes what it can fill of a carrier", false, equalWeights},
	{"max-rate", "the UE with the best channel, whatever it has had", true, equalWeights},
}

func inverseWeights(weights []float32, averageRates []float64) {
	for i, average := range averageRates {
		weights[i] = float32(1 / average)
	}
}

func equalWeights(weights []float32, _ []float64) {
	for i := range weights {
		weights[i] = 1
	}
}

// SchedulerByName returns a scheduler of the registry, or nil.
func SchedulerByName(name string) *Scheduler {
	for i := range Schedulers {
		if Schedulers[i].Name == name {
			return &Schedulers[i]
		}
	}
	return nil
}
