package air

import (
	"math/bits"

	"netsim/internal/lte/pdcch"
	"netsim/internal/num/fmath"
	"netsim/internal/radio"
	"netsim/internal/radio/bler"
)

const pcfichREs, phichREs = 16, 12

// controlPower is one carrier's control region in one subframe, in units of one RE's nominal power.
type controlPower struct {
	pdcch, phich float32 // what the eNB asked for
	scale        float32 // the power of an unboosted CCE's REs
	phichScale   float32 // below 1 if the PHICHs ask for more than there is
}

// Transmit puts a downlink subframe on the air.
func (c *Cell) Transmit(t int64, dl *Downlink) {
	for i := range dl.Assignments {
		c.ports[dl.Assignments[i].UE].link.ExpectDownlink(dl.Assignments[i].Carrier, t)
	}
	for i := range dl.Grants {
		c.ports[dl.Grants[i].UE].link.ExpectDownlink(0, t)
	}
	c.sharePower(t, dl)
	c.sendPHICH(t, dl.Indicators)
	if c.network.Cells > 1 {
		c.interfere(t, dl)
	}
}

// interfere tells the other cells' UEs what this one sends. Its reference signals are always on.
func (c *Cell) interfere(t int64, dl *Downlink) {
	var used [32]uint32
	for i := range dl.Assignments {
		used[dl.Assignments[i].Carrier] |= dl.Assignments[i].RBGs
	}
	for index := range c.power {
		k, p := &c.Config.Carriers[index], &c.power[index]
		var data, prbs radio.Subbands
		var control float32
		if grid := &k.Subframes[t%10]; grid.DataREs > 0 {
			ports := c.Scenario.Radio.CRSPorts
			crs, controlCRS := float32(6*ports)/float32(6*ports+grid.DataREs), float32(2*ports*k.PRBs)
			control = (p.pdcch*p.scale + p.phich + pcfichREs + controlCRS) / (float32(grid.ControlREs) + controlCRS)
			for rbg := range k.RBGs {
				prbs[k.SubbandOf(rbg)] += float32(k.RBGPRBs(rbg))
				data[k.SubbandOf(rbg)] += float32(k.RBGPRBs(rbg) * int(used[index]>>rbg&1))
			}
			for b := range k.Subbands {
				data[b] = crs + (1-crs)*data[b]/prbs[b]
			}
		}
		c.network.Transmit(c.index, index, t, control, &data, k.Subbands)
	}
}

// Deliver hands each UE what it hears of a subframe, or imagines, once all cells have transmitted.
func (c *Cell) Deliver(t int64, dl *Downlink) {
	c.scriptFalseDCIs(t)
	for i := range dl.Assignments {
		a := &dl.Assignments[i]
		p := c.ports[a.UE]
		fate := c.fate(p, t, a.Carrier, &a.PDCCH, p.Config.AssignmentBits[a.Carrier], MissAssignment)
		if fate == Heard && p.falseAt == t && p.displaced(c.falseDL, a.Carrier) {
			fate = Displaced
		}
		if fate == Heard {
			p.terminal.Assigned(t, a)
		}
		c.Observer.Assignment(t, a, fate)
	}
	for i := range dl.Grants {
		g := &dl.Grants[i]
		p := c.ports[g.UE]
		fate := c.fate(p, t, 0, &g.PDCCH, p.Config.GrantBits, MissGrant)
		if fate == Heard && p.falseAt == t && p.displaced(c.falseUL, int(g.Subframe-t)) {
			fate = Displaced
		}
		if fate == Heard {
			p.terminal.Granted(g)
		}
		c.Observer.Grant(t, g, fate)
	}
	c.deliverFalse(t)
}

// sharePower gives every CCE an equal share of what the PCFICH and the PHICH leave, and less
// if boosted DCIs overdraw that.
func (c *Cell) sharePower(t int64, dl *Downlink) {
	clear(c.power)
	for i := range dl.Assignments {
		a := &dl.Assignments[i]
		c.power[a.Carrier].pdcch += float32(a.Level*pdcch.CCEREs) * a.Boost
	}
	for i := range dl.Grants {
		c.power[0].pdcch += float32(dl.Grants[i].Level*pdcch.CCEREs) * dl.Grants[i].Boost
	}
	c.power[0].phich = float32(len(dl.Indicators)*phichREs) * c.phichPower
	for carrier := range c.power {
		p, grid := &c.power[carrier], &c.Config.Carriers[carrier].Subframes[t%10]
		if p.pdcch == 0 && p.phich == 0 {
			continue
		}
		total := float32(grid.ControlREs)
		if asked := p.phich; asked > total-pcfichREs {
			p.phich = total - pcfichREs
			p.phichScale = p.phich / asked
		} else {
			p.phichScale = 1
		}
		p.scale = (total - pcfichREs - p.phich) / max(float32(grid.CCEs*pdcch.CCEREs), p.pdcch, 1)
		if !c.Scenario.PDCCH.Blocking {
			p.scale = 1
		}
		c.Observer.Power(carrier, float64(p.pdcch*p.scale/total), float64(p.phich/total))
	}
}

func (c *Cell) fate(p *Port, t int64, carrier int, d *PDCCH, payload int, fault Fault) Fate {
	if c.misses(p, t, carrier, d, payload) || c.scripted(fault, p, t, carrier) || carrier > 0 && !p.terminal.Monitors(carrier, t) {
		return Missed
	}
	return Heard
}

func (c *Cell) misses(p *Port, t int64, carrier int, d *PDCCH, payload int) bool {
	draw := p.draw(t)
	if c.errors.dciMiss != auto {
		return draw < float64(c.errors.dciMiss)
	}
	region, scale := p.link.Control(carrier, t), c.power[carrier].scale
	// Most DCIs would arrive even if the whole band were as weak as its worst subband.
	if c.Control.PDCCHClears(d.Level, payload, region.Least()*d.Boost*scale, draw) {
		return false
	}
	var sinr radio.Subbands
	region.All(&sinr)
	spread := c.Control.Spread(sinr[:c.Config.Carriers[carrier].Subbands])
	return draw < c.Control.PDCCH(d.Level, payload, spread*d.Boost*scale)
}

// draw is uniform in [0, 1). In a share of the subframes, all of a UE's DCIs get the same.
func (p *Port) draw(t int64) float64 {
	if p.cell.errors.correlation > 0 && p.luckAt != t {
		p.luckAt, p.sharedLuck, p.luck = t, p.dci.Chance(p.cell.errors.correlation), p.dci.Float64()
	}
	if p.sharedLuck {
		return p.luck
	}
	return p.dci.Float64()
}

// Decode combines a codeword of an assignment into a soft buffer, and returns the block if that succeeds.
func (p *Port) Decode(t int64, a *Assignment, codeword int, buffer *SoftBuffer) *Block {
	cw := &a.Codewords[codeword]
	buffer.take(cw.block)
	fail := float64(p.cell.errors.pdsch)
	switch {
	case buffer.mixed:
		cw.outcome = Mixed
		return nil
	case cw.block == &p.cell.junk, p.cell.scripted(FailPDSCH, p, t, a.Carrier):
		fail = 1
	case p.cell.errors.pdsch == auto:
		fail = p.cell.Data.Combine(&buffer.soft, p.receive(t, a, cw))
	}
	if p.pdsch.Chance(fail) {
		cw.outcome = Failed
		return nil
	}
	cw.outcome = Decoded
	return cw.block
}

// receive averages the mutual information over the assignment's PRBs.
func (p *Port) receive(t int64, a *Assignment, cw *Codeword) bler.Transmission {
	carrier := &p.cell.Config.Carriers[a.Carrier]
	sinr := p.link.Data(a.Carrier, t, a.Codewords[0].Bits > 0 && a.Codewords[1].Bits > 0, &p.cell.room)
	var sum, information float32
	last := -1
	for rest := a.RBGs; rest != 0; rest &= rest - 1 {
		rbg := bits.TrailingZeros32(rest)
		if b := carrier.SubbandOf(rbg); b != last {
			last, information = b, p.cell.Data.Information(cw.Qm, sinr.At(b))
		}
		sum += information * float32(carrier.RBGPRBs(rbg))
	}
	return bler.Transmission{
		Bits: cw.Bits, CodedBits: a.PRBs * carrier.Subframes[t%10].DataREs * cw.Qm, Qm: cw.Qm, RV: int(cw.RV),
		Information: sum / float32(a.PRBs),
	}
}

func linear(db float64) float32 { return float32(fmath.Linear(db)) }
