package air

import (
	"netsim/internal/lte/pdcch"
	"netsim/internal/lte/rrc"
	"netsim/internal/num/bitset"
	"netsim/internal/radio"
	"netsim/internal/tti"
)

// Resource elements of the PCFICH, and of one PHICH group (36.211 6.7.4, 6.9.3).
const pcfichREs, phichREs = 16, 12

// controlPower is one carrier's control region in one subframe, in units of one RE's nominal power.
type controlPower struct {
	pdcch, phich float32 // what the eNB asked for
	cceScale     float32 // the power of an unboosted CCE's REs
	phichScale   float32 // below 1 if the PHICHs ask for more than there is
}

func (p *controlPower) addDCI(d *PDCCH) { p.pdcch += float32(d.Level*pdcch.CCEREs) * d.Boost }

// share gives every CCE an equal part of what the PCFICH and the PHICH leave, and less if boosted DCIs overdraw that.
func (p *controlPower) share(grid *rrc.Subframe) {
	available := float32(grid.ControlREs) - pcfichREs
	p.phichScale = 1
	if p.phich > available {
		p.phichScale = available / p.phich
		p.phich = available
	}
	p.cceScale = (available - p.phich) / max(float32(grid.CCEs*pdcch.CCEREs), p.pdcch, 1)
}

// sharePower divides the power of each carrier's control region.
func (c *Cell) sharePower(t tti.Index, sent *Downlink) {
	clear(c.power)
	for i := range sent.Assignments {
		c.power[sent.Assignments[i].Carrier].addDCI(&sent.Assignments[i].PDCCH)
	}
	paired := &c.power[c.RRC.Uplink.Carrier]
	for i := range sent.Grants {
		paired.addDCI(&sent.Grants[i].PDCCH)
	}
	paired.phich = float32(len(sent.PHICHs)*phichREs) * c.PHICHPower
	for carrier := range c.power {
		p := &c.power[carrier]
		if p.pdcch == 0 && p.phich == 0 {
			continue
		}
		grid := c.RRC.Carriers[carrier].At(t)
		p.share(grid)
		if c.UnlimitedPDCCHPower {
			p.cceScale = 1
		}
		total := float32(grid.ControlREs)
		c.Observer.Power(carrier, float64(p.pdcch*p.cceScale/total), float64(p.phich/total))
	}
}

// interfere tells the radio network what share of its full power the cell sends. Its reference signals are always on.
func (c *Cell) interfere(t tti.Index, sent *Downlink) {
	var used [32]bitset.Set // RBGs, by carrier
	for i := range sent.Assignments {
		used[sent.Assignments[i].Carrier] |= sent.Assignments[i].RBGs
	}
	for carrier := range c.RRC.Carriers {
		k := &c.RRC.Carriers[carrier]
		var control float32
		var data radio.Subbands
		if k.At(t).DataREs > 0 {
			control = c.controlActivity(t, carrier)
			c.dataActivity(t, k, used[carrier], &data)
		}
		c.network.Transmit(c.index, carrier, t, control, &data, k.Subbands)
	}
}

// Reference signals of one antenna port in a PRB pair: in the control region, and in the data region.
const controlCRSREs, dataCRSREs = 2, 6

func (c *Cell) controlActivity(t tti.Index, carrier int) float32 {
	k, p := &c.RRC.Carriers[carrier], &c.power[carrier]
	crs := float32(controlCRSREs * c.RRC.Ports * k.PRBs)
	return (p.pdcch*p.cceScale + p.phich + pcfichREs + crs) / (float32(k.At(t).ControlREs) + crs)
}

func (c *Cell) dataActivity(t tti.Index, k *rrc.Carrier, used bitset.Set, shares *radio.Subbands) {
	crsREs := dataCRSREs * c.RRC.Ports
	crs := float32(crsREs) / float32(crsREs+k.At(t).DataREs)
	for b := range k.Subbands {
		rbgs := k.RBGsOf(b)
		switch busy := rbgs.Intersect(used); busy {
		case 0:
			shares[b] = crs
		case rbgs:
			shares[b] = 1
		default:
			shares[b] = crs + (1-crs)*float32(k.PRBsOf(busy))/float32(k.PRBsOf(rbgs))
		}
	}
}
