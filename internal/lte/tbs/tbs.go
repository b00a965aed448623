// Package tbs holds the transport block, MCS and CQI tables of 36.213, and the sizes of the
// allocations that they apply to. The cyclic prefix is normal; there is no 256QAM.
package tbs

// The largest index of each table.
const (
	MaxITBS = 26
	MaxPRBs = 110
	MaxMCS  = 28
	MaxCQI  = 15
)

// MaxCodeRate is the rate above which a UE may skip a first transmission (36.213 7.1.7).
const MaxCodeRate = 0.932

// Size returns the bits of a one-layer transport block, and 0 for no PRB.
//
// Sizes never fall as either argument grows, with one exception: the standard has 328 bits for
// I_TBS 6 on one PRB, more than QPSK can carry there. A search must check CodeRate for each
// candidate, and must not stop at the first that fails.
func Size(itbs, prbs int) int { return int(sizes[itbs][prbs]) }

// DL returns the bits per symbol and I_TBS of a PDSCH MCS from 0 to 28 (Table 7.1.7.1-1).
func DL(mcs int) (qm, itbs int) { return split(mcs, 10, 17) }

// UL returns the bits per symbol and I_TBS of a PUSCH MCS from 0 to 28 (Table 8.6.1-1).
func UL(mcs int) (qm, itbs int) { return split(mcs, 11, 21) }

// split reads an MCS table in which each modulation starts by repeating the last I_TBS.
func split(mcs, first16QAM, first64QAM int) (qm, itbs int) {
	switch {
	case mcs < first16QAM:
		return 2, mcs
	case mcs < first64QAM:
		return 4, mcs - 1
	}
	return 6, mcs - 2
}

// cqis is Table 7.2.3-1, with the code rate times 1024.
var cqis = [MaxCQI + 1]struct{ qm, rate int16 }{
	1: {2, 78}, {2, 120}, {2, 193}, {2, 308}, {2, 449}, {2, 602},
	{4, 378}, {4, 490}, {4, 616},
	{6, 466}, {6, 567}, {6, 666}, {6, 772}, {6, 873}, {6, 948},
}

// CQI returns the bits per symbol and code rate of a CQI from 1 to 15. CQI 0, out of range, gives zeros.
func CQI(i int) (qm int, rate float64) { return int(cqis[i].qm), float64(cqis[i].rate) / 1024 }

// CodeRate returns the rate of a block of the given bits sent in codedBits channel bits, counting
// the block's CRC and, if it is segmented, that of each code block (36.212 5.1.2).
func CodeRate(bits, codedBits int) float64 {
	const crc, maxCodeBlock = 24, 6144
	b := bits + crc
	if b > maxCodeBlock {
		b += crc * ((b + maxCodeBlock - crc - 1) / (maxCodeBlock - crc))
	}
	return float64(b) / float64(codedBits)
}
