package tbs

import "math/bits"

// SpecialPRBs returns the column of the size table for an allocation in a DwPTS (36.213 7.1.7).
func SpecialPRBs(prbs int) int { return max(prbs*3/4, min(prbs, 1)) }

// RBGSize returns the PRBs of a resource block group (36.213 Table 7.1.6.1-1).
func RBGSize(nPRB int) int {
	switch {
	case nPRB <= 10:
		return 1
	case nPRB <= 26:
		return 2
	case nPRB <= 63:
		return 3
	}
	return 4
}

// SubbandSize returns the PRBs of a CQI subband (36.213 Table 7.2.1-3). A band of under 8 PRBs
// has no subbands and counts as one.
func SubbandSize(nPRB int) int {
	if nPRB < 8 {
		return nPRB
	}
	return max(4, 2*RBGSize(nPRB))
}

// PDSCHREs returns the data REs of a PRB pair in a subframe with dlSymbols DL symbols (14, or the
// DwPTS) and 1, 2 or 4 CRS ports. Synchronisation and broadcast signals are not taken off.
func PDSCHREs(controlSymbols, dlSymbols, crsPorts int) int {
	// The symbols in which a port has two reference REs (36.211 6.10.1.2).
	const ports01, ports23 = 1<<0 | 1<<4 | 1<<7 | 1<<11, 1<<1 | 1<<8
	data := (uint(1)<<dlSymbols - 1) &^ (1<<controlSymbols - 1)
	crs := min(crsPorts, 2)*bits.OnesCount(data&ports01) + max(crsPorts-2, 0)*bits.OnesCount(data&ports23)
	return 12*bits.OnesCount(data) - 2*crs
}

const widestPUSCH = 120 // the first legal width above MaxPRBs

var widthDown, widthUp = puschWidths()

func puschWidths() (down, up [widestPUSCH + 1]uint8) {
	last := 0
	for n := 1; n <= widestPUSCH; n++ {
		rest := n
		for _, prime := range []int{2, 3, 5} {
			for rest%prime == 0 {
				rest /= prime
			}
		}
		for ; rest == 1 && last < n; last++ {
			up[last+1] = uint8(n)
		}
		down[n] = uint8(last)
	}
	return down, up
}

// PUSCHWidth returns the largest legal PUSCH width, 2^a 3^b 5^c PRBs (36.211 5.3.3), that is at
// most n, and 0 if there is none. No width exceeds 120.
func PUSCHWidth(n int) int { return int(widthDown[min(max(n, 0), widestPUSCH)]) }

// PUSCHWidthUp returns the smallest legal PUSCH width that is at least n, up to 120, and 0 for 0.
func PUSCHWidthUp(n int) int { return int(widthUp[min(max(n, 0), widestPUSCH)]) }
