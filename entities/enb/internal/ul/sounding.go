package ul

import (
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pusch"
	"netsim/internal/mac"
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// sounding is what the eNB knows of a UE's uplink channel, at the power of one PRB.
type sounding struct {
	due  tti.Index // for renewal
	rate float32   // in the scheduler's metric

	sinr       float32 // predicted over the whole band, linear
	mean       mac.Mean
	trust      mac.Trust // in a sounding, by the time of the PUSCH that it is used for
	measuredAt tti.Index
	subbandDB  [csi.MaxSubbands]float32
	coherence  mac.Coherence
}

// renewSounding makes sure of a recent one, for a subframe that is being scheduled.
func (s *Scheduler) renewSounding(u *UE, sf *subframe) {
	if sf.grantedAt >= u.sounding.due {
		s.sound(u, sf)
	}
}

func (s *Scheduler) sound(u *UE, sf *subframe) {
	tuning, known := &s.Config.Tuning, &u.sounding
	at := sf.grantedAt - tuning.Uplink.SoundingAge
	subbands := s.unheard.SoundSubbands(u.RRC.Index, at)
	n := s.grid.Subbands
	for b, sinr := range subbands[:n] {
		subbands[b] = fmath.FastDB(sinr)
	}
	if gap := at - known.measuredAt; known.due > 0 && gap <= tuning.Fading.LongestGap {
		similarity := mac.Compare(known.subbandDB[:n], subbands[:n])
		known.coherence.Add(similarity, gap, tuning.Fading.UEMemory)
		s.coherence.Add(similarity, gap, tuning.Fading.CellMemory)
	}
	known.subbandDB = subbands
	known.measuredAt = at
	known.due = sf.grantedAt + tuning.Uplink.SoundingPeriod
	known.trust = mac.TrustAt(sf.index-at, known.coherence.Time(s.coherence.Time(tuning.Fading.FirstGuess)))

	wideband := s.unheard.Sound(u.RRC.Index, at, s.carrier.PUSCH, 1)
	known.mean.Add(wideband, tuning.Fading.MeanMemory)
	known.sinr = known.mean.Towards(wideband, known.trust)
	known.rate = 1
	if s.Config.Scheduler.ByRate {
		known.rate = s.Config.CQI.EfficiencyAt(known.sinr)
	}
}

// atWidth scales an SINR at the power of one PRB to the power per PRB of a wider PUSCH.
func (u *UE) atWidth(sinr float32, prbs int) float32 {
	return sinr * u.MeanPUSCHSINR(prbs) / u.MeanPUSCHSINR(1)
}

// predict is the linear SINR that a PUSCH will have on some PRBs.
func (s *Scheduler) predict(sf *subframe, u *UE, prbs pusch.Allocation) float32 {
	mean := mac.Mean{Value: u.atWidth(u.sounding.mean.Value, prbs.PRBs)}
	if u.sounding.trust == mac.Stale {
		return mean.Value
	}
	sounded := s.unheard.Sound(u.RRC.Index, sf.grantedAt-s.Config.Tuning.Uplink.SoundingAge, prbs, prbs.PRBs)
	return mean.Towards(sounded, u.sounding.trust)
}
