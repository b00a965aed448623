package traffic

import (
	"time"

	"netsim/internal/rng"
	"netsim/sim"
)

// horizon is a time in seconds that no run reaches, and that sim.Time can still hold.
const horizon = 1e9

func ftp3() Model {
	return Model{
		Name: "ftp3",
		Doc:  "Files of one size arrive as a Poisson process (FTP model 3).",
		Keys: []string{"file_size", "files_per_s", "sdu_size", "queue_limit"},
		run: func(p *sim.Process, q *Queue, random *rng.Stream) {
			for q.spec.FilesPerS > 0 {
				gap := random.Exponential() / q.spec.FilesPerS
				if gap > horizon {
					return
				}
				p.Sleep(sim.Time(gap*float64(time.Second)), 0)
				q.arrive(p.Now(), q.spec.FileSize)
			}
		},
	}
}
