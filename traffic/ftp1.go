package traffic

import (
	"netsim/internal/num/rng"
	"netsim/sim"
)

func ftp1() Model {
	return Model{
		Name:     "ftp1",
		Doc:      "Each file brings a new UE, which leaves with it (FTP model 1). A cell gets count times files_per_s files a second.",
		Keys:     []string{"file_size", "files_per_s", "max_ues", "sdu_size", "queue_limit"},
		Visitors: true,
		flows:    poissonFiles,
	}
}

// Visits calls arrive for each UE that comes to a cell under a model with Visitors: as a Poisson
// process of sources times files_per_s a second. The caller gives the UE's file to Queue.Offer.
func Visits(s *sim.Simulation, spec Spec, sources int, random rng.Stream, arrive func()) {
	poisson(s, float64(sources)*spec.FilesPerS, &random, arrive)
}
