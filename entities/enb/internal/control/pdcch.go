package control

import (
	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/pdcch"
	"netsim/internal/tti"
)

// An aggregation level of 1, 2, 4 or 8 CCEs is known here by its logarithm.
const levels = 4

// pdcchThresholds are the SINRs in dB that DCIs of one size need. They fall from level to level.
type pdcchThresholds [levels]float32

// pdcchLink is the link adaptation of one UE's DCIs.
type pdcchLink struct {
	margin  pdcchMargin
	audible bool // the UE's uplink is so strong that DTX says something about its PDCCH
	grant   *pdcchThresholds
}

// PDCCH picks each DCI's aggregation level and power, and hands out the CCEs of all carriers.
type PDCCH struct {
	channels    *Channels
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

func newPDCCH(c *Channels) *PDCCH {
	p := &PDCCH{channels: c, config: c.Config, sensitivity: c.Air.Sensitivity(), thresholds: map[int]*pdcchThresholds{}}
	for range c.Config.Cell.Carriers {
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
	return p.find(u, carrier, t, u.cells[carrier].needDB, pucchCCEs)
}

// ForGrant finds a candidate for a UL DCI.
func (p *PDCCH) ForGrant(u *UE, carrier int, t tti.Index) (Candidate, bool) {
	return p.find(u, carrier, t, u.pdcch.grant, 0)
}

// find starts at the level that the UE's CQI and margin call for, and goes up while all of a level's candidates are taken.
func (p *PDCCH) find(u *UE, carrier int, t tti.Index, needDB *pdcchThresholds, pucchCCEs int) (Candidate, bool) {
	r := p.region(carrier, t)
	if r.topLevel < 0 || !u.Reachable(carrier, t) {
		return Candidate{}, false
	}
	tuning := &p.config.Tuning.PDCCH
	sinrDB := p.controlSINRDB(u, carrier, t) - tuning.CQIMarginDB
	marginDB := p.marginDB(u, t, needDB[r.topLevel]-sinrDB)
	level := max(0, pucchCCEs-1)
	for level < levels-1 && needDB[level] > sinrDB-marginDB {
		level++
	}
	for level = min(level, r.topLevel); level <= r.topLevel; level++ {
		if cce, cces, ok := p.search(r, u, level, pucchCCEs); ok {
			sent := air.PDCCH{UE: u.RRC.Index, Level: 1 << level, Boost: boost(tuning, marginDB, sinrDB-needDB[level])}
			return Candidate{sent, cce, r, cces}, true
		}
	}
	return Candidate{}, false
}

// controlSINRDB is what a UE's reports predict for its DCIs.
func (p *PDCCH) controlSINRDB(u *UE, carrier int, t tti.Index) float32 {
	state := p.channels.Channel(u, carrier, t)
	db := state.Wideband.DB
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
		// A grant takes none, but its first CCE may point to a PHICH, so grants start apart.
		var start uint32
		if pucchCCEs == 0 {
			start = u.RRC.SearchSpace[r.subframe%10]
		}
		first, ok = r.Find(start, max(1, pucchCCEs), r.Size())
		return first, pucchCCEs, ok
	}
	first, ok = r.Find(u.RRC.SearchSpace[r.inFrame], 1<<level, candidates)
	return first, 1 << level, ok
}
