package control

import (
	"netsim/internal/lte/csi"
	"netsim/internal/mac"
	"netsim/internal/num/bitset"
	"netsim/internal/tti"
)

// ChannelState is the eNB's prediction of one downlink carrier of a UE, for one layer of its rank. A report is followed
// as far as its age allows. As it grows stale, the subbands fall back on the wideband figure, and that on its mean.
type ChannelState struct {
	Version    uint32 // rises with each change
	validUntil tti.Index

	Rank         int
	Wideband     Quality
	SubbandTrust mac.Trust
	CQI          [csi.MaxSubbands]uint8 // of the latest subband report
	Reference    Quality                // of that report's wideband CQI

	widebandTrust mac.Trust
	reportedRank  int
	meanBits      mac.Mean // per resource element, over all layers
	meanRank      mac.Mean
	reported      Quality   // the latest wideband CQI
	widebandAt    tti.Index // the subframes that the latest reports describe
	subbandsAt    tti.Index
	means         [2]meanQuality // by rank
}

// Quality is what a CQI stands for, or a mean of several.
type Quality struct {
	DB         float32 // SINR
	Efficiency float32 // bits per resource element
}

type meanQuality struct{ db, efficiency mac.Mean }

// longAgo is a subframe whose reports are stale on any channel.
const longAgo = -1 << 40

// Predict returns the quality of subbands whose CQIs stand for the given one.
func (s *ChannelState) Predict(subbands Quality) Quality {
	weight := s.SubbandTrust.Weight()
	return Quality{
		DB:         s.Wideband.DB + weight*(subbands.DB-s.Reference.DB),
		Efficiency: max(s.Wideband.Efficiency+weight*(subbands.Efficiency-s.Reference.Efficiency), s.Wideband.Efficiency/4),
	}
}

// Channel returns the prediction for subframe t.
func (c *Channels) Channel(u *UE, carrier int, t tti.Index) *ChannelState {
	s := &u.cells[carrier].csi
	if t >= s.validUntil {
		c.age(u, s, t)
	}
	return s
}

func (c *Channels) age(u *UE, s *ChannelState, t tti.Index) {
	const interval = 4 // subframes, within which trust hardly changes
	time := u.coherence.Time(c.coherence.Time(c.firstGuess()))
	wideband, subbands := mac.TrustAt(t-s.widebandAt, time), mac.TrustAt(t-s.subbandsAt, time)
	changed := s.validUntil == longAgo || wideband != s.widebandTrust || subbands != s.SubbandTrust
	s.validUntil = t + interval
	if wideband == mac.Stale {
		s.validUntil = tti.Never
	}
	if !changed {
		return
	}
	s.Version++
	s.widebandTrust = wideband
	s.SubbandTrust = subbands
	s.Rank = s.reportedRank
	if wideband == mac.Stale {
		s.Rank = s.usualRank(c.Config.Tuning.Fading.TwoLayerShare)
	}
	mean := &s.means[s.Rank-1]
	s.Wideband = Quality{mean.db.Towards(s.reported.DB, wideband), mean.efficiency.Towards(s.reported.Efficiency, wideband)}
}

// firstGuess is the channels' time constant as far as no subband report shows it. Wideband reports vary little beside
// their rounding, so all that they can show is that the channels are too fast to follow.
func (c *Channels) firstGuess() float32 {
	guess := c.Config.Tuning.Fading.FirstGuess
	if c.widebandCoherence.Unrelated() {
		return c.widebandCoherence.Time(guess)
	}
	return guess
}

// usualRank is for when the latest report says nothing. Two layers fail badly where the channel does not suit them, so
// a large share of the reports must have asked for them.
func (s *ChannelState) usualRank(share float32) int {
	if s.meanRank.Value-1 >= share {
		return 2
	}
	return 1
}

// QualityOf returns what a CQI stands for.
func (c *Channels) QualityOf(cqi uint8) Quality {
	return Quality{c.Config.CQI.EstimateDB(cqi), c.Config.CQI.Efficiency(cqi)}
}

// HasReported reports whether any CSI has come from the UE. Until then, its channels are predicted at CQI 0.
func (u *UE) HasReported() bool { return u.unreported.Len() < len(u.cells) }

func (c *Channels) forgetCSI(u *UE) {
	u.unreported = bitset.Below(len(u.cells))
	u.coherence = mac.Coherence{}
	for carrier := range u.cells {
		nothing := csi.OutOfRange(carrier)
		c.standIn(&u.cells[carrier].csi, &nothing)
	}
}

// standIn makes a report all that is known of a carrier that has had none of its own.
func (c *Channels) standIn(s *ChannelState, r *csi.Report) {
	*s = ChannelState{Version: s.Version, subbandsAt: longAgo}
	c.setWideband(s, r, longAgo)
}

func (c *Channels) setWideband(s *ChannelState, r *csi.Report, measuredAt tti.Index) {
	if r.Rank != s.reportedRank {
		s.subbandsAt = longAgo // the pattern was that of the other rank
	}
	s.validUntil = longAgo
	s.reportedRank = r.Rank
	s.reported = c.QualityOf(r.Wideband)
	s.widebandAt = measuredAt
	mean, memory := &s.means[r.Rank-1], c.Config.Tuning.Fading.MeanMemory
	s.meanRank.Add(float32(r.Rank), memory)
	mean.db.Add(s.reported.DB, memory)
	mean.efficiency.Add(s.reported.Efficiency, memory)
}

// OnWidebandCSI takes in a report that subframe n brought, and reports whether it said anything. One of an SCell that
// was not active in the reference subframe does not.
func (c *Channels) OnWidebandCSI(u *UE, n tti.Index, r *csi.Report) bool {
	measuredAt := n - csi.ReferenceDelay
	if !u.Activated(r.Carrier, max(0, measuredAt)) {
		return false
	}
	s := &u.cells[r.Carrier].csi
	if u.unreported.Has(r.Carrier) {
		u.unreported.Remove(r.Carrier)
		s.means = [2]meanQuality{}
		s.meanRank = mac.Mean{}
	}
	c.compareWideband(s, r, measuredAt)
	c.setWideband(s, r, measuredAt)
	for carrier := range u.unreported.All() {
		c.standIn(&u.cells[carrier].csi, r)
	}
	return true
}

// compareWideband sets a report beside the one before it, by the bits that they promise over all layers.
func (c *Channels) compareWideband(s *ChannelState, r *csi.Report, measuredAt tti.Index) {
	tuning := &c.Config.Tuning.Fading
	before := float32(s.reportedRank) * s.reported.Efficiency
	after := float32(r.Rank) * c.Config.CQI.Efficiency(r.Wideband)
	s.meanBits.Add(after, tuning.MeanMemory)
	if gap := measuredAt - s.widebandAt; gap <= tuning.LongestGap {
		c.widebandCoherence.Add(mac.CompareOne(before-s.meanBits.Value, after-s.meanBits.Value), gap, tuning.CellMemory)
	}
}

// OnSubbandCSI takes in an aperiodic report. Beside the one before, it shows how fast the channel changes.
func (c *Channels) OnSubbandCSI(u *UE, n tti.Index, r *csi.Report) {
	taken := c.OnWidebandCSI(u, n, r)
	if !taken {
		return
	}
	s, tuning := &u.cells[r.Carrier].csi, &c.Config.Tuning.Fading
	if gap := s.widebandAt - s.subbandsAt; gap <= tuning.LongestGap {
		subbands := c.Config.Cell.Carriers[r.Carrier].Subbands
		similarity := mac.Compare(s.CQI[:subbands], r.Subband[:subbands])
		u.coherence.Add(similarity, gap, tuning.UEMemory)
		c.coherence.Add(similarity, gap, tuning.CellMemory)
	}
	s.CQI = r.Subband
	s.Reference = s.reported
	s.subbandsAt = s.widebandAt
}
