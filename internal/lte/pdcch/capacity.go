// Package pdcch is the downlink control region: its capacity, the search spaces, the sizes of the
// DCIs, and the PUCCH and PHICH resources that follow from a DCI or a PUSCH. It assumes a normal
// cyclic prefix, one or two CRS ports and Ng = 1.
package pdcch

// A CCE is 36 REs of QPSK, and a DCI carries a 16-bit CRC.
const (
	CCEREs  = 36
	CCEBits = 2 * CCEREs
	CRCBits = 16
)

// Symbols returns the OFDM symbols of the control region (36.211 Table 6.7-1).
func Symbols(cfi, nPRB int, special bool) int {
	if nPRB <= 10 {
		cfi++
	}
	if special {
		return min(cfi, 2)
	}
	return cfi
}

// REs returns the REs of the control region less the CRS, for which one port counts as two.
func REs(nPRB, symbols int) int { return nPRB * (12*symbols - 4) }

// PHICHGroups returns the PHICH groups in one set (36.211 6.9).
func PHICHGroups(nPRB int) int { return (nPRB + 7) / 8 }

// CCEs returns what the PCFICH and phichFactor sets of PHICH groups leave to the PDCCH (36.211 6.8.1).
func CCEs(nPRB, symbols, phichFactor int) int {
	const pcfichREs, groupREs = 16, 12
	return (REs(nPRB, symbols) - pcfichREs - groupREs*phichFactor*PHICHGroups(nPRB)) / CCEREs
}
