// Package ul is the eNB's side of one uplink carrier: its estimate of the UEs' buffers, who gets which PRBs, link
// adaptation, and synchronous HARQ.
package ul

import (
	"slices"

	"netsim/entities/enb/internal/control"
	"netsim/internal/air"
	"netsim/internal/lte/amc"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// Scheduler fills one uplink carrier.
type Scheduler struct {
	*control.Channels
	carrier *rrc.UplinkCarrier
	mcs     *amc.MCSTable
	unheard air.Unheard
	grid    *rrc.Carrier // which has its subbands
	ues     []*UE        // by index

	offsets   sharedOffsets
	coherence mac.Coherence // of all UEs, for one that has shown too little of its own
	load      mac.Mean      // the share of the band that UEs compete for

	queue      *mac.Queue[UE] // the UEs that are believed to have data
	drained    []*UE          // members that may have none left
	requesting []*UE          // members that may have an unanswered SR, oldest first
	ranking    mac.Ranking[UE]
	rates      []float32 // in the scheduler's metric, by index in the queue
	split      splitter

	undecided  [][]*harqProcess // by process number: those whose last occasion is over, and whose next is still to be decided
	controlled []subframe       // the uplink subframes that the current downlink subframe controls
	mayStay    []*harqProcess   // memory for answer
	needGrant  []*harqProcess   // likewise
	faded      []*harqProcess   // likewise
	reporters  []*UE            // memory for grantReports
}

// UE is the uplink's part of a UE context.
type UE struct {
	*control.UE
	orderedFor tti.Index // the subframe of the last PUSCH that was ordered
	harq       harqEntity
	sounding   sounding
	service    mac.Service[UE]
	buffer     bufferEstimate
	olla       mac.OLLA
	mux        *mac.Mux

	isRequesting bool  // it is in the scheduler's list of that name
	refused      bool  // under the ranked split, there was no room for its last grant
	prbsHad      int64 // under the equal split
}

// splitter divides what retransmissions have left of a subframe among the candidates of the scheduler's ranking.
type splitter interface {
	divide(sf *subframe, candidates int)
}

// New returns the scheduler of a carrier that has no UEs yet.
func New(channels *control.Channels, carrier *rrc.UplinkCarrier) *Scheduler {
	cfg := channels.Config
	s := &Scheduler{
		Channels: channels, carrier: carrier, grid: &cfg.Cell.Carriers[carrier.Carrier], mcs: cfg.MCS.PUSCH(), unheard: channels.Air.Unheard(),
		queue:      mac.NewQueue[UE](cfg.Tuning.Fairness.Window),
		undecided:  make([][]*harqProcess, cfg.Cell.Timing.ULProcesses()),
		controlled: make([]subframe, mostControlled),
	}
	s.ranking = mac.Ranking[UE]{Scheduler: cfg.Scheduler, Queue: s.queue}
	s.split = rankedSplit{s}
	if cfg.EqualULSplit {
		s.split = &equalSplit{Scheduler: s}
	}
	return s
}

// mostControlled is the number of uplink subframes that one downlink subframe controls in TDD configuration 0.
const mostControlled = 2

// NewUE adds the cell's next UE, whose uplink data goes to mux.
func (s *Scheduler) NewUE(common *control.UE, mux *mac.Mux) *UE {
	u := &UE{UE: common, mux: mux, harq: harqEntity{size: len(s.undecided)}}
	u.service.UE = u
	s.ues = append(s.ues, u)
	return u
}

// Forget drops what the scheduler has learnt of a UE. Blocks that are in HARQ run their course.
func (s *Scheduler) Forget(u *UE) {
	u.olla = mac.OLLA{}
	u.sounding = sounding{}
	s.queue.Forget(&u.service)
}

// Begin opens the uplink subframes whose grants and PHICHs are sent in subframe t.
func (s *Scheduler) Begin(t tti.Index) {
	timing := s.Config.Cell.Timing
	delays := timing.GrantDelays(t)
	s.controlled = s.controlled[:len(delays)]
	for i, delay := range delays {
		n := t + tti.Index(delay)
		s.controlled[i].open(t, n, timing.ULProcess(n), s.carrier.PUSCH)
	}
}

// Retransmit answers the last PUSCHs of those subframes' processes, and places the retransmissions.
func (s *Scheduler) Retransmit() {
	for i := range s.controlled {
		s.answer(&s.controlled[i])
	}
}

// Schedule hands out what Retransmit has left of those subframes.
func (s *Scheduler) Schedule() {
	for i := range s.controlled {
		sf := &s.controlled[i]
		s.refreshQueue(sf.grantedAt)
		candidates := s.rank(sf)
		s.split.divide(sf, candidates)
		s.noteLoad(sf, candidates)
	}
}

// eligible is the rule for who can be granted a PUSCH: the subframe's HARQ process is free, nothing else has been
// ordered of the UE, and it would hear the grant.
func (s *Scheduler) eligible(u *UE, sf *subframe) bool {
	return !u.harq.busy.Has(sf.process) && u.orderedFor != sf.index && u.Reachable(s.carrier.Carrier, sf.grantedAt)
}

// rank makes the eligible members candidates, and counts them.
func (s *Scheduler) rank(sf *subframe) (candidates int) {
	s.ranking.Reset()
	members := s.queue.Members()
	s.rates = slices.Grow(s.rates[:0], len(members))[:len(members)]
	for index, member := range members {
		u := member.UE
		if !s.eligible(u, sf) {
			s.ranking.Remove(member)
			continue
		}
		s.renewSounding(u, sf)
		s.rates[index] = u.sounding.rate
		candidates++
	}
	return candidates
}
