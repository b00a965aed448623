package dl

import (
	"netsim/entities/enb/internal/control"
	"netsim/internal/lte/amc"
)

// rateTable has the rate in the scheduler's metric, for each subband of one carrier and each member of the queue.
// It is the bits per resource element that the UE's channel is predicted to carry, or 1 if the scheduler has no use for rates.
type rateTable struct {
	byRate    bool
	cqi       *amc.CQITable
	bySubband [][]float32  // and then by index in the queue
	sources   []rateSource // by index in the queue
}

// rateSource says which report a member's rates came from, so that they are worked out only when that changes.
type rateSource struct {
	state   *control.ChannelState
	version uint32
}

func newRateTable(subbands int, byRate bool, cqi *amc.CQITable) rateTable {
	if !byRate {
		subbands = 1 // all rank alike
	}
	return rateTable{byRate: byRate, cqi: cqi, bySubband: make([][]float32, subbands)}
}

// reserve makes room for so many members.
func (r *rateTable) reserve(members int) {
	for len(r.sources) < members {
		r.sources = append(r.sources, rateSource{})
		for b := range r.bySubband {
			r.bySubband[b] = append(r.bySubband[b], 1)
		}
	}
}

// update enters a member's channel state.
func (r *rateTable) update(index int, state *control.ChannelState) {
	if r.byRate && r.sources[index] != (rateSource{state, state.Version}) {
		r.enter(index, state)
	}
}

func (r *rateTable) enter(index int, state *control.ChannelState) {
	r.sources[index] = rateSource{state, state.Version}
	for b, rates := range r.bySubband {
		predicted := state.Predict(control.Quality{Efficiency: r.cqi.Efficiency(state.CQI[b])})
		rates[index] = float32(state.Rank) * predicted.Efficiency
	}
}
