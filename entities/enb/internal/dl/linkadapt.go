package dl

import (
	"netsim/internal/lte/dci"
	"netsim/internal/lte/tbs"
)

// adaptation is the outcome of link adaptation for each new block of an assignment.
type adaptation struct {
	mcs tbs.MCS
	// promisedBits is what the CQIs promise for the block. The UE's average rate is charged with this, since real block
	// sizes would give more time to each UE whose blocks fall short of its CQI.
	promisedBits int
}

// adapt picks the MCS from the mean, in dB, of the CQIs of an assignment's RBGs, plus the OLLA offset.
func (s *Scheduler) adapt(k *carrier, u *UE, a *dci.Assignment) adaptation {
	state, table := &u.Cell(k.index).CSI, s.Config.CQI
	var sumDB, sumEfficiency float32
	for rbg := range a.RBGs.All() {
		cqi := state.CQI[k.SubbandOf(rbg)]
		sumDB += table.EstimateDB(cqi)
		sumEfficiency += table.Efficiency(cqi)
	}
	rbgs := float32(a.RBGs.Len())
	return adaptation{
		mcs:          k.mcs.Pick(a.PRBs, 0, sumDB/rbgs+u.cells[k.index].olla.OffsetDB),
		promisedBits: int(sumEfficiency * float32(a.PRBs*k.dataREs) / rbgs),
	}
}

// mostBytes is a quick bound on what an assignment carries.
func mostBytes(a *dci.Assignment) int { return len(a.Codewords) * a.PRBs * tbs.MaxBytesPerPRB }

// holdsBacklog reports whether an assignment has room for all that the UE has waiting.
func (s *Scheduler) holdsBacklog(k *carrier, u *UE, a *dci.Assignment) bool {
	const secondHeaderBytes = 8 // which splitting the data over two blocks adds
	bytes := s.adapt(k, u, a).mcs.Bytes()
	return bytes >= u.backlog || u.Cell(k.index).CSI.Rank == 2 && 2*bytes >= u.backlog+secondHeaderBytes
}
