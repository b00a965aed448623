package traffic

import (
	"fmt"

	"netsim/internal/rng"
	"netsim/sim"
)

// Model is a kind of source.
type Model struct {
	Name string
	Doc  string
	Keys []string // the keys of Spec, besides model, that apply to it

	run func(p *sim.Process, q *Queue, random *rng.Stream) // nil if there is nothing to run
}

// Models lists the traffic models.
func Models() []Model {
	return []Model{
		{Name: "none", Doc: "No traffic."},
		fullBuffer(),
		ftp3(),
	}
}

// Start starts a source at the current instant and returns its queue. From then on, as the
// simulation runs, wake is called whenever the queue has gained data; never by Start itself.
// It panics if spec names no model of Models.
func Start(s *sim.Simulation, spec Spec, random rng.Stream, obs Observer, wake func()) *Queue {
	for _, m := range Models() {
		if m.Name != spec.Model {
			continue
		}
		q := &Queue{spec: spec, obs: obs, wake: wake}
		if m.run != nil {
			s.Process(func(p *sim.Process) { m.run(p, q, &random) })
		}
		return q
	}
	panic(fmt.Sprintf("traffic: unknown model %q", spec.Model))
}
