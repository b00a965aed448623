package traffic

import (
	"netsim/internal/rng"
	"netsim/sim"
)

func fullBuffer() Model {
	return Model{
		Name: "full-buffer",
		Doc:  "There is always data to send.",
		Keys: []string{"sdu_size"},
		run:  func(_ *sim.Process, q *Queue, _ *rng.Stream) { q.saturate() },
	}
}
