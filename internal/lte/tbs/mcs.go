package tbs

// MCS is a modulation and coding scheme on an allocation of some width. The zero value stands for no transport block.
type MCS struct {
	Index int // I_MCS
	Qm    int // bits per symbol
	TBS   int // transport block size, in bits
}

// PDSCHMCS returns an MCS of the downlink's table, for one layer.
func PDSCHMCS(index, prbs int) MCS {
	qm, itbs := DL(index)
	return MCS{index, qm, Size(itbs, prbs)}
}

// PUSCHMCS returns an MCS of the uplink's table.
func PUSCHMCS(index, prbs int) MCS {
	qm, itbs := UL(index)
	return MCS{index, qm, Size(itbs, prbs)}
}

// Bytes is the size of the transport block, which is always whole bytes.
func (m MCS) Bytes() int { return m.TBS / 8 }

// CodesAlike reports whether two MCSs give the same signal. On few PRBs, two indices can.
func (m MCS) CodesAlike(other MCS) bool { return m.Qm == other.Qm && m.TBS == other.TBS }

// MaxBytesPerPRB bounds what one layer carries.
const MaxBytesPerPRB = 100
