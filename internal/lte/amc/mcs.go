package amc

import (
	"math"

	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
)

// MCSTables makes the table of each kind of subframe once.
type MCSTables struct {
	decoder Decoder
	tables  map[subframeKind]*MCSTable
}

type subframeKind struct {
	uplink, special bool
	dataREs         int // of a PRB
}

// NewMCSTables returns those of a receiver. They fill themselves as they are used, so each goroutine needs its own.
func NewMCSTables(decoder Decoder) *MCSTables {
	return &MCSTables{decoder, map[subframeKind]*MCSTable{}}
}

// PDSCH returns the table of a subframe that has so many data REs in a PRB.
func (t *MCSTables) PDSCH(dataREs int, special bool) *MCSTable {
	return t.table(subframeKind{special: special, dataREs: dataREs})
}

// PUSCH returns the uplink's table.
func (t *MCSTables) PUSCH() *MCSTable {
	return t.table(subframeKind{uplink: true, dataREs: pusch.DataREs})
}

func (t *MCSTables) table(kind subframeKind) *MCSTable {
	if t.tables[kind] == nil {
		t.tables[kind] = &MCSTable{subframeKind: kind, decoder: t.decoder}
	}
	return t.tables[kind]
}

// MCSTable picks the MCS on one kind of subframe.
type MCSTable struct {
	subframeKind
	decoder Decoder
	byPRBs  [tbs.MaxPRBs + 1]*choices // filled on first use

	// Thresholds beside control information, by a hash of their key. The same few recur.
	recent [1 << recentBits]struct {
		key uint32
		db  float32
	}
}

const recentBits = 11

// choices are the MCSs that are worth using on one width, from the smallest block up.
type choices struct {
	thresholds thresholds // in dB, of all but the first
	mcs        []tbs.MCS
}

// Pick returns the largest block that meets 10% BLER at an SINR, or else the smallest. Control information takes
// lostREs of the allocation.
func (t *MCSTable) Pick(prbs, lostREs int, sinrDB float32) tbs.MCS {
	c := t.byPRBs[prbs]
	if c == nil {
		c = t.build(prbs)
		t.byPRBs[prbs] = c
	}
	i := c.thresholds.reached(sinrDB, binOfDB(sinrDB))
	for lostREs > 0 && i > 0 && t.puncturedThreshold(c.mcs[i], prbs, lostREs) > sinrDB {
		i--
	}
	return c.mcs[i]
}

func (t *MCSTable) puncturedThreshold(mcs tbs.MCS, prbs, lostREs int) float32 {
	const golden = 0x9e3779b9
	key := uint32(lostREs<<12 | prbs<<5 | mcs.Index)
	known := &t.recent[key*golden>>(32-recentBits)]
	if known.key != key {
		known.key = key
		known.db = t.threshold(mcs, prbs*t.dataREs-lostREs)
	}
	return known.db
}

func (t *MCSTable) threshold(mcs tbs.MCS, res int) float32 {
	if res <= 0 || tbs.CodeRate(mcs.TBS, res*mcs.Qm) > tbs.MaxCodeRate {
		return float32(math.Inf(1))
	}
	return t.decoder.Threshold(mcs.TBS, res*mcs.Qm, mcs.Qm)
}

func (t *MCSTable) mcs(index, prbs int) tbs.MCS {
	switch {
	case t.uplink:
		return tbs.PUSCHMCS(index, prbs)
	case t.special:
		return tbs.PDSCHMCS(index, tbs.SpecialPRBs(prbs))
	}
	return tbs.PDSCHMCS(index, prbs)
}

// build keeps the MCSs for which no larger block is as easy to decode.
func (t *MCSTable) build(prbs int) *choices {
	kept := make([]tbs.MCS, 0, tbs.MaxMCS+1)
	dbs := make([]float32, 0, tbs.MaxMCS+1)
	for index := range tbs.MaxMCS + 1 {
		mcs := t.mcs(index, prbs)
		db := t.threshold(mcs, prbs*t.dataREs)
		if index > 0 && math.IsInf(float64(db), 1) {
			continue
		}
		easier := len(kept)
		for easier > 0 && dbs[easier-1] >= db {
			easier--
		}
		kept = kept[:easier]
		dbs = dbs[:easier]
		if easier == 0 || mcs.TBS > kept[easier-1].TBS {
			kept = append(kept, mcs)
			dbs = append(dbs, db)
		}
	}
	return &choices{newThresholds(dbs[1:], binOfDB), kept}
}

// Range returns the SINRs in dB below which Pick gives its lowest MCS on a width, and from which it gives its highest.
// Pick must have been called for that width.
func (t *MCSTable) Range(prbs int) (lowestDB, highestDB float32) {
	c := t.byPRBs[prbs]
	if len(c.mcs) == 1 {
		return 0, 0
	}
	return c.thresholds.values[0], c.thresholds.values[len(c.mcs)-2]
}
