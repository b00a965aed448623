package air

import (
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
)

// uplinkSubframe holds transmissions from when they are sent until the eNB has heard them.
type uplinkSubframe struct {
	sent       []*Transmission
	pusch      []*Transmission
	used       prbSet
	onResource []*Transmission // by PUCCH resource
	requests   []int
}

// prbSet has a bit for each PRB.
type prbSet [2]uint64

// add reports whether any of the allocation's PRBs was in the set already.
func (s *prbSet) add(a Allocation) bool {
	from, to := &prbsBelow[a.First], &prbsBelow[a.End()]
	low, high := to[0]^from[0], to[1]^from[1]
	had := s[0]&low | s[1]&high
	s[0], s[1] = s[0]|low, s[1]|high
	return had != 0
}

var prbsBelow = func() (sets [128]prbSet) {
	for prb := range len(sets) - 1 {
		sets[prb+1] = sets[prb]
		sets[prb+1][prb/64] |= 1 << (prb % 64)
	}
	return sets
}()

// PUSCHBand is what the PUCCH leaves of the PCell.
func (c *Cell) PUSCHBand() Allocation { return c.band }

// Begin returns a transmission with no DCIs and no PUSCH, for the UE to fill and Send in subframe t.
func (p *Port) Begin(t int64) *Transmission {
	c := p.cell
	if len(c.spare) == 0 {
		c.spare = append(c.spare, newTransmission())
	}
	tx, s := c.spare[len(c.spare)-1], &c.uplink[t&7]
	c.spare = c.spare[:len(c.spare)-1]
	s.sent = append(s.sent, tx)
	tx.DCIs = tx.DCIs[:0]
	tx.subframe, tx.awaited, tx.Allocation = t, false, Allocation{}
	tx.port, p.sent[t&7] = p, tx
	return tx
}

// newTransmission has room for the usual feedback beside it, which saves trips to memory.
func newTransmission() *Transmission {
	t := new(struct {
		dcis   [1]uci.DCI
		places [1]int
		bits   [16]bool
		Transmission
	})
	t.DCIs, t.UCI.Places, t.UCI.Bits = t.dcis[:0], t.places[:0], t.bits[:0]
	return &t.Transmission
}

// Send puts a transmission on the air. One with neither a PUSCH nor a PUCCH format is silence.
func (p *Port) Send(tx *Transmission) {
	s := &p.cell.uplink[tx.subframe&7]
	switch m := &tx.UCI; {
	case tx.PRBs > 0:
		tx.truth = puschTruth{}
		if s.used.add(tx.Allocation) {
			for _, other := range s.pusch {
				if tx.Overlap(other.Allocation).PRBs > 0 {
					tx.truth.overlapped, other.truth.overlapped = true, true
				}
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
	tx := p.sent[n&7]
	if tx != nil {
		tx.awaited = true
	}
	f := &c.feedback
	f.UE, f.Subframe, f.FalseDCI, f.Reception = ue, n, p.answersFalse(n), p.reception
	f.Expected, f.Read, f.Sent = expected, read, tx
	c.Observer.Feedback(f)
}

// answersFalse reports whether a false DCI is among those that the UE answers in subframe n.
func (p *Port) answersFalse(n int64) bool { return p.falseAt > n-32 && p.falseDue[n&31] == n }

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
		if !tx.awaited && len(tx.DCIs) > 0 {
			c.feedback = Feedback{UE: tx.port.Config.ID, Subframe: n, Sent: tx, FalseDCI: tx.port.answersFalse(n)}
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
	c.spare = append(c.spare, s.sent...)
	s.sent, s.pusch, s.requests, s.used = s.sent[:0], s.pusch[:0], s.requests[:0], prbSet{}
}
