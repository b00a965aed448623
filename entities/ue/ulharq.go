package ue

import (
	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/harq"
	"netsim/internal/lte/rrc"
	"netsim/internal/mac"
	"netsim/internal/tti"
)

// ulHARQ is the UE's entity of synchronous uplink HARQ (36.321 5.4.2).
type ulHARQ struct {
	due       tti.Calendar // the occasions that have a grant, or follow a transmission
	processes []ulProcess  // made on the first grant
	cell      *rrc.Cell
	air       *air.UESide
	buffer    *bufferReporter
}

type ulProcess struct {
	harq.ULSender
	countedAt tti.Index // the last occasion that the sender has counted

	phich       int // the resource
	awaitsPHICH bool

	granted bool // there is a grant for the next occasion
	grant   dci.Grant

	pdu mac.PDU
}

// grantedUCI is what a grant says about control information.
type grantedUCI struct {
	csiRequest csi.Request
	ulDAI      int
}

// store keeps a grant that came in subframe t.
func (h *ulHARQ) store(t tti.Index, g *dci.Grant) {
	if h.processes == nil {
		h.processes = make([]ulProcess, h.cell.Timing.ULProcesses())
	}
	p := &h.processes[h.cell.Timing.ULProcess(g.Subframe)]
	p.granted = true
	p.grant = *g
	h.due.Add(t, g.Subframe)
}

// fill adds the PUSCH of subframe t to out, if the UE sends one.
func (h *ulHARQ) fill(t tti.Index, out *air.Uplink) (uci grantedUCI) {
	if !h.due.Take(t) {
		return uci
	}
	p := &h.processes[h.cell.Timing.ULProcess(t)]
	granted := p.granted
	p.granted = false
	phich := h.readPHICH(t, p)
	h.countSilentOccasions(t, p)

	if granted && !p.grant.HasData() {
		h.localNACK(t, p, p.OnCSIOnlyGrant(phich, h.cell.MAC.ULHARQ))
		out.PUSCH = p.grant.Params
		out.Intent.Granted = true
		out.Intent.Retransmission = false
		return grantedUCI{p.grant.CSIRequest, p.grant.ULDAI}
	}
	var grant *dci.Grant
	if granted {
		grant = &p.grant
	}
	decision := p.OnOccasion(grant, phich, h.cell.MAC.ULHARQ)
	h.localNACK(t, p, decision)
	if decision.Action == harq.Wait {
		return uci
	}
	if decision.Action == harq.SendNew {
		h.build(t, p)
	}
	followsGrant := decision.Action != harq.RetransmitNonAdaptive
	if followsGrant {
		p.phich = h.cell.Uplink.PHICHResource(grant)
		uci = grantedUCI{grant.CSIRequest, grant.ULDAI}
	}
	p.countedAt = t
	p.awaitsPHICH = true
	h.due.Add(t, h.cell.Timing.NextPUSCH(t))
	out.PUSCH = p.Params
	out.PDU = &p.pdu
	out.Intent.Granted = followsGrant
	out.Intent.Retransmission = decision.Action != harq.SendNew
	return uci
}

// readPHICH is silence unless the process sent a block at its last occasion.
func (h *ulHARQ) readPHICH(t tti.Index, p *ulProcess) harq.Signal {
	if !p.awaitsPHICH {
		return harq.Silence
	}
	p.awaitsPHICH = false
	return h.air.ReadPHICH(t, p.phich)
}

// countSilentOccasions catches up on those before subframe t at which the process sent nothing. They count towards
// the transmission limit too.
func (h *ulHARQ) countSilentOccasions(t tti.Index, p *ulProcess) {
	for next := h.cell.Timing.NextPUSCH(p.countedAt); next < t; next = h.cell.Timing.NextPUSCH(next) {
		counted := p.Skip(h.cell.MAC.ULHARQ)
		if !counted {
			return
		}
		p.countedAt = next
	}
}

func (h *ulHARQ) localNACK(t tti.Index, p *ulProcess, d harq.ULDecision) {
	if d.LocalNACK && h.cell.MAC.LocalNACK {
		h.air.Count(air.LocalNACK)
		h.buffer.mux.LocalNACK(t, &p.pdu)
	}
}

func (h *ulHARQ) build(t tti.Index, p *ulProcess) {
	h.buffer.build(t, p.Params.Bytes(), &p.pdu)
	if h.buffer.mux.Stalled() {
		h.air.Count(air.ULWindowStall)
	}
}
