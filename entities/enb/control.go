package enb

import (
	"netsim/internal/air"
	"netsim/internal/fmath"
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/pucch"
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
	pdcch [128]*[aggregations]float32
	pucch [pucch.Formats][]float32
}

func (e *ENB) pdcchThresholds(payload int) *[aggregations]float32 {
	if e.control.pdcch[payload] == nil {
		var db [aggregations]float32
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

// findPDCCH picks a free candidate of at least the level that the UE's CQI calls for, and of
// at least 2^smallest CCEs. It takes nothing.
func (e *ENB) findPDCCH(t int64, c *client, k *carrier, payload, smallest int) (air.PDCCH, bool) {
	need, l := e.pdcchThresholds(payload), &c.links[k.index]
	sinr := e.air.AMC.Estimate(l.wideband) - staleCQIDB - c.pdcchMarginDB
	if l.twoLayers {
		sinr += 3 // the PDCCH's one layer has the power of both
	}
	top := aggregations - 1
	for top >= 0 && (e.cfg.Candidates[top] == 0 || 1<<top > k.region.Size()) {
		top--
	}
	level := min(smallest, top)
	for level < top && (need[level] > sinr || e.cfg.Candidates[level] == 0) {
		level++
	}
	for ; level >= 0 && level <= top; level++ {
		cce, ok := k.region.Find(c.Hash[t%10], 1<<level, e.cfg.Candidates[level])
		if !e.sc.PDCCH.Blocking {
			// An assignment still needs CCEs of its own, for the PUCCH resource that they point to.
			cce, ok = k.region.Find(0, 1<<smallest, k.region.Size())
		}
		if ok {
			d := air.PDCCH{UE: c.ID, CCE: cce, Level: 1 << level, Boost: 1}
			if short := min(need[level]-sinr, c.pdcchMarginDB, maxBoostDB); short > 0 {
				d.Boost = float32(fmath.Linear(float64(short)))
			}
			return d, true
		}
	}
	return air.PDCCH{}, false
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
