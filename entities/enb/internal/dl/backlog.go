package dl

import (
	"netsim/internal/air"
	"netsim/internal/tti"
)

// onBacklog follows a change in what a UE's logical channels hold. A UE joins the queue as soon as it has data.
func (s *Scheduler) onBacklog(u *UE) {
	u.backlog = u.mux.Backlog()
	switch {
	case u.isLight:
	case u.Loaded() && s.isLoaded(u):
	case !u.service.Queued() && u.backlog == 0 && !u.mux.Stalled():
	default:
		s.queue.Join(&u.service)
		u.isLight = true
		s.light = append(s.light, u)
	}
}

func (s *Scheduler) isLoaded(u *UE) bool { return u.backlog > s.Config.Tuning.CSI.LoadedBytes }

// Begin starts subframe t: UEs that have no data left leave the queue, and the average rates of the others age.
func (s *Scheduler) Begin(t tti.Index) {
	stillLight := s.light[:0]
	for _, u := range s.light {
		s.CSIRequests.SetLoaded(u.UE, s.isLoaded(u))
		switch {
		case u.Loaded():
		case u.mux.Stalled():
			s.Air.Count(air.DLWindowStall, u.RRC.Index, 0, 1)
		case u.backlog == 0:
			s.queue.Leave(&u.service)
		}
		u.isLight = u.service.Queued() && !u.Loaded()
		if u.isLight {
			stillLight = append(stillLight, u)
		}
	}
	s.light = stillLight
	s.queue.Age(t)
}

func (s *Scheduler) anyBacklog() bool {
	for _, member := range s.queue.Members() {
		if member.UE.backlog > 0 {
			return true
		}
	}
	return false
}
