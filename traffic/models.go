package traffic

import (
	"fmt"
	"time"

	"netsim/internal/num/rng"
	"netsim/sim"
)

// Model is a kind of source.
type Model struct {
	Name string
	Doc  string
	Keys []string // the keys of Spec, besides model, that apply to it

	// Visitors is set if each file brings its own UE. Start then starts no source: see Visits.
	Visitors bool

	start func(*source) // schedules the arrivals; nil if there are none

	// flows returns the mean number of flows that a source offers in a time, and the scenario key with
	// the most influence on it. It is nil for a model whose flows cannot pile up in the queue.
	flows func(s *Spec, in time.Duration) (float64, string)

	// leastBytes returns the fewest bytes that a flow has in the queue, of which a full one may admit a single SDU.
	// It is nil if that can be a single byte.
	leastBytes func(s *Spec) int64
}

// Models lists the traffic models.
func Models() []Model {
	return []Model{
		{Name: "none", Doc: "No traffic."},
		fullBuffer(),
		ftp1(),
		ftp2(),
		ftp3(),
		onOff(),
		cbr(),
		voip(),
		trace(),
	}
}

// Kind returns the model that the spec names, or the zero Model if there is none.
func (s *Spec) Kind() Model {
	for _, m := range Models() {
		if m.Name == s.Model {
			return m
		}
	}
	return Model{}
}

// Flows returns about how many flows one source offers in a run, and the scenario key with the most
// influence on that number.
func (s *Spec) Flows(run time.Duration) (flows float64, key string) {
	if count := s.Kind().flows; count != nil {
		return count(s, run)
	}
	return 0, "model"
}

// MostWaiting returns how many of so many flows fit into the source's queue at once.
func (s *Spec) MostWaiting(flows float64) float64 {
	fit := s.QueueLimit
	if least := s.Kind().leastBytes; least != nil {
		fit /= least(s)
	}
	return min(flows, float64(fit))
}

// source is what a model works with.
type source struct {
	Spec
	sim    *sim.Simulation
	queue  *Queue
	random rng.Stream
	member int
}

// Start starts a source at the current instant and returns its queue. From then on, as the
// simulation runs, wake is called whenever the queue has gained data; never by Start itself.
// flowEnded, unless it is nil or the model itself acts on that, is called after each flow's end.
// member is the UE's index in its group and cell, from 0. It panics if spec names no model of Models.
func Start(s *sim.Simulation, spec Spec, random rng.Stream, obs Observer, wake, flowEnded func(), member int) *Queue {
	m := spec.Kind()
	if m.Name == "" {
		panic(fmt.Sprintf("traffic: unknown model %q", spec.Model))
	}
	q := &Queue{sduSize: spec.SDUSize, limit: spec.QueueLimit, sim: s, obs: obs, wake: wake, afterFlow: flowEnded}
	if m.start != nil {
		m.start(&source{Spec: spec, sim: s, queue: q, random: random, member: member})
	}
	return q
}
