package enb

import (
	"netsim/internal/air"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/pucch"
	"netsim/internal/num/fmath"
)

type region = pdcch.Region

const (
	pdcchTarget  = 0.01 // miss rate that the aggregation level aims at
	staleCQIDB   = 3    // allowance for the age of the CQI
	maxBoostDB   = 6
	aggregations = 4 // levels 1, 2, 4 and 8
)

// controlTables are SINRs in dB that the control channels need, by payload, worked out on first use.
type controlTables struct {
	pdcch [128]*pdcchNeeds
	pucch [pucch.Formats][]float32
}

// pdcchNeeds are those of one DCI size, which fall from level to level.
type pdcchNeeds [aggregations]float32

func (e *ENB) pdcchNeeds(payload int) *pdcchNeeds {
	if e.control.pdcch[payload] == nil {
		var db pdcchNeeds
		for i := range db {
			db[i] = e.air.Control.PDCCHThreshold(1<<i, payload, pdcchTarget)
		}
		e.control.pdcch[payload] = &db
	}
	return e.control.pdcch[payload]
}

// pucchThreshold counts the whole power, which format 4 spreads over its PRBs.
func (e *ENB) pucchThreshold(c *client, f pucch.Format, payload int) float32 {
	table := &e.control.pucch[f]
	for n := len(*table); n <= payload; n++ {
		u := e.air.Curve(f, n)
		db := e.air.Control.Required(u)
		if u.HasCRC() && 2*(n+pucch.CRCBits) > u.CodedBits() {
			db += 3 // above rate 1/2 one slot cannot make up for the other's fade
		}
		*table = append(*table, db)
	}
	if f == pucch.F4 && !c.budget.Pinned {
		return (*table)[payload] + fmath.FastDB(float32(e.cfg.PUCCH.LargePRBs))
	}
	return (*table)[payload]
}

// findPDCCH puts in d a free candidate of at least the level that the UE's CQI calls for, and of
// at least 2^smallest CCEs. It takes nothing.
func (e *ENB) findPDCCH(c *client, k *carrier, l *link, need *pdcchNeeds, smallest int, d *air.PDCCH) bool {
	sinr := l.widebandDB - staleCQIDB - c.pdcchMarginDB
	if l.twoLayers {
		sinr += 3 // the PDCCH's one layer has the power of both
	}
	level := fmath.Bit(need[0] > sinr) + fmath.Bit(need[1] > sinr) + fmath.Bit(need[2] > sinr)
	for level = min(max(level, smallest), k.topLevel); level >= 0 && level <= k.topLevel; level++ {
		start, size, candidates := c.Hash[k.place], 1<<(level&3), e.cfg.Candidates[level&3]
		if candidates > 0 && !e.sc.PDCCH.Blocking {
			// An assignment still needs CCEs of its own, for the PUCCH resource that they point to.
			start, size, candidates = 0, 1<<smallest, k.region.Size()
		}
		if cce, ok := k.region.Find(start, size, candidates); ok {
			d.UE, d.CCE, d.Level, d.Boost = c.ID, cce, 1<<(level&3), 1
			if short := need[level&3] - sinr; short > 0 && c.pdcchMarginDB > 0 {
				d.Boost = float32(fmath.Linear(float64(min(short, c.pdcchMarginDB, maxBoostDB))))
			}
			return true
		}
	}
	return false
}

// takePDCCH uses up the CCEs of a DCI that needs own of them to itself even without blocking.
func (e *ENB) takePDCCH(k *carrier, d *air.PDCCH, own int) {
	if e.sc.PDCCH.Blocking {
		own = d.Level
	}
	if own > 0 {
		k.region.Take(d.CCE, own)
	}
}

// adaptPDCCH moves a UE's margin until DTX is as rare as the target. Feedback that is not DTX
// shows that all its DCIs arrived.
func (e *ENB) adaptPDCCH(c *client, dtx bool, dcis int) {
	const stepDB, lowest, highest = 1, -staleCQIDB, 12
	if !e.sc.PDCCH.AdaptToDTX || e.sc.Errors.DCIMiss.Word == "" {
		return
	}
	if dtx {
		c.pdcchMarginDB = min(c.pdcchMarginDB+stepDB, highest)
	} else {
		c.pdcchMarginDB = max(c.pdcchMarginDB-float32(dcis)*stepDB*pdcchTarget/(1-pdcchTarget), lowest)
	}
}
