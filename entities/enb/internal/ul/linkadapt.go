package ul

import (
	"math"

	"netsim/internal/air"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/mac"
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// newGrant is the grant of a first transmission.
type newGrant struct {
	air.Grant
	basis basis
}

// basis is how a block's MCS was chosen, for learning from its fate.
type basis struct {
	shared *mac.SharedOffset
	reach  mac.Reach
}

// sharedOffsets are what OLLA learns from all UEs. An estimate is less certain if the sounding is stale, and if it lies
// within one subband.
type sharedOffsets [2][2]mac.SharedOffset

func (s *Scheduler) sharedOffset(u *UE, prbs int) *mac.SharedOffset {
	age, width := 0, 0
	if u.sounding.trust < mac.Fair {
		age = 1
	}
	if prbs > s.grid.SubbandPRBs {
		width = 1
	}
	return &s.offsets[age][width]
}

func (s *Scheduler) offsetDB(sf *subframe, u *UE, prbs int) float32 {
	return s.sharedOffset(u, prbs).DB + u.olla.OffsetDB(&s.Config.Tuning.OLLA, sf.grantedAt)
}

// learn takes, in subframe t, the outcome of a block's first reception.
func (s *Scheduler) learn(t tti.Index, u *UE, b *basis, failed bool) {
	if target := s.Config.ULBLERTarget; target > 0 {
		outcome := mac.Outcome{At: t, Failed: failed, Target: target, Reach: b.reach}
		u.olla.Update(&s.Config.Tuning.OLLA, &outcome, b.shared)
	}
}

// uciBits is the control information that takes symbols from a PUSCH's data.
type uciBits struct{ ack, csi int }

// expectedUCI is what may come on a PUSCH without a request: HARQ-ACK, and a periodic report.
func (s *Scheduler) expectedUCI(sf *subframe, u *UE) (uci uciBits) {
	codec := u.RRC.PUCCH.Codec
	assignments := 0
	if u.Loaded() {
		assignments = codec.MaxDCIs(sf.index) // some may be still to come
	} else if o := s.Agenda.Find(u.UE, sf.index); o != nil {
		assignments = len(o.UCI.DCIs)
	}
	if assignments > 0 {
		uci.ack = codec.ACKBits(sf.index, assignments)
	}
	if u.RRC.Reports(sf.index) {
		uci.csi = codec.CSIBits()
	}
	return uci
}

// prbs is the width that carries the HARQ-ACK at code rate 1/3, or 0 if any PUSCH does.
func (b uciBits) prbs() int {
	if b.ack <= pucch.Format3Bits {
		return 0
	}
	const codedBitsPerPRB = 2 * pusch.MaxACKSymbols // with QPSK
	return (3*(b.ack+pucch.CRCBits) + codedBitsPerPRB - 1) / codedBitsPerPRB
}

// legalWidth rounds up to a width that the DFT allows, within the band.
func (s *Scheduler) legalWidth(prbs int) int {
	return min(tbs.PUSCHWidthUp(prbs), tbs.PUSCHWidth(s.carrier.PUSCH.PRBs))
}

// mostPRBs is the widest PUSCH, from least to widest, that the UE has power for. Up to its fair share of the band, it
// may spread its power thinner than power control would.
func (s *Scheduler) mostPRBs(u *UE, least, widest, fair int) int {
	atTarget := u.Headroom.Limit / u.Headroom.Target
	thinned := min(float32(fair), u.Headroom.Limit/s.Config.Tuning.Uplink.ThinnestSINR)
	powered := int(min(max(atTarget, thinned), math.MaxInt16)) // a pinned link has no limit
	return tbs.PUSCHWidth(min(widest, max(least, powered)))
}

// width is the fewest PRBs, from least to most, that carry so many bytes.
func (s *Scheduler) width(sf *subframe, u *UE, bytes int, uci uciBits, least, most int) int {
	if bytes >= most*tbs.MaxBytesPerPRB {
		return most
	}
	bits := 8 * (bytes + blockOverhead)
	for prbs := least; prbs < most; prbs = tbs.PUSCHWidthUp(prbs + 1) {
		sinrDB := fmath.FastDB(u.atWidth(u.sounding.sinr, prbs)) + s.offsetDB(sf, u, prbs)
		mcs := s.mcs.Pick(prbs, 0, sinrDB)
		if mcs.TBS >= bits && s.makeRoom(mcs, prbs, sinrDB, uci).TBS >= bits {
			return prbs
		}
	}
	return most
}

// makeRoom lowers an MCS until the data decodes beside the control information. A smaller block gives that more
// symbols (36.212 5.2.2.6), so one step may call for another.
func (s *Scheduler) makeRoom(mcs tbs.MCS, prbs int, sinrDB float32, uci uciBits) tbs.MCS {
	if uci == (uciBits{}) {
		return mcs
	}
	params := pusch.Params{Allocation: pusch.Allocation{PRBs: prbs}, MCS: mcs}
	for {
		ack, csi := params.UCISymbols(uci.ack, uci.csi)
		lower := s.mcs.Pick(prbs, ack+csi, sinrDB)
		if lower.TBS >= params.TBS {
			return params.MCS
		}
		params.MCS = lower
	}
}

// adapt picks a grant's MCS from the predicted SINR of its PRBs, plus the offsets of OLLA. It adds a CSI request that is
// due, if that leaves the block half of its size.
func (s *Scheduler) adapt(sf *subframe, u *UE, g *newGrant, uci uciBits) {
	sinrDB := fmath.FastDB(s.predict(sf, u, g.Allocation)) + s.offsetDB(sf, u, g.PRBs)
	g.MCS = s.makeRoom(s.mcs.Pick(g.PRBs, 0, sinrDB), g.PRBs, sinrDB, uci)
	lowestDB, highestDB := s.mcs.Range(g.PRBs)
	g.basis = basis{s.sharedOffset(u, g.PRBs), s.Config.Tuning.OLLA.ReachOf(sinrDB, lowestDB, highestDB)}
	g.CSIRequest = csi.Request{}

	request := s.CSIRequests.Due(u.UE, sf.grantedAt)
	if !request.Any() {
		return
	}
	uci.csi = u.RRC.AperiodicBits(request)
	beside := s.makeRoom(g.MCS, g.PRBs, sinrDB, uci)
	fits := beside.TBS > tbs.Size(0, g.PRBs) // the lowest MCS is also what is left when none will do
	if fits && 2*beside.TBS >= g.TBS {
		g.MCS = beside
		g.CSIRequest = request
	}
}

// smallestBlock is the bits for a BSR, the longest headers and a byte.
const smallestBlock = 10 * 8

// ensureUseful raises the MCS of a grant that could not be made wide enough for any data. HARQ makes up for it.
func (s *Scheduler) ensureUseful(p *pusch.Params) {
	for index := 1; p.TBS < smallestBlock && !s.Config.Cell.MAC.FreeHeaders; index++ {
		p.MCS = tbs.PUSCHMCS(index, p.PRBs)
	}
}
