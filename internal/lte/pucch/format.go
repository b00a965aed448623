// Package pucch has the formats of the uplink control channel, and a cell's plan of its resources.
package pucch

import "netsim/internal/num/fmath"

// Format is a way to send uplink control information (36.211 5.4).
type Format uint8

// Selection is format 1b with channel selection. OnPUSCH is no PUCCH at all.
const (
	None Format = iota
	F1
	F1a
	F1b
	Selection
	F2
	F2a
	F2b
	F3
	F4
	F5
	OnPUSCH
	Formats // how many there are
)

// Labels names the formats in result tables.
func (Format) Labels() []string {
	return []string{"none", "1", "1a", "1b", "1b-selection", "2", "2a", "2b", "3", "4", "5", "pusch"}
}

// Payload limits (36.212 5.2.3.1): one block code, two, and beyond that a CRC.
const (
	OneBlockBits = 11
	Format3Bits  = 22
	CRCBits      = 8
)

// DataREs returns the modulation symbols of format 4 or 5.
func DataREs(f Format, prbs int) int {
	if f == F5 {
		return 72
	}
	return 144 * prbs
}

// Capacity is the payload of format 4 or 5 at the highest code rate that can be configured, 0.8.
func Capacity(f Format, prbs int) int { return 2*DataREs(f, prbs)*8/10 - CRCBits }

// Format4PRBs returns the fewest PRBs that carry a payload at code rate 0.45, or the most there are.
func Format4PRBs(bits int) int {
	for _, prbs := range []int{1, 2, 3, 4, 5, 6} {
		if 100*(bits+CRCBits) <= 45*2*DataREs(F4, prbs) {
			return prbs
		}
	}
	return 8
}

// PowerOffset is the power per PRB against format 1a: h and ΔF of 36.213 5.1.2.1, or ΔTF and ΔF.
// Each ΔF is a legal value that keeps the format about as reliable as 1a. For channel selection,
// bits is the n_HARQ of 36.213 10.1.
func PowerOffset(f Format, bits, prbs int) float64 {
	n := float64(bits)
	switch f {
	case F1b:
		return fmath.Linear(3)
	case Selection:
		return fmath.Linear(2 + (n-1)/2)
	case F2, F2a, F2b:
		return fmath.Linear(2) * max(1, n/4)
	case F3:
		if bits > OneBlockBits {
			return fmath.Linear(2 + (n-1)/3)
		}
		return fmath.Linear(2 + (n-1)/2)
	case F4, F5:
		deltaF := map[Format]float64{F4: 14, F5: 11}[f]
		return fmath.Linear(deltaF) * (fmath.Pow(2, 1.25*(n+CRCBits)/float64(DataREs(f, prbs))) - 1)
	}
	return 1
}
