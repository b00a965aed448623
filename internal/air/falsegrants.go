package air

import (
	"netsim/internal/lte/tbs"
	"netsim/internal/num/rng"
	"netsim/internal/radio/amc"
	"netsim/sim"
)

// falseDCIs are the blind decodes of one UE that passed the CRC by chance in this subframe, and
// compete for one slot: a carrier in the downlink, or the delay to the PUSCH in the uplink.
type falseDCIs struct {
	port        *Port
	slot, count int
}

// startFalseGrants numbers a UE's blind decodes through all subframes and carriers, and jumps from
// each that passes to the next. One that falls where the UE does not decode comes to nothing.
func (c *Cell) startFalseGrants(p *Port, carriers int, chance float64, pending *[]falseDCIs, random rng.Stream) {
	perCarrier := int64(c.Config.BlindDecodes)
	perSubframe := perCarrier * int64(carriers)
	next := random.Gap(chance)
	var timer *sim.Timer
	arm := func() {
		const horizon = 1 << 40 // subframes; beyond any run, and within the clock's range
		if t := next / perSubframe; t < horizon && next < rng.Never {
			timer.Set(Start(t))
		}
	}
	timer = c.Sim.NewTimer(PhaseFalseGrants, func() {
		if c.errors.falseGrant == 0 { // after Calm
			return
		}
		for t := next / perSubframe; next/perSubframe == t; next += 1 + random.Gap(chance) {
			carrier := int(next % perSubframe / perCarrier)
			if !p.Config.Connected() {
				continue
			}
			if pending == &c.falseUL {
				if delays := c.Config.Timing.Controls(t); len(delays) > 0 && p.terminal.Monitors(0, t) {
					c.noteFalse(pending, ULFalseGrant, p, t, 0, delays[int(next)%len(delays)])
				}
			} else if c.Config.Timing.HasDL(carrier, t) && p.terminal.Monitors(carrier, t) {
				c.noteFalse(pending, DLFalseGrant, p, t, carrier, carrier)
			}
		}
		arm()
	})
	arm()
}

func (c *Cell) noteFalse(pending *[]falseDCIs, e Event, p *Port, t int64, carrier, slot int) {
	c.Observer.Count(e, p.Config.ID, carrier, 1)
	p.falseAt = t
	for i := len(*pending) - 1; i >= 0 && (*pending)[i].port == p; i-- {
		if (*pending)[i].slot == slot {
			(*pending)[i].count++
			return
		}
	}
	*pending = append(*pending, falseDCIs{p, slot, 1})
}

// displaced lets the UE keep one of a slot's DCIs at random, and reports whether that is a false one.
func (p *Port) displaced(pending []falseDCIs, slot int) bool {
	for i := range pending {
		if f := &pending[i]; f.port == p && f.slot == slot {
			if p.invented.IntN(f.count+1) == 0 {
				f.count = 0
			}
			return f.count > 0
		}
	}
	return false
}

func (c *Cell) deliverFalse(t int64) {
	for _, f := range c.falseDL {
		if f.count > 0 {
			a := c.inventAssignment(f.port, t, f.slot)
			n := c.Config.Timing.Feedback(f.slot, t)
			f.port.falseDue[n&31] = n
			f.port.terminal.Assigned(t, a)
			c.Observer.Assignment(t, a, False)
		}
	}
	for _, f := range c.falseUL {
		if f.count > 0 {
			g := c.inventGrant(f.port, t, f.slot)
			f.port.terminal.Granted(g)
			c.Observer.Grant(t, g, False)
		}
	}
	c.falseDL, c.falseUL = c.falseDL[:0], c.falseUL[:0]
}

func (c *Cell) inventAssignment(p *Port, t int64, carrier int) *Assignment {
	r, grid, a := &p.invented, &c.Config.Carriers[carrier], &c.falseAssignment
	*a = Assignment{
		PDCCH: p.inventPDCCH(t, carrier), Carrier: carrier, PRBs: 1 + r.IntN(grid.PRBs),
		Process: uint8(r.IntN(c.Config.Timing.DLProcesses(carrier))),
		DAI:     uint8(r.IntN(1 << p.Config.DAIBits())), ARI: uint8(r.IntN(4)),
	}
	if timing := c.Config.Timing; !p.Config.Dynamic() && timing.Reference(carrier) == "tdd0" {
		a.DAI = 0 // the field is there, but not used (36.213 7.3.2.2)
	}
	c.junk.Renew()
	for cw := range p.Config.Layers {
		a.Codewords[cw] = Codeword{MCS: inventMCS(r, tbs.DL, a.PRBs), NDI: r.Chance(0.5), RV: uint8(r.IntN(4)), block: &c.junk}
	}
	if c.Script != nil && c.Script.Assignment != nil {
		c.Script.Assignment(a)
	}
	return a
}

// inventGrant stays clear of the PUCCH region.
func (c *Cell) inventGrant(p *Port, t int64, delay int) *Grant {
	r, band, g := &p.invented, c.PUSCHBand(), &c.falseGrant
	prbs := tbs.PUSCHWidth(1 + r.IntN(band.PRBs))
	*g = Grant{
		PDCCH: p.inventPDCCH(t, 0), Subframe: t + int64(delay), NDI: r.Chance(0.5), DMRS: r.IntN(8),
		Format: Format{Allocation: Allocation{band.First + r.IntN(band.PRBs-prbs+1), prbs}, MCS: inventMCS(r, tbs.UL, prbs)},
	}
	if c.Config.Timing.HasULDAI() {
		g.ULDAI = 1 + r.IntN(4)
	}
	if c.Script != nil && c.Script.Grant != nil {
		c.Script.Grant(g)
	}
	return g
}

func (p *Port) inventPDCCH(t int64, carrier int) PDCCH {
	return PDCCH{UE: p.Config.ID, CCE: p.invented.IntN(p.cell.Config.Carriers[carrier].Subframes[t%10].CCEs)}
}

func inventMCS(r *rng.Stream, table func(int) (qm, itbs int), prbs int) amc.MCS {
	qm, itbs := table(r.IntN(tbs.MaxMCS + 1))
	return amc.MCS{Qm: qm, Bits: tbs.Size(itbs, prbs)}
}
