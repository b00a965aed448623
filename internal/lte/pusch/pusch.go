// Package pusch has the parameters of an uplink shared channel transmission, and the room that control information
// takes in it.
package pusch

import "netsim/internal/lte/tbs"

// DataREs is the resource elements of a PRB pair that carry data: two of 14 symbols are reference signals.
const DataREs = 144

// MaxACKSymbols is what HARQ-ACK can take of a PRB pair: the four symbols beside the reference signals.
const MaxACKSymbols = 4 * 12

// Allocation is a run of uplink PRBs.
type Allocation struct{ First, PRBs int }

// End is the first PRB after the allocation.
func (a Allocation) End() int { return a.First + a.PRBs }

// Overlap is the PRBs that two allocations share.
func (a Allocation) Overlap(b Allocation) Allocation {
	first := max(a.First, b.First)
	end := min(a.End(), b.End())
	return Allocation{first, max(0, end-first)}
}

// Params say how a PUSCH is sent. Without PRBs there is no PUSCH.
type Params struct {
	Allocation
	tbs.MCS
	RV uint8
}

// HasData reports whether there is a transport block. Otherwise the PUSCH carries only control information.
func (p *Params) HasData() bool { return p.TBS > 0 }

// CodesAlike reports whether a receiver that assumes one set of parameters can decode the other on the same PRBs.
func (p *Params) CodesAlike(other *Params) bool {
	return p.MCS.CodesAlike(other.MCS) && p.RV == other.RV
}

// UCISymbols is the Q' of 36.212 5.2.2.6: the symbols that HARQ-ACK and CSI take. Neither gets less than a symbol
// per bit, which the formula would give beside 64QAM.
func (p *Params) UCISymbols(ackBits, csiBits int) (ack, csi int) {
	const (
		betaACK, betaLongACK, betaCSI = 12.625, 4, 2 // offsets of 36.213 8.6.3
		crcBits                       = 8
		longestACKWithoutCRC          = 22
		longestCSIWithoutCRC          = 11
	)
	switch {
	case ackBits > longestACKWithoutCRC:
		ack = p.symbols(ackBits, ackBits+crcBits, betaLongACK, p.PRBs*MaxACKSymbols)
	case ackBits > 0:
		ack = p.symbols(ackBits, ackBits, betaACK, p.PRBs*MaxACKSymbols)
	}
	if csiBits > longestCSIWithoutCRC {
		csiBits += crcBits
	}
	if csiBits > 0 {
		csi = p.symbols(csiBits, csiBits, betaCSI, p.PRBs*DataREs-ack)
	}
	return ack, csi
}

// symbols gives control bits beta times the symbols that as many data bits have.
func (p *Params) symbols(bits, least int, beta float64, most int) int {
	const blockCRCBits = 24
	if !p.HasData() {
		return most
	}
	symbols := int(beta*float64(bits*p.PRBs*DataREs)/float64(p.TBS+blockCRCBits)) + 1
	return min(max(symbols, least), most)
}
