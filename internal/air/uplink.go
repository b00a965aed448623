package air

import (
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// uplinkSubframe holds transmissions from when they are sent until the eNB has heard them.
type uplinkSubframe struct {
	sent       []*Transmission // those beyond its length are kept for reuse
	pusch      []*Transmission
	onResource []*Transmission // by PUCCH resource
	requests   []int
}

// PUSCHBand is what the PUCCH leaves of the PCell.
func (c *Cell) PUSCHBand() Allocation {
	return Allocation{c.Config.PUCCH.PRBs / 2, c.Config.Carriers[0].PRBs - c.Config.PUCCH.PRBs}
}

// Begin returns an empty transmission for the UE to fill and Send in subframe t.
func (p *Port) Begin(t int64) *Transmission {
	s := &p.cell.uplink[t&7]
	if n := len(s.sent); n < cap(s.sent) && s.sent[:n+1][n] != nil {
		s.sent = s.sent[:n+1]
	} else {
		s.sent = append(s.sent, new(Transmission))
	}
	tx := s.sent[len(s.sent)-1]
	tx.DCIs, tx.Reports, tx.Format, tx.Block, tx.CSIBits = tx.DCIs[:0], tx.Reports[:0], Format{}, nil, 0
	tx.port, tx.subframe, tx.next, tx.truth, tx.awaited = p, t, nil, puschTruth{}, false
	p.sent[t&7] = tx
	return tx
}

// Send puts a transmission on the air. One with neither a PUSCH nor a PUCCH format is silence.
func (p *Port) Send(tx *Transmission) {
	s := &p.cell.uplink[tx.subframe&7]
	switch m := &tx.UCI; {
	case tx.PRBs > 0:
		for _, other := range s.pusch {
			if tx.Overlap(other.Allocation).PRBs > 0 {
				tx.truth.overlapped, other.truth.overlapped = true, true
			}
		}
		s.pusch, tx.level = append(s.pusch, tx), p.link.PUSCHLevel(tx.PRBs)
		p.link.Radiate(tx.subframe, tx.First, tx.PRBs, tx.level)
	case m.Format != pucch.None:
		p.cell.powerPUCCH(tx)
		tx.next, s.onResource[m.Resource] = s.onResource[m.Resource], tx
		if m.Resource == p.Config.SR.Resource {
			s.requests = append(s.requests, p.Config.ID)
		}
	}
}

// Requests lists the UEs whose SR resource has energy in subframe n. Whether the eNB then detects
// the SR is for HearPUCCH to say; an empty SR resource never raises a false alarm.
func (c *Cell) Requests(n int64) []int { return c.uplink[n&7].requests }

// Conclude tells the observer what the eNB made of the HARQ-ACK that it has just listened for.
func (c *Cell) Conclude(ue int, n int64, expected *uci.Message, read []uci.DCI) {
	p := c.ports[ue]
	if tx := p.sent[n&7]; tx != nil {
		tx.awaited = true
	}
	c.feedback = Feedback{
		UE: ue, Subframe: n, Expected: expected, Read: read, Sent: p.sent[n&7], FalseDCI: p.falseDue[n&31] == n, Reception: p.reception,
	}
	c.Observer.Feedback(&c.feedback)
}

// Close ends uplink subframe n, in which the eNB listened for the given PUSCHs. It tells the
// observer of those, and of all that was sent unbidden.
func (c *Cell) Close(n int64, listens []*Listen) {
	s := &c.uplink[n&7]
	for _, l := range listens {
		if tx := c.ports[l.UE].sent[n&7]; tx != nil && tx.PRBs > 0 {
			tx.truth.listen = l
		} else {
			c.result = PUSCHResult{UE: l.UE, Subframe: n, Awaited: l.Allocation, WantData: l.Bits > 0}
			c.Observer.PUSCH(&c.result)
		}
	}
	for _, tx := range s.sent {
		ue := tx.port.Config.ID
		if !tx.awaited && len(tx.DCIs) > 0 {
			c.feedback = Feedback{UE: ue, Subframe: n, Sent: tx, FalseDCI: tx.port.falseDue[n&31] == n}
			c.Observer.Feedback(&c.feedback)
		}
		if tx.UCI.Format != pucch.None {
			c.Observer.Control(&tx.UCI)
		}
		if tx.PRBs > 0 {
			c.Observer.PUSCH(c.puschResult(tx))
		} else if tx.UCI.Format != pucch.None {
			s.onResource[tx.UCI.Resource] = nil
		}
		tx.port.sent[n&7] = nil
	}
	s.sent, s.pusch, s.requests = s.sent[:0], s.pusch[:0], s.requests[:0]
}
