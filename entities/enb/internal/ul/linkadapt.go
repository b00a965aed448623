package ul

import (
	"math"

	"netsim/internal/lte/csi"
	"netsim/internal/lte/dci"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// sounding is a UE's channel over the whole band, at the power of one PRB.
type sounding struct {
	due  tti.Index // for renewal
	sinr float32
	rate float32 // in the scheduler's metric
}

func (s *Scheduler) sound(u *UE, t tti.Index) {
	tuning, table := &s.Config.Tuning.Uplink, s.Config.CQI
	sinr := s.unheard.Sound(u.RRC.Index, t-tuning.SoundingAge, s.carrier.PUSCH, 1)
	u.sounding = sounding{due: t + tuning.SoundingPeriod, sinr: sinr, rate: 1}
	if s.Config.Scheduler.ByRate {
		u.sounding.rate = table.Efficiency(table.CQI(sinr))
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
func (s *Scheduler) width(u *UE, bytes int, uci uciBits, least, most int) int {
	if bytes >= most*tbs.MaxBytesPerPRB {
		return most
	}
	bits := 8 * (bytes + blockOverhead)
	for prbs := least; prbs < most; prbs = tbs.PUSCHWidthUp(prbs + 1) {
		sinrDB := fmath.FastDB(u.sounding.sinr*u.MeanPUSCHSINR(prbs)/u.MeanPUSCHSINR(1)) + u.olla.OffsetDB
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

// adapt picks a grant's MCS from the sounding of its own PRBs, plus the OLLA offset. It adds a CSI request that is
// due, if that leaves the block half of its size.
func (s *Scheduler) adapt(sf *subframe, u *UE, g *dci.Grant, uci uciBits) {
	sounded := s.unheard.Sound(u.RRC.Index, sf.grantedAt-s.Config.Tuning.Uplink.SoundingAge, g.Allocation, g.PRBs)
	sinrDB := fmath.FastDB(sounded) + u.olla.OffsetDB
	g.MCS = s.makeRoom(s.mcs.Pick(g.PRBs, 0, sinrDB), g.PRBs, sinrDB, uci)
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
