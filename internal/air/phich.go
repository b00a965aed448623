package air

import (
	"netsim/internal/lte/pdcch"
	"netsim/internal/num/fmath"
)

// phichSubframe is the PHICHs that steer one uplink subframe.
type phichSubframe struct {
	sentAt     int64
	power      float32
	indicators []Indicator
	holders    [mostPHICHs]uint8 // by resource: 1 + the index of its indicator, or 0
}

const mostPHICHs = 128

// PHICHResource is where the answer to a granted PUSCH, and to its repeats, is sent.
func (c *Cell) PHICHResource(g *Grant) int {
	if c.phichByCCE {
		return (g.CCE + g.DMRS) % (c.Config.PHICHGroups * pdcch.PHICHSequences)
	}
	return pdcch.PHICH(g.First, g.DMRS, c.Config.PHICHGroups)
}

func (c *Cell) sendPHICH(t int64, indicators []Indicator) {
	for _, k := range c.Config.Timing.Controls(t) {
		u := t + int64(k)
		s := &c.phich[u&15]
		s.sentAt, s.power, s.indicators, s.holders = t, c.phichPower, s.indicators[:0], [mostPHICHs]uint8{}
		for i := range indicators {
			if in := &indicators[i]; in.Subframe == u {
				s.power = c.phichPower * c.power[0].phichScale
				s.indicators = append(s.indicators, *in)
				s.holders[in.Resource] = uint8(len(s.indicators))
			}
		}
	}
}

// ReadPHICH returns what the UE made of a resource of the PHICH that steers uplink subframe u.
func (p *Port) ReadPHICH(u int64, resource int) Signal {
	c, s := p.cell, &p.cell.phich[u&15]
	r := PHICHReading{UE: p.Config.ID, Subframe: u, SentAt: s.sentAt, Owner: -1}
	if holder := s.holders[resource]; holder > 0 {
		in := &s.indicators[holder-1]
		r.Owner, r.Sent = in.UE, ACK+Signal(fmath.Bit(in.NACK))
	}
	draw := p.phich.Float64()
	nack, ack := p.phichOdds(s, r.Sent, draw)
	if c.scripted(ReadACK, p, s.sentAt, 0) {
		nack, ack = 0, 1
	} else if c.scripted(ReadNACK, p, s.sentAt, 0) {
		nack, ack = 1, 0
	}
	switch {
	case draw < nack:
		r.Read = NACK
	case draw >= 1-ack:
		r.Read = ACK
	}
	c.Observer.PHICH(r)
	return r.Read
}

// phichOdds are the chances of reading NACK and ACK. The rest is read as silence.
// An error that the draw cannot meet is left out.
func (p *Port) phichOdds(s *phichSubframe, sent Signal, draw float64) (nack, ack float64) {
	c, e := p.cell, &p.cell.errors
	switch {
	case sent == ACK && e.ackToNACK != auto:
		return float64(e.ackToNACK), 1
	case sent == NACK && e.nackToACK != auto:
		return 1 - float64(e.nackToACK), 1
	case sent == Silence && (e.ackToNACK != auto || e.nackToACK != auto):
		return 0.5, 0.5
	}
	// The three repetitions lie a third of the band apart (36.211 6.9.3).
	region, n := p.link.Control(0, s.sentAt), c.pcell.Subbands
	if sent != Silence && c.Control.PHICHClears(region.Least()*s.power, c.threeState, draw) {
		return float64(fmath.Bit(sent == NACK)), 1
	}
	sinr := (region.At(n/6) + region.At(n/2) + region.At(n*5/6)) / 3 * s.power
	if sent == Silence {
		either := c.Control.SilentPHICH(sinr, c.threeState)
		return either, either
	}
	flipped, erased := c.Control.PHICH(sinr, c.threeState)
	if sent == ACK {
		return flipped, 1 - flipped - erased
	}
	return 1 - flipped - erased, flipped
}
