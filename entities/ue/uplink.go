package ue

import (
	"netsim/internal/air"
	"netsim/internal/lte/ulharq"
)

type ulProcess struct {
	granted  bool // for its next occasion
	ndi      bool
	full     bool
	answered bool  // false while the PHICH for a transmission is still to be read
	count    int   // occasions of the block so far, silent ones included
	countAt  int64 // the last of them that was counted
	phich    int
	format   air.Format

	grant grant
	block air.Block
}

// grant is what the UE keeps of one.
type grant struct {
	air.Format
	ndi   bool
	phich int
	uciRequest
}

// uciRequest is what a grant says about control information.
type uciRequest struct {
	air.CSIRequest
	ulDAI int
}

// Granted keeps a grant until its subframe.
func (u *terminal) Granted(g *air.Grant) {
	if u.ul == nil {
		u.ul = make([]ulProcess, u.timing.ULProcesses())
		for i := range u.ul {
			u.ul[i].answered = true
		}
	}
	p := &u.ul[u.timing.ULProcess(g.Subframe)]
	p.granted, p.grant.Format, p.grant.ndi, p.grant.phich = true, g.Format, g.NDI, u.cell.PHICHResource(g)
	p.grant.CSIRequest, p.grant.ulDAI = g.Request, g.ULDAI
	u.ulDue.add(g.Subframe)
	u.wake(g.Subframe)
}

// fillPUSCH is one occasion of synchronous HARQ (36.321 5.4.2). It leaves tx alone if the UE is silent.
func (u *terminal) fillPUSCH(t int64, tx *air.Transmission) (request uciRequest) {
	p := &u.ul[u.timing.ULProcess(t)]
	action := u.decide(t, p)
	granted := p.granted
	if p.granted = false; granted {
		request = p.grant.uciRequest
	}
	switch {
	case granted && p.grant.Bits == 0:
		tx.SetPUSCH(&p.grant.Format, nil, true, false)
		return request
	case action == ulharq.Wait:
		return request
	case action == ulharq.Repeat:
		p.format.RV = ulharq.NextRV(p.format.RV)
	case action == ulharq.AdaptiveRepeat:
		p.format.Allocation, p.format.RV = p.grant.Allocation, p.grant.RV
	default:
		u.newBlock(t, p)
	}
	if granted {
		p.phich = p.grant.phich
	}
	u.ulDue.add(u.timing.NextPUSCH(t))
	p.count, p.countAt, p.answered = p.count+1, t, false
	tx.SetPUSCH(&p.format, &p.block, granted, action != ulharq.SendNew)
	return request
}

// decide reads the PHICH and weighs it against the grant.
func (u *terminal) decide(t int64, p *ulProcess) ulharq.Action {
	signal := air.Silence
	if !p.answered {
		signal, p.answered = u.port.ReadPHICH(t, p.phich), true
	}
	for next := u.timing.NextPUSCH(p.countAt); p.full && next < t && p.count < u.harq.MaxTransmissions; next = u.timing.NextPUSCH(next) {
		p.count, p.countAt = p.count+1, next
	}
	grant, atLimit := ulharq.NoGrant, p.count >= u.harq.MaxTransmissions
	if p.granted && p.grant.Bits > 0 {
		grant = ulharq.ForNewData
		if p.full && p.grant.ndi == p.ndi {
			grant = ulharq.ForRetransmission
		}
		// A grant with another RV than 0 gives no size (36.213 Table 8.6.1-1), so it cannot start a block.
		if p.grant.RV != 0 && (grant == ulharq.ForNewData || atLimit) {
			grant, p.granted = ulharq.NoGrant, false
		}
	}
	action, localNACK := ulharq.Decide(grant, signal == air.NACK, atLimit)
	if localNACK && u.harq.LocalNACK && u.cell.Scenario.RLC.Mode == "am" {
		u.cell.Observer.Count(air.LocalNACK, u.cfg.ID, 0, 1)
		u.rlc.LocalNACK(t, &p.block.RLC)
		u.rlc.Changed()
	}
	if action == ulharq.Wait && signal == air.ACK && !u.harq.KeepBufferOnACK {
		p.full = false
	}
	return action
}

func (u *terminal) newBlock(t int64, p *ulProcess) {
	p.format, p.ndi, p.full, p.count = p.grant.Format, p.grant.ndi, true, 0
	// A BSR goes with data that is news, with the last of the data, and periodically (36.321 5.4.5).
	const periodicBSRTimer = 10
	size := p.format.Bits / 8
	reports := u.bsr == 0 || u.rlc.Backlog() <= size || t >= u.bsrAt+periodicBSRTimer
	if reports && u.cell.Scenario.RLC.CountHeaders {
		size -= air.BSRBytes
	}
	u.rlc.Send(t, size, &p.block)
	if p.block.BSR, u.lastBlockAt = air.NoBSR, t; reports {
		u.bsr, u.bsrAt = u.rlc.Backlog(), t
		p.block.BSR = u.bsr
	}
	if u.rlc.Stalled() {
		u.cell.Observer.Count(air.ULWindowStall, u.cfg.ID, 0, 1)
	}
}
