package traffic

import "netsim/sim"

func fullBuffer() Model {
	return Model{
		Name:  "full-buffer",
		Doc:   "There is always data to send.",
		Keys:  []string{"sdu_size"},
		start: func(s *source) { s.sim.Process(func(*sim.Process) { s.queue.saturate() }) },
	}
}
