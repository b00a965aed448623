// Package dl is the eNB's downlink: who may be scheduled, who gets each resource block group (RBG), link adaptation,
// and the HARQ entities.
package dl

import (
	"netsim/entities/enb/internal/control"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// Scheduler fills the downlink of all carriers.
type Scheduler struct {
	*control.Channels
	carriers []carrier
	queue    *mac.Queue[UE] // the UEs that have data
	ranking  mac.Ranking[UE]
	links    cellLinks
	recheck  []*UE // members that Begin looks at, since they may have become loaded or run out of data

	winners []*UE // those with an assignment for new data on the carrier that is being filled
}

// UE is the downlink's part of a UE context.
type UE struct {
	*control.UE
	backlog        int       // bytes, as of the last change
	pucchRefusedAt tti.Index // the last subframe in which the PUCCH had no room for its feedback
	cells          []servingCell
	service        mac.Service[UE]
	inRecheck      bool // it is in the scheduler's list of that name
	mux            *mac.Mux
	link           ueLink

	activating bool // a block with an activation element is in HARQ
}

// servingCell is a UE's downlink on one carrier.
type servingCell struct {
	assignedAt tti.Index // the last subframe with an assignment
	harq       harqEntity
	blind      mac.OLLA // link adaptation for as long as the UE has sent no CSI
}

func (u *UE) hasAssignment(carrier int, t tti.Index) bool { return u.cells[carrier].assignedAt == t }

// New returns the scheduler of a cell that has no UEs yet.
func New(channels *control.Channels) *Scheduler {
	cfg := channels.Config
	s := &Scheduler{Channels: channels, queue: mac.NewQueue[UE](cfg.Tuning.Fairness.Window)}
	s.ranking = mac.Ranking[UE]{Scheduler: cfg.Scheduler, Queue: s.queue}
	for index := range cfg.Cell.Carriers {
		s.carriers = append(s.carriers, newCarrier(cfg, index))
	}
	return s
}

// NewUE adds a UE whose downlink data comes from mux.
func (s *Scheduler) NewUE(common *control.UE, mux *mac.Mux) *UE {
	u := &UE{UE: common, mux: mux, pucchRefusedAt: -1}
	u.service.UE = u
	for _, cell := range common.RRC.Cells {
		processes := s.Config.Cell.Timing.DLProcesses(cell.Carrier)
		u.cells = append(u.cells, servingCell{assignedAt: -1, harq: harqEntity{size: processes}})
	}
	mux.OnChange = func() { s.onBacklog(u) }
	return u
}

// Forget drops what the scheduler has learnt of a UE. Blocks that are in HARQ run their course.
func (s *Scheduler) Forget(u *UE) {
	u.link = ueLink{}
	for i := range u.cells {
		u.cells[i].blind = mac.OLLA{}
	}
	s.queue.Forget(&u.service)
}

// Schedule hands out what retransmissions have left of subframe t. The PCell goes first, because a UE that it
// satisfies needs only PUCCH format 1a or 1b. The SCells take turns to follow.
func (s *Scheduler) Schedule(t tti.Index) {
	s.fill(t, &s.carriers[rrc.PCell])
	scells := s.carriers[1:]
	turn := int(t + t/10) // which slips with each frame, so that no SCell always meets the same subframes
	for i := 0; i < len(scells) && s.anyBacklog(); i++ {
		s.fill(t, &scells[(turn+i)%len(scells)])
	}
}
