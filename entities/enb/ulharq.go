package enb

import (
	"slices"

	"netsim/internal/air"
	"netsim/internal/lte/ulharq"
)

// ulProcess is a process of synchronous HARQ.
type ulProcess struct {
	client *client
	air.Format
	ndi   bool
	state ulState
	heard bool // in any of its transmissions

	count    int // occasions of the block so far, as the UE is believed to count them
	regrants int // occasions that passed before the first transmission
	granted  int64

	phich, oldPHICH int
	buffer          air.SoftBuffer
}

// ulState is what the last occasion showed.
type ulState uint8

const (
	decoded   ulState = iota
	failed            // heard on its PRBs, where a NACK would have it repeat
	astray            // heard on PRBs that are no longer its own
	silent            // not heard
	suspended         // there was no room for its grant, so nothing was awaited
)

// received takes in the data of a PUSCH.
func (e *ENB) received(t int64, o *occasion) {
	c, l, id := o.client, &o.listen, e.timing.ULProcess(o.Subframe)
	p := &c.processes[id]
	if l.Energy && !p.heard && e.sc.Errors.PUSCH.Word != "" {
		e.steer(&c.offset, l.Block != nil, uint16(c.busy))
	}
	if l.OnOld {
		p.Allocation, p.phich = l.Old, p.oldPHICH
	}
	switch {
	case l.Block != nil:
		p.state = decoded
		c.rlc.Take(t, l.Block)
		e.bufferStatus(c, p, l.Block.BSR)
	case l.Energy && !l.OnOld, p.heard && e.sc.ULHARQ.Mode == "non-adaptive":
		p.state, p.RV = failed, ulharq.NextRV(p.RV)
	case l.Energy:
		p.state, p.RV = astray, ulharq.NextRV(p.RV)
	case p.heard:
		p.state = silent
	default: // the first grant was missed, so the UE has not begun to count
		p.state, p.count, p.regrants = silent, 0, p.regrants+1
	}
	p.heard = p.heard || l.Energy
	e.ul.unanswered[id] = append(e.ul.unanswered[id], p)
}

// answerUplink answers the process whose next occasion is subframe u, and places its repeats.
func (e *ENB) answerUplink(u int64, b *band) {
	id := e.timing.ULProcess(u)
	b.reset(e.air.PUSCHBand(), id)
	pinned, loose := e.ul.pinned[:0], e.ul.loose[:0]
	for _, p := range e.ul.unanswered[id] {
		if e.end(u, id, p) {
			continue
		}
		b.repeating = append(b.repeating, p.client)
		switch p.state {
		case failed:
			b.takePHICH(p.phich)
			pinned = append(pinned, p)
		case astray:
			b.takePHICH(p.phich)
			loose = append(loose, p)
		default:
			loose = append(loose, p)
		}
	}
	e.ul.unanswered[id] = e.ul.unanswered[id][:0]
	if len(pinned) > 0 {
		e.placeRepeats(u, b, pinned)
	}
	for _, p := range loose {
		if a, ok := b.fit(p.PRBs); !ok || !e.regrant(u, b, p, a) {
			e.indicate(u, p, air.ACK) // which holds the UE back, should it have sent after all
			if p.state = suspended; p.heard {
				p.count++
			} else {
				p.regrants++
			}
			e.ul.unanswered[id] = append(e.ul.unanswered[id], p)
		}
	}
	e.ul.pinned, e.ul.loose = pinned, loose
	if b.free > b.widest {
		e.air.Observer.Count(air.Fragmented, 0, 0, b.free-b.widest)
	}
}

// end gives a block its last answer, if it has been decoded or cannot be had any more.
func (e *ENB) end(u int64, id int, p *ulProcess) bool {
	cfg, answer := &e.sc.ULHARQ, air.ACK
	switch {
	case p.state == decoded, p.regrants >= cfg.MaxTransmissions:
	case p.count >= cfg.MaxTransmissions:
		// After a silence that may have been misjudged, the UE may have begun another block,
		// and a NACK would have it go on.
		if p.regrants == 0 || e.sc.Errors.PUSCH.Word == "" {
			answer = air.NACK
		}
	case (p.state == silent || p.state == suspended) && p.heard && !cfg.KeepBufferOnACK: // the UE has flushed it
	default:
		return false
	}
	e.indicate(u, p, answer)
	if p.client.busy &^= 1 << (id & 7); p.state != decoded {
		e.expectMore(p.client, p.Bits/8)
	}
	return true
}

func (e *ENB) indicate(u int64, p *ulProcess, s air.Signal) {
	if s != air.Silence && p.state != suspended {
		e.out.Indicators = append(e.out.Indicators, air.Indicator{UE: p.client.ID, Subframe: u, Resource: p.phich, NACK: s == air.NACK})
	}
}

// placeRepeats goes up the band. A repeat that the mode would move is packed against those
// below it, which never lands on one above; without a grant it stays where it is.
func (e *ENB) placeRepeats(u int64, b *band, repeats []*ulProcess) {
	slices.SortFunc(repeats, func(p, q *ulProcess) int { return p.First - q.First })
	all, mode := e.air.PUSCHBand(), e.sc.ULHARQ.Mode
	low, high := all.First, all.End()
	for i := len(repeats) - 1; i >= 0 && repeats[i].End() == high; i-- {
		high = repeats[i].First
	}
	for _, p := range repeats {
		move := mode == "always-grant" || mode == "adaptive" && p.First > low && p.First < high
		if !move || !e.regrant(u, b, p, air.Allocation{First: low, PRBs: p.PRBs}) {
			e.indicate(u, p, air.NACK)
			e.await(u, b, p)
		}
		low = p.End()
	}
}

// regrant orders a block again, on the given PRBs.
func (e *ENB) regrant(u int64, b *band, p *ulProcess, to air.Allocation) bool {
	cfg, old := &e.sc.ULHARQ, p.Allocation
	g := air.Grant{Format: p.Format, Subframe: u, NDI: p.ndi}
	if g.Allocation = to; p.heard {
		g.MarkRepeat()
	}
	// A repeat that stays put keeps its PHICH if it can: a UE that missed the grant would go on reading that.
	holds, own := p.state == failed || p.state == astray, noPHICH
	if holds && to == old {
		own = p.phich
	}
	resource, ok := e.grant(p.client, b, &g, own)
	if !ok {
		return false
	}
	if !p.heard {
		p.client.postpone(p)
	}
	beside := air.ACK
	if cfg.PHICHWithGrant == "nack" && cfg.Mode != "non-adaptive" {
		beside = air.NACK
	} else if cfg.PHICHWithGrant == "dtx" && cfg.Mode != "non-adaptive" {
		beside = air.Silence
	}
	e.indicate(u, p, beside)
	listenOnOld := cfg.CancelInterference && holds
	if holds && !listenOnOld && resource != p.phich {
		b.freePHICH(p.phich)
	}
	p.Allocation, p.phich, p.oldPHICH = to, resource, p.phich
	if l := e.await(u, b, p); listenOnOld {
		l.Old = old
	}
	return true
}

// await books a process's next occasion.
func (e *ENB) await(u int64, b *band, p *ulProcess) *air.Listen {
	p.count++
	return e.listen(p.client, u, b, &p.Format, &p.buffer)
}

func (e *ENB) listen(c *client, u int64, b *band, f *air.Format, buffer *air.SoftBuffer) *air.Listen {
	b.take(f.Allocation)
	l, a := &e.occasion(c, u).listen, &e.agenda[u&31]
	l.UE, l.Format, l.Old, l.Buffer = c.ID, *f, air.Allocation{}, buffer
	a.listens = append(a.listens, l)
	return l
}

const noPHICH = -1

// grant sends a UL DCI, and returns the PHICH resource that it leads to.
func (e *ENB) grant(c *client, b *band, g *air.Grant, own int) (phich int, ok bool) {
	k := &e.carriers[0]
	if ok = e.findPDCCH(c, k, &c.links[0], c.grantNeeds, 0, &g.PDCCH); ok && g.Bits > 0 {
		phich, ok = e.takePHICH(b, g, own)
	}
	if !ok {
		e.air.Observer.Count(air.ULBlocked, c.ID, 0, 1)
		return 0, false
	}
	e.takePDCCH(k, &g.PDCCH, 0)
	e.out.Grants = append(e.out.Grants, *g)
	return phich, true
}

// takePHICH sets the cyclic shift that leads to the process's own resource, or else the first to a free one.
func (e *ENB) takePHICH(b *band, g *air.Grant, own int) (phich int, ok bool) {
	const shifts = 8
	for g.DMRS = 0; own != noPHICH && g.DMRS < shifts; g.DMRS++ {
		if e.air.PHICHResource(g) == own {
			return own, true
		}
	}
	for g.DMRS = 0; g.DMRS < shifts; g.DMRS++ {
		if phich = e.air.PHICHResource(g); !b.phichTaken(phich) {
			b.takePHICH(phich)
			return phich, true
		}
	}
	return 0, false
}
