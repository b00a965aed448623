// Package csi has a UE's reports of channel state information (36.213 7.2), and the eNB's requests for them.
package csi

// MaxSubbands is the number of subbands at 20 MHz (Table 7.2.1-3).
const MaxSubbands = 13

// ReferenceDelay is how many subframes a report's reference subframe lies before it, at least (7.2.3).
const ReferenceDelay = 4

// Report is the CSI of one carrier.
type Report struct {
	Carrier  int
	Rank     int
	Wideband uint8              // CQI
	Subband  [MaxSubbands]uint8 // CQIs, in an aperiodic report only
}

// OutOfRange is the report of a carrier that cannot be received.
func OutOfRange(carrier int) Report { return Report{Carrier: carrier, Rank: 1} }

const cqiBits = 4

// Periodic packs a wideband report: the CQI, and above it the rank.
func (r Report) Periodic() uint8 { return uint8(r.Rank-1)<<cqiBits | r.Wideband }

// FromPeriodic is the inverse of Periodic.
func FromPeriodic(carrier int, bits uint8) Report {
	return Report{Carrier: carrier, Rank: 1 + int(bits>>cqiBits), Wideband: bits % (1 << cqiBits)}
}

// Request asks for an aperiodic report on a run of carriers. The zero value asks for none.
type Request struct{ First, Carriers int }

// Any reports whether a report is asked for.
func (r Request) Any() bool { return r.Carriers > 0 }

// MaxRequest is the number of carriers that one aperiodic report covers at most.
const MaxRequest = 8

// AperiodicBits is the size of one carrier's mode 3-1 report: the wideband CQI, two bits for each subband, and for
// a UE with two layers the rank and the precoder.
func AperiodicBits(subbands, layers int) int { return cqiBits + 2*subbands + 3*(layers-1) }
