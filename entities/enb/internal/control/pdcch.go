package control

import (
	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/pdcch"
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// An aggregation level of 1, 2, 4 or 8 CCEs is known here by its logarithm.
const levels = 4

// pdcchThresholds are the SINRs in dB that DCIs of one size need. They fall from level to level.
type pdcchThresholds [levels]float32

// pdcchLink is the link adaptation of one UE's DCIs.
type pdcchLink struct {
	marginDB float32 // which DTX on its uplink has shown to be needed
	grant    *pdcchThresholds
}

// PDCCH picks each DCI's aggregation level and power, and hands out the CCEs of all carriers.
type PDCCH struct {
	config      *enbconfig.Config
	sensitivity air.Sensitivity
	thresholds  map[int]*pdcchThresholds // by payload
	regions     []region                 // by carrier
}

// region is one carrier's control region in one subframe.
type region struct {
	pdcch.Region
	subframe tti.Index
	inFrame  int // the subframe's position in its frame
	topLevel int // the highest that fits and has candidates, or -1
}

func newPDCCH(cfg *enbconfig.Config, sensitivity air.Sensitivity) *PDCCH {
	p := &PDCCH{config: cfg, sensitivity: sensitivity, thresholds: map[int]*pdcchThresholds{}}
	for range cfg.Cell.Carriers {
		p.regions = append(p.regions, region{subframe: -1})
	}
	return p
}

func (p *PDCCH) thresholdsFor(payloadBits int) *pdcchThresholds {
	if p.thresholds[payloadBits] == nil {
		var db pdcchThresholds
		for level := range db {
			db[level] = p.sensitivity.PDCCH(1<<level, payloadBits, p.config.Tuning.PDCCH.MissTarget)
		}
		p.thresholds[payloadBits] = &db
	}
	return p.thresholds[payloadBits]
}

// region returns a carrier's control region in subframe t, which is free at the first call.
func (p *PDCCH) region(carrier int, t tti.Index) *region {
	r := &p.regions[carrier]
	if r.subframe == t {
		return r
	}
	cces := p.config.Cell.Carriers[carrier].At(t).CCEs
	r.subframe = t
	r.inFrame = int(t % 10)
	r.Reset(cces)
	r.topLevel = levels - 1
	for r.topLevel >= 0 && (p.config.Cell.Candidates[r.topLevel] == 0 || 1<<r.topLevel > cces) {
		r.topLevel--
	}
	return r
}

// Candidate is a free place for a DCI. It stays free until it is taken.
type Candidate struct {
	air.PDCCH
	CCE int

	region *region
	cces   int // that the DCI uses up
}

// Take uses the candidate up.
func (c *Candidate) Take() {
	if c.cces > 0 {
		c.region.Take(c.CCE, c.cces)
	}
}

// ForAssignment finds a candidate for a DL DCI whose first CCEs, one or two, point to PUCCH resources.
func (p *PDCCH) ForAssignment(u *UE, carrier int, t tti.Index, pucchCCEs int) (Candidate, bool) {
	return p.find(u, carrier, t, u.Cell(carrier).needDB, pucchCCEs)
}

// ForGrant finds a candidate for a UL DCI.
func (p *PDCCH) ForGrant(u *UE, carrier int, t tti.Index) (Candidate, bool) {
	return p.find(u, carrier, t, u.pdcch.grant, 0)
}

// find starts at the level that the UE's CQI calls for, and goes up while all of a level's candidates are taken.
func (p *PDCCH) find(u *UE, carrier int, t tti.Index, needDB *pdcchThresholds, pucchCCEs int) (Candidate, bool) {
	r := p.region(carrier, t)
	if r.topLevel < 0 || !u.Reachable(carrier, t) {
		return Candidate{}, false
	}
	sinrDB := p.estimateDB(u, carrier)
	level := max(0, pucchCCEs-1)
	for level < levels-1 && needDB[level] > sinrDB {
		level++
	}
	for level = min(level, r.topLevel); level <= r.topLevel; level++ {
		if cce, cces, ok := p.search(r, u, level, pucchCCEs); ok {
			sent := air.PDCCH{UE: u.RRC.Index, Level: 1 << level, Boost: p.boost(u, needDB[level]-sinrDB)}
			return Candidate{sent, cce, r, cces}, true
		}
	}
	return Candidate{}, false
}

// estimateDB is the SINR that the eNB counts on for a UE's DCIs.
func (p *PDCCH) estimateDB(u *UE, carrier int) float32 {
	state := &u.Cell(carrier).CSI
	db := state.WidebandDB - p.config.Tuning.PDCCH.CQIMarginDB - u.pdcch.marginDB
	if state.Rank == 2 {
		db += 3 // the PDCCH's one layer has the power of both
	}
	return db
}

// search returns the first CCE of a free candidate of one level, and how many CCEs the DCI would use up.
func (p *PDCCH) search(r *region, u *UE, level, pucchCCEs int) (first, cces int, ok bool) {
	candidates := p.config.Cell.Candidates[level]
	if candidates > 0 && !p.config.PDCCHBlocking {
		// Even so, an assignment needs CCEs of its own for the PUCCH resources that they point to.
		first, ok = r.Find(0, max(1, pucchCCEs), r.Size())
		return first, pucchCCEs, ok
	}
	first, ok = r.Find(u.RRC.SearchSpace[r.inFrame], 1<<level, candidates)
	return first, 1 << level, ok
}

// boost makes up for what the level lacks, as far as DTX has shown that the UE needs it.
func (p *PDCCH) boost(u *UE, shortfallDB float32) float32 {
	db := min(shortfallDB, u.pdcch.marginDB, p.config.Tuning.PDCCH.MaxBoostDB)
	if db <= 0 {
		return 1
	}
	return float32(fmath.Linear(float64(db)))
}

// OnFeedback moves a UE's margin until DTX is as rare as the target. It takes feedback that would be DTX had any of
// its DCIs been missed.
func (p *PDCCH) OnFeedback(u *UE, dtx bool, dcis int) {
	tuning, margin := &p.config.Tuning.PDCCH, &u.pdcch.marginDB
	switch {
	case !p.config.AdaptPDCCH:
	case dtx:
		*margin = min(*margin+tuning.DTXStepDB, tuning.HighestMarginDB)
	default:
		step := float32(dcis) * tuning.DTXStepDB * float32(tuning.MissTarget) / float32(1-tuning.MissTarget)
		*margin = max(*margin-step, -tuning.CQIMarginDB)
	}
}
