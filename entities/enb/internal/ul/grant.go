package ul

import (
	"netsim/entities/enb/internal/control"
	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
)

// findPDCCH looks for a free candidate for a UL DCI.
func (s *Scheduler) findPDCCH(sf *subframe, u *UE) (control.Candidate, bool) {
	candidate, ok := s.PDCCH.ForGrant(u.UE, s.carrier.Carrier, sf.grantedAt)
	if !ok {
		s.Air.Count(air.ULBlocked, u.RRC.Index, s.carrier.Carrier, 1)
	}
	return candidate, ok
}

// sendGrant puts a UL DCI on a candidate. It returns the PHICH resource that will answer a block, which is the one that
// the process holds if that can be had. If none is free, the grant is not sent.
func (s *Scheduler) sendGrant(sf *subframe, g *air.Grant, candidate *control.Candidate, heldPHICH int) (phich int, ok bool) {
	g.PDCCH = candidate.PDCCH
	g.CCE = candidate.CCE
	g.Subframe = sf.index
	if g.HasData() {
		phich, ok = sf.phichs.Take(s.carrier, &g.Grant, heldPHICH)
		if !ok {
			s.Air.Count(air.ULBlocked, g.UE, s.carrier.Carrier, 1)
			return control.NoPHICH, false
		}
	}
	candidate.Take()
	s.Out.Grants = append(s.Out.Grants, *g)
	return phich, true
}

// await books the PRBs of a PUSCH that has been ordered, and enters it in the agenda.
func (s *Scheduler) await(sf *subframe, u *UE, awaited air.AwaitedPUSCH, request csi.Request) {
	sf.free.take(awaited.Allocation)
	u.orderedFor = sf.index
	awaited.UE = u.RRC.Index
	s.Agenda.AwaitPUSCH(u.UE, sf.index, awaited, request)
	if request.Any() {
		s.CSIRequests.Sent(u.UE, sf.grantedAt, request)
	}
}

// grantBlock starts a HARQ process with a grant that has its PRBs and MCS. It reports whether there was a free PHICH.
func (s *Scheduler) grantBlock(sf *subframe, u *UE, g *newGrant, candidate *control.Candidate) bool {
	s.ensureUseful(&g.Params)
	p := u.process(sf.process)
	g.NDI = !p.NDI
	phich, ok := s.sendGrant(sf, &g.Grant, candidate, control.NoPHICH)
	if !ok {
		return false
	}
	u.harq.busy.Add(sf.process)
	p.Start(g.Params)
	p.phich = phich
	p.basis = g.basis
	p.buffer.Empty()
	p.mark = u.buffer.onGrant(g.MCS)
	s.onEstimate(u)
	s.awaitBlock(sf, p, pusch.Allocation{}, g.CSIRequest)
	// The UE is charged with what its rate promises. Real block sizes would give more PRBs to each UE that spreads
	// its power thinly.
	res := g.PRBs * pusch.DataREs
	s.queue.Serve(&u.service, int(u.sounding.rate*float32(res)), res)
	return true
}

// grantReports sends grants for CSI alone to the UEs whose request is longest overdue. It spares the UE that is first
// in line for data.
func (s *Scheduler) grantReports(sf *subframe, spared *UE) {
	s.reporters = s.reporters[:0]
	for common, overdue := range s.CSIRequests.Overdue(sf.grantedAt) {
		if len(s.reporters) == s.Config.Tuning.CSI.CSIOnlyGrants {
			break
		}
		u := s.ues[common.RRC.Index]
		// A UE with uplink data gets a period's grace: its next grant may carry the request for less, and else this
		// costs it a subframe.
		inGrace := u.buffer.bytes > 0 && overdue < s.Config.AperiodicCSIPeriod
		srDue := u.RRC.PUCCH.SR.Due(sf.index) // an SR would displace the report (36.213 7.2.1)
		if !inGrace && !srDue && u != spared && s.eligible(u, sf) && s.CSIRequests.Due(common, sf.grantedAt).Any() {
			s.reporters = append(s.reporters, u)
		}
	}
	for _, u := range s.reporters {
		if !s.grantReport(sf, u) {
			return
		}
	}
}

// grantReport reports whether there was room.
func (s *Scheduler) grantReport(sf *subframe, u *UE) bool {
	prbs, ok := sf.free.fit(s.legalWidth(s.CSIRequests.PRBs(u.UE) + s.expectedUCI(sf, u).prbs()))
	if !ok {
		return false
	}
	var g air.Grant
	g.Params = pusch.Params{Allocation: prbs, MCS: tbs.MCS{Index: csiOnlyMCS, Qm: 2}}
	g.CSIRequest = s.CSIRequests.Due(u.UE, sf.grantedAt)
	candidate, ok := s.findPDCCH(sf, u)
	if !ok {
		return false
	}
	s.sendGrant(sf, &g, &candidate, control.NoPHICH)
	s.await(sf, u, air.AwaitedPUSCH{Params: g.Params}, g.CSIRequest)
	return true
}

// csiOnlyMCS, with a CSI request on few PRBs, orders a QPSK PUSCH without a transport block (36.213 8.6.2).
const csiOnlyMCS = 29
