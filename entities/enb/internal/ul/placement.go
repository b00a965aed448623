package ul

import (
	"netsim/internal/lte/pusch"
	"netsim/internal/mac"
)

// place finds the free PRBs on which a UE's sounding is best. In a crowded band a PUSCH goes to an end of a free run,
// so that what is left stays in one piece. Otherwise it may also start with any subband.
func (s *Scheduler) place(sf *subframe, u *UE, prbs int) (pusch.Allocation, bool) {
	best, ok := sf.free.fit(prbs)
	if !ok || u.sounding.trust == mac.Stale {
		return best, ok
	}
	const tieDB = 0.1 // a smaller gain is not worth leaving the tightest fit
	bestDB := s.meanDB(u, best) + tieDB
	try := func(first int) {
		a := pusch.Allocation{First: first, PRBs: prbs}
		if db := s.meanDB(u, a); db > bestDB {
			best, bestDB = a, db
		}
	}
	size := s.grid.SubbandPRBs
	for _, run := range sf.free.runs {
		if run.PRBs < prbs {
			continue
		}
		last := run.End() - prbs
		try(run.First)
		try(last)
		for first := (run.First/size + 1) * size; first < last && !s.crowded(); first += size {
			try(first)
		}
	}
	return best, true
}

// noteLoad follows the scheduling of a subframe. A lone UE has nobody to leave room for.
func (s *Scheduler) noteLoad(sf *subframe, candidates int) {
	const memory = 16 // subframes
	var used float32
	if candidates > 1 {
		used = 1 - float32(sf.free.total)/float32(s.carrier.PUSCH.PRBs)
	}
	s.load.Add(used, memory)
}

// crowded reports whether UEs have lately competed for over half of the band.
func (s *Scheduler) crowded() bool { return s.load.Value > 0.5 }

// meanDB averages a UE's sounding over some PRBs.
func (s *Scheduler) meanDB(u *UE, a pusch.Allocation) float32 {
	size := s.grid.SubbandPRBs
	var sum float32
	for b, prb := a.First/size, a.First; prb < a.End(); b++ {
		end := min(a.End(), (b+1)*size)
		sum += u.sounding.subbandDB[b] * float32(end-prb)
		prb = end
	}
	return sum / float32(a.PRBs)
}

// inFade reports whether a retransmission's PRBs are so much worse than the UE's band as a whole that a grant to move
// it pays.
func (s *Scheduler) inFade(u *UE, a pusch.Allocation) bool {
	gainDB := s.meanDB(u, s.carrier.PUSCH) - s.meanDB(u, a)
	return u.sounding.trust.Weight()*gainDB > s.Config.Tuning.Uplink.FadeDB
}
