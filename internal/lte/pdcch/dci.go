package pdcch

import (
	"math/bits"

	"netsim/internal/lte/tbs"
)

// Field widths of 36.212 5.3.3.1.
const (
	flagBits  = 1
	mcsBits   = 5
	ndiBits   = 1
	rvBits    = 2
	tpcBits   = 2
	dmrsBits  = 3
	blockBits = mcsBits + ndiBits + rvBits
	tddDAI    = 2
)

// AssignmentBits returns the payload of a DL assignment before its CRC: format 1, or format 2A with
// two antenna ports. daiBits is the whole DAI field; a TDD DCI has at least 2 whatever it says.
func AssignmentBits(nPRB int, twoCodewords, tdd bool, daiBits int) int {
	rbg := tbs.RBGSize(nPRB)
	n := (nPRB+rbg-1)/rbg + downlinkFields(tdd, daiBits)
	if nPRB > 10 {
		n += flagBits // allocation type 0 or 1
	}
	if twoCodewords {
		return unambiguous(n + flagBits + blockBits) // the swap flag and the second block
	}
	// Only its size tells format 1 from formats 0 and 1A.
	n = unambiguous(n)
	if n == compactBits(nPRB, tdd, false, daiBits) {
		n = unambiguous(n + 1)
	}
	return n
}

// GrantBits returns the payload of a UL grant (format 0) before its CRC, for equal UL and DL
// bandwidths. With ca, more than one configured carrier, the CSI request has two bits.
func GrantBits(nPRB int, tdd, ca bool, daiBits int) int { return compactBits(nPRB, tdd, ca, daiBits) }

// compactBits is the size that formats 0 and 1A are both padded to.
func compactBits(nPRB int, tdd, ca bool, daiBits int) int {
	// Hopping, CSI request and allocation type are the three flags.
	format0 := 3*flagBits + mcsBits + ndiBits + tpcBits + dmrsBits
	if ca {
		format0++
	}
	if tdd {
		format0 += tddDAI // or the UL index
	}
	format1A := flagBits + downlinkFields(tdd, daiBits) // localised or distributed
	riv := bits.Len(uint(nPRB*(nPRB+1)/2 - 1))
	return unambiguous(flagBits + riv + max(format0, format1A))
}

// downlinkFields is what all assignments share: a block, TPC, the process number and the DAI.
func downlinkFields(tdd bool, daiBits int) int {
	if tdd {
		return blockBits + tpcBits + 4 + max(daiBits, tddDAI)
	}
	return blockBits + tpcBits + 3 + daiBits
}

// unambiguous pads the sizes of 36.212 Table 5.3.3.1.2-1, which decode at more than one level.
func unambiguous(n int) int {
	switch n {
	case 12, 14, 16, 20, 24, 26, 32, 40, 44, 56:
		return n + 1
	}
	return n
}
