package dl

import (
	"netsim/entities/enb/internal/control"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/tbs"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// cellLinks is what link adaptation learns from all UEs of the cell.
type cellLinks struct {
	// An estimate is less certain the older its subband report, the fewer subbands it covers, and with two layers.
	offsets    [3][2][2]mac.SharedOffset // by age, width and rank
	floor      mac.ErrorFloor
	sinceProbe int // assignments that might have been probes, less those that probes have been charged with
}

// ueLink is what link adaptation learns of one UE, on all its carriers.
type ueLink struct {
	olla         mac.OLLA
	floor        mac.ErrorFloor
	probedWindow tti.Index // the uplink subframe whose bundled feedback answers only probes
}

// adaptation is the outcome of link adaptation for each new block of an assignment.
type adaptation struct {
	mcs tbs.MCS
	// promisedBits is what the CQIs promise for the block. The UE's average rate is charged with this, since real block
	// sizes would give more time to each UE whose blocks fall short of its CQI.
	promisedBits int
	sinrDB       float32
	offsetDB     float32 // which is part of that
	basis        basis
}

// basis is how a block's MCS was chosen, for learning from its fate.
type basis struct {
	shared *mac.SharedOffset // nil if the UE had sent no CSI
	probe  bool
	reach  mac.Reach
}

// adapt picks the MCS from the predicted SINR of an assignment's RBGs, averaged in dB, plus the offsets of OLLA.
func (s *Scheduler) adapt(k *carrier, u *UE, a *dci.Assignment) (link adaptation) {
	state := s.Channel(u.UE, k.index, k.subframe)
	quality := state.Wideband
	if state.SubbandTrust != mac.Stale {
		quality = state.Predict(s.meanQuality(k, state, a))
	}
	if u.HasReported() {
		link.basis.shared = s.sharedOffset(k, state, a)
		link.offsetDB = link.basis.shared.DB + u.link.olla.OffsetDB(&s.Config.Tuning.OLLA, k.subframe)
	} else {
		link.offsetDB = u.cells[k.index].blind.OffsetDB(&s.Config.Tuning.OLLA, k.subframe)
	}
	link.sinrDB = quality.DB + link.offsetDB
	link.promisedBits = int(quality.Efficiency * float32(a.PRBs*k.dataREs))
	link.mcs = k.mcs.Pick(a.PRBs, 0, link.sinrDB)
	return link
}

// meanQuality is that of the subband CQIs of an assignment's RBGs.
func (s *Scheduler) meanQuality(k *carrier, state *control.ChannelState, a *dci.Assignment) control.Quality {
	var sumDB, sumEfficiency float32
	table := s.Config.CQI
	for rbg := range a.RBGs.All() {
		cqi := state.CQI[k.SubbandOf(rbg)]
		sumDB += table.EstimateDB(cqi)
		sumEfficiency += table.Efficiency(cqi)
	}
	rbgs := float32(a.RBGs.Len())
	return control.Quality{DB: sumDB / rbgs, Efficiency: sumEfficiency / rbgs}
}

func (s *Scheduler) sharedOffset(k *carrier, state *control.ChannelState, a *dci.Assignment) *mac.SharedOffset {
	age := [...]int{mac.Fresh: 0, mac.Good: 0, mac.Fair: 1, mac.Faint: 1, mac.Stale: 2}[state.SubbandTrust]
	width := 0
	if a.PRBs > 2*k.SubbandPRBs {
		width = 1
	}
	return &s.links.offsets[age][width][state.Rank-1]
}

// adaptToSend is adapt for blocks that will be sent. Where the offsets have fallen, it now and then makes a probe of
// them, whose margin is ample. If probes fail too, a lower MCS is no cure.
func (s *Scheduler) adaptToSend(k *carrier, u *UE, a *dci.Assignment) adaptation {
	link := s.adapt(k, u, a)
	tuning := &s.Config.Tuning.Probes
	lowestDB, highestDB := k.mcs.Range(a.PRBs)
	link.basis.reach = s.Config.Tuning.OLLA.ReachOf(link.sinrDB, lowestDB, highestDB)
	// The room for a margin is judged without a fallen offset, or a loop that had sunk to the lowest MCS would stay there.
	fallDB := max(-link.offsetDB, 0)
	hasRoom := link.sinrDB+fallDB-tuning.MarginDB >= lowestDB
	mayHaveFloor := link.offsetDB < tuning.BelowDB || s.errorFloor(u) > tuning.NotableFloor
	suspect := hasRoom && mayHaveFloor
	if suspect {
		s.links.sinceProbe = min(s.links.sinceProbe+1, s.probePeriod())
	}
	if s.isProbe(k, u, suspect) {
		s.links.sinceProbe -= s.probePeriod()
		u.link.probedWindow = k.feedbackAt
		link.mcs = k.mcs.Pick(a.PRBs, 0, link.sinrDB-tuning.MarginDB)
		link.basis.probe = true
	}
	return link
}

// isProbe says whether the assignment that has just entered its feedback window should be a probe. Where answers are
// bundled over a window, an ordinary block's failure would read as a probe's, so a window has only probes or none.
func (s *Scheduler) isProbe(k *carrier, u *UE, suspect bool) bool {
	if u.RRC.PUCCH.BundlesSubframes() && len(s.Agenda.Find(u.UE, k.feedbackAt).UCI.DCIs) > 1 {
		return u.link.probedWindow == k.feedbackAt
	}
	return suspect && s.links.sinceProbe >= s.probePeriod()
}

// probePeriod is in assignments. It is short at first, since the loops sink for as long as a floor is unknown.
func (s *Scheduler) probePeriod() int {
	tuning := &s.Config.Tuning.Probes
	if s.links.floor.Probes() < tuning.FirstProbes {
		return tuning.FirstOneIn
	}
	return tuning.OneIn
}

// errorFloor is the share of a UE's blocks that read as failed whatever their MCS.
func (s *Scheduler) errorFloor(u *UE) float32 {
	prior := s.Config.Tuning.Probes.PriorProbes
	return u.link.floor.Rate(s.links.floor.Rate(0, prior), prior)
}

// learn takes the answer, in subframe t, to a first transmission. The target applies on top of the error floor.
func (s *Scheduler) learn(t tti.Index, u *UE, carrier int, b *basis, failed bool) {
	cfg := s.Config
	switch {
	case cfg.DLBLERTarget == 0:
		return
	case b.probe:
		u.link.floor.Add(failed, cfg.Tuning.Probes.Memory)
		s.links.floor.Add(failed, cfg.Tuning.Probes.Memory)
		return
	}
	floor := s.errorFloor(u)
	outcome := mac.Outcome{At: t, Failed: failed, Target: floor + (1-floor)*cfg.DLBLERTarget, Reach: b.reach}
	if b.shared == nil {
		u.cells[carrier].blind.Search(&cfg.Tuning.OLLA, &outcome)
	} else {
		u.link.olla.Update(&cfg.Tuning.OLLA, &outcome, b.shared)
	}
}

// mostBytes is a quick bound on what an assignment carries.
func mostBytes(a *dci.Assignment) int { return len(a.Codewords) * a.PRBs * tbs.MaxBytesPerPRB }

// holdsBacklog reports whether an assignment has room for all that the UE has waiting.
func (s *Scheduler) holdsBacklog(k *carrier, u *UE, a *dci.Assignment) bool {
	const secondHeaderBytes = 8 // which splitting the data over two blocks adds
	bytes := s.adapt(k, u, a).mcs.Bytes()
	return bytes >= u.backlog || s.Channel(u.UE, k.index, k.subframe).Rank == 2 && 2*bytes >= u.backlog+secondHeaderBytes
}
