package enb

import (
	"math"

	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/tbs"
	"netsim/internal/num/fmath"
	"netsim/internal/radio/amc"
)

func (c *client) setBudget(b air.Budget) {
	const fadingMarginDB = 5 // of four independent branches, at 1% errors
	c.budget, c.coverageDB = b, fmath.FastDB(b.Limit)
	if b.Pinned {
		c.coverageDB = fmath.FastDB(b.Target)
	}
	if b.Fades {
		c.coverageDB -= fadingMarginDB
	}
}

// meanSINR falls once the width takes the UE to its power limit.
func (c *client) meanSINR(prbs int) float32 {
	return min(c.budget.Target, c.budget.Limit/float32(prbs))
}

// controlLoad is the control information, in bits, that takes symbols from a PUSCH's data.
type controlLoad struct{ ack, csi int }

// controlLoad is what may come unasked in subframe u: HARQ-ACK, and a periodic report.
func (e *ENB) controlLoad(c *client, u int64) (load controlLoad) {
	count := 0
	if o := c.occasions[u&31]; o != nil {
		count = len(o.DCIs)
	}
	if c.loaded {
		count = c.MaxDCIs(u)
	}
	if count > 0 {
		load.ack = c.ACKBits(u, count)
	}
	if c.CSI.Due(u) && c.Reports(u) {
		load.csi = c.CSIBits()
	}
	return load
}

// prbs is the width that carries the HARQ-ACK at rate 1/3, or 0 if any PUSCH does.
func (l controlLoad) prbs() int {
	if l.ack <= pucch.Format3Bits {
		return 0
	}
	return (3*(l.ack+pucch.CRCBits) + 2*air.MaxACKSymbols - 1) / (2 * air.MaxACKSymbols)
}

// legalWidth rounds up to a width that the DFT allows, within the band.
func (e *ENB) legalWidth(prbs int) int {
	return min(tbs.PUSCHWidthUp(prbs), tbs.PUSCHWidth(e.air.PUSCHBand().PRBs))
}

// width is the fewest PRBs for so many bytes, within what is free and what the UE has power for.
// Up to a fair share of the band it may spread its power thinner than power control would.
func (e *ENB) width(c *client, bytes int, load controlLoad, least, widest, fair int) int {
	const thinnest = 1 // linear SINR
	powered := max(c.budget.Limit/c.budget.Target, min(float32(fair), c.budget.Limit/thinnest))
	most := tbs.PUSCHWidth(min(widest, max(least, int(min(powered, math.MaxInt16)))))
	bits := 8 * (bytes + blockOverhead)
	for prbs := least; prbs < most && bytes < most*mostBytesPerPRB; prbs = tbs.PUSCHWidthUp(prbs + 1) {
		sinr := fmath.FastDB(c.sounding.sinr*c.meanSINR(prbs)/c.meanSINR(1)) + c.offset.db
		if m := e.ul.ladder.Pick(prbs, 0, sinr); m.Bits >= bits && e.makeRoom(m, prbs, sinr, load).Bits >= bits {
			return prbs
		}
	}
	return most
}

// makeRoom lowers an MCS until the data decodes beside the control information. A smaller block
// gives that more symbols (36.212 5.2.2.6), so one step may call for another.
func (e *ENB) makeRoom(m amc.MCS, prbs int, sinrDB float32, load controlLoad) amc.MCS {
	f := air.Format{Allocation: air.Allocation{PRBs: prbs}, MCS: m}
	for load != (controlLoad{}) {
		ack, csi := air.UCISymbols(&f, load.ack, load.csi)
		lower := e.ul.ladder.Pick(prbs, ack+csi, sinrDB)
		if lower.Bits >= f.Bits {
			break
		}
		f.MCS = lower
	}
	return f.MCS
}

// adaptGrant picks the MCS from the sounding of the grant's own PRBs. It asks for a report that is
// due if that leaves the block half of its size.
func (e *ENB) adaptGrant(t int64, c *client, g *air.Grant, load controlLoad) {
	sinr := fmath.FastDB(e.air.Sound(c.ID, t-air.Processing, g.Allocation, g.PRBs)) + c.offset.db
	g.MCS, g.Request = e.makeRoom(e.ul.ladder.Pick(g.PRBs, 0, sinr), g.PRBs, sinr, load), air.CSIRequest{}
	if !e.wantsCSI(c, t) {
		return
	}
	request, shared := c.nextRequest(), g.Format
	load.csi = e.air.RequestBits(c.ID, request)
	// The lowest MCS is also what is left when none will do.
	shared.MCS = e.makeRoom(g.MCS, g.PRBs, sinr, load)
	if 2*shared.Bits >= g.Bits && shared.Bits > tbs.Size(0, g.PRBs) {
		g.MCS, g.Request = shared.MCS, request
	}
}

// smallestBlock is the bits for a BSR, the longest headers and a byte.
const smallestBlock = 10 * 8

// ensureUseful raises the MCS of a grant that could not be made wide enough for any data. HARQ makes up for it.
func (e *ENB) ensureUseful(g *air.Grant) {
	for mcs := 1; g.Bits < smallestBlock && e.sc.RLC.CountHeaders; mcs++ {
		qm, itbs := tbs.UL(mcs)
		g.MCS = amc.MCS{Qm: qm, Bits: tbs.Size(itbs, g.PRBs)}
	}
}
