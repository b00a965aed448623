package dl

import (
	"netsim/internal/air"
	"netsim/internal/tti"
)

// onBacklog follows a change in what a UE's logical channels hold. A UE joins the queue as soon as it has data.
func (s *Scheduler) onBacklog(u *UE) {
	u.backlog = u.mux.Backlog()
	staysLoaded := u.Loaded() && s.exceedsOnePacket(u)
	staysEmpty := !u.service.Queued() && u.backlog == 0 && !u.mux.Stalled()
	if u.inRecheck || staysLoaded || staysEmpty {
		return
	}
	s.queue.Join(&u.service)
	u.inRecheck = true
	s.recheck = append(s.recheck, u)
}

func (s *Scheduler) exceedsOnePacket(u *UE) bool { return u.backlog > s.Config.Tuning.CSI.LoadedBytes }

// Begin starts subframe t: UEs that have no data left leave the queue, and the average rates of the others age.
func (s *Scheduler) Begin(t tti.Index) {
	kept := s.recheck[:0]
	for _, u := range s.recheck {
		s.CSIRequests.SetLoaded(u.UE, t, s.exceedsOnePacket(u))
		switch {
		case u.Loaded():
		case u.mux.Stalled():
			s.Air.Count(air.DLWindowStall, u.RRC.Index, 0, 1)
		case u.backlog == 0:
			s.queue.Leave(&u.service)
		}
		u.inRecheck = u.service.Queued() && !u.Loaded()
		if u.inRecheck {
			kept = append(kept, u)
		}
	}
	s.recheck = kept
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
