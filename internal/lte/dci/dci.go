// Package dci has the downlink control information that a UE detects on the PDCCH (36.212 5.3.3).
package dci

import (
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/num/bitset"
)

// Assignment announces a PDSCH.
type Assignment struct {
	CCE     int // the first of the DCI's own, which points to a PUCCH resource
	Carrier int
	Process uint8
	DAI     uint8
	ARI     uint8 // which of the UE's PUCCH resources is to carry the HARQ-ACK
	RBGs    bitset.Set
	PRBs    int // of those resource block groups
	Rank    int // layers, over all codewords

	Codewords [2]Codeword
}

// Codeword describes one transport block of an assignment.
type Codeword struct {
	tbs.MCS
	NDI bool
	RV  uint8
}

// Enabled reports whether the assignment has this codeword.
func (c *Codeword) Enabled() bool { return c.TBS > 0 }

// Grant orders a PUSCH.
type Grant struct {
	pusch.Params
	CCE         int   // the first of the DCI's own
	Subframe    int64 // of the PUSCH
	NDI         bool
	CyclicShift int // of the reference signal. It also selects the PHICH resource
	ULDAI       int // 1 to 4, or 0 where grants have none
	CSIRequest  csi.Request
}

// CyclicShifts is the number of values of that field.
const CyclicShifts = 8
