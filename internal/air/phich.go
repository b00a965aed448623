package air

import (
	"netsim/internal/lte/harq"
	"netsim/internal/tti"
)

// phichSubframe is the PHICHs that control one uplink subframe.
type phichSubframe struct {
	sentAt     tti.Index
	power      float32
	sent       []PHICH
	onResource [mostPHICHs]uint8 // 1 + the index in sent, or 0
}

const mostPHICHs = 128

func (c *Cell) sendPHICH(t tti.Index, phichs []PHICH) {
	c.phich.SlideTo(t)
	for _, delay := range c.RRC.Timing.GrantDelays(t) {
		u := t + tti.Index(delay)
		s := c.phich.At(u)
		*s = phichSubframe{sentAt: t, power: c.PHICHPower, sent: s.sent[:0]}
		for _, phich := range phichs {
			if phich.Subframe == u {
				s.sent = append(s.sent, phich)
				s.onResource[phich.Resource] = uint8(len(s.sent))
			}
		}
		if len(s.sent) > 0 {
			s.power *= c.power[c.RRC.Uplink.Carrier].phichScale
		}
	}
}

// ReadPHICH returns what the UE makes of a resource of the PHICH that controls uplink subframe u.
func (s *UESide) ReadPHICH(u tti.Index, resource int) harq.Signal {
	r := s.radio
	subframe := r.cell.phich.At(u)
	reading := PHICHReading{UE: r.config.Index, Subframe: u, SentAt: subframe.sentAt, Owner: -1}
	if i := subframe.onResource[resource]; i > 0 {
		phich := &subframe.sent[i-1]
		reading.Owner = phich.UE
		reading.Sent = harq.ACK
		if phich.NACK {
			reading.Sent = harq.NACK
		}
	}
	reading.Read = r.readPHICH(subframe, reading.Sent)
	r.cell.Observer.PHICH(reading)
	return reading.Read
}

func (r *UERadio) readPHICH(s *phichSubframe, sent harq.Signal) harq.Signal {
	draw := r.phich.Float64()
	switch {
	case r.scripted(ReadACK, s.sentAt, 0):
		return harq.ACK
	case r.scripted(ReadNACK, s.sentAt, 0):
		return harq.NACK
	}
	c, e := r.cell, &r.cell.Errors
	switch {
	case sent == harq.ACK && e.ACKToNACK.Fixed():
		return signalOf(draw, float64(e.ACKToNACK), 1)
	case sent == harq.NACK && e.NACKToACK.Fixed():
		return signalOf(draw, 1-float64(e.NACKToACK), 1)
	case sent == harq.Silence && (e.ACKToNACK.Fixed() || e.NACKToACK.Fixed()):
		return signalOf(draw, 0.5, 0.5)
	}
	region := r.link.Control(c.RRC.Uplink.Carrier, s.sentAt)
	// Most PHICHs would arrive even if the whole band were as weak as its worst subband.
	if sent != harq.Silence && c.Control.PHICHSurelyDecoded(region.Least()*s.power, c.ThreeStatePHICH, draw) {
		return sent
	}
	// The three repetitions lie a third of the band apart (36.211 6.9.3).
	n := c.uplinkCarrier().Subbands
	sinr := (region.At(n/6) + region.At(n/2) + region.At(n*5/6)) / 3 * s.power
	if sent == harq.Silence {
		either := c.Control.SilentPHICH(sinr, c.ThreeStatePHICH)
		return signalOf(draw, either, either)
	}
	flipped, erased := c.Control.PHICH(sinr, c.ThreeStatePHICH)
	if sent == harq.ACK {
		return signalOf(draw, flipped, 1-flipped-erased)
	}
	return signalOf(draw, 1-flipped-erased, flipped)
}

// signalOf turns a uniform draw into NACK or ACK with the given chances, of which NACK's goes first. The rest is silence.
func signalOf(draw, nack, ack float64) harq.Signal {
	switch {
	case draw < nack:
		return harq.NACK
	case draw >= 1-ack:
		return harq.ACK
	}
	return harq.Silence
}
