package air

import (
	"netsim/internal/lte/uci"
	"netsim/internal/radio"
	"netsim/internal/radio/amc"
	"netsim/internal/radio/bler"
	"netsim/internal/rlc"
)

// Block is a transport block. Its sender owns it, and a receiver sees it only by decoding it.
type Block struct {
	serial   uint64
	BSR      int  // uplink: the bytes still waiting, or NoBSR
	Activate bool // downlink: the MAC element that activates the SCells
	RLC      rlc.Payload
}

// NoBSR marks a block without a buffer status report.
const NoBSR = -1

// Renew marks a block as new contents, which no longer combine with the old.
func (b *Block) Renew() { b.serial++ }

// Bytes of the MAC control elements, with their subheaders (36.321 6.1.3).
const (
	BSRBytes        = 2
	ActivationBytes = 5
)

// SoftBuffer is what a receiver has gathered of a block. The zero value is empty.
type SoftBuffer struct {
	serial uint64 // 0 while it is empty
	block  *Block
	mixed  bool // it has taken in two different blocks, and will never decode
	soft   bler.Soft
}

// Empty forgets all that was received.
func (s *SoftBuffer) Empty() {
	s.serial, s.mixed = 0, false
	s.soft.Empty()
}

func (s *SoftBuffer) take(b *Block) {
	if s.serial != 0 && (s.block != b || s.serial != b.serial) {
		s.mixed = true
	}
	s.block, s.serial = b, b.serial
}

// PDCCH is where and how a DCI is sent.
type PDCCH struct {
	UE         int
	CCE, Level int
	Boost      float32 // power against the other CCEs
}

// Assignment is a DL DCI and its PDSCH.
type Assignment struct {
	PDCCH
	Carrier           int
	Process, DAI, ARI uint8
	RBGs              uint32
	PRBs              int
	Codewords         [2]Codeword
}

// Codeword is one transport block of an assignment. It is unused if Bits is 0.
type Codeword struct {
	amc.MCS
	NDI bool
	RV  uint8

	block   *Block
	repeat  bool
	outcome Outcome
}

// Load puts a block on the PDSCH. Only the observer learns whether it is a repeat.
func (c *Codeword) Load(b *Block, repeat bool) { c.block, c.repeat = b, repeat }

// Allocation is a run of uplink PRBs.
type Allocation struct{ First, PRBs int }

// End is the first PRB after the allocation.
func (a Allocation) End() int { return a.First + a.PRBs }

// Overlap is the PRBs that two allocations share.
func (a Allocation) Overlap(b Allocation) Allocation {
	first := max(a.First, b.First)
	return Allocation{first, max(0, min(a.End(), b.End())-first)}
}

// Format is how a PUSCH is sent. With no Bits it carries only control information.
type Format struct {
	Allocation
	amc.MCS
	RV uint8
}

// Grant is a UL DCI.
type Grant struct {
	PDCCH
	Format
	Subframe int64 // of the PUSCH
	NDI      bool
	DMRS     int
	ULDAI    int
	Request  CSIRequest

	repeat bool
}

// MarkRepeat tells the observer, and no one else, that the grant is meant for a retransmission.
func (g *Grant) MarkRepeat() { g.repeat = true }

// Indicator is an ACK or NACK on the PHICH.
type Indicator struct {
	UE       int   // for whom it is meant; whoever listens on the resource reads it
	Subframe int64 // of the process's next PUSCH
	Resource int
	NACK     bool
}

// Downlink is all that the eNB sends in a subframe.
type Downlink struct {
	Assignments []Assignment
	Grants      []Grant
	Indicators  []Indicator
}

// CSIRequest asks for subband reports on a run of carriers. The zero value asks for none.
type CSIRequest struct{ First, Carriers int }

// MaxRequest is the number of carriers that one aperiodic report covers at most.
const MaxRequest = 8

// Report is the CSI of one carrier.
type Report struct {
	Carrier   int
	TwoLayers bool
	Wideband  uint8
	Subband   [radio.MaxSubbands]uint8 // aperiodic reports only
}

// Transmission is what one UE sends in an uplink subframe.
type Transmission struct {
	port     *Port
	next     *Transmission // on the same PUCCH resource
	subframe int64
	level    float32 // per PRB, at the eNB
	awaited  bool    // its HARQ-ACK
	CSI      uint8   // the periodic report, if it is sent

	DCIs []uci.DCI // those that UCI answers
	UCI  uci.Message

	// The rest holds only if there are PRBs.
	Format
	Block   *Block
	Repeat  bool
	Granted bool
	CSIBits int
	Reports []Report // aperiodic
	truth   puschTruth
}

// SetPUSCH adds a PUSCH that has no CSI yet. Its block is nil if it is to carry none.
func (tx *Transmission) SetPUSCH(f *Format, block *Block, granted, repeat bool) {
	tx.Format, tx.Block, tx.Granted, tx.Repeat, tx.CSIBits = *f, block, granted, repeat, 0
	tx.Reports = tx.Reports[:0]
}

// UCISymbols is the Q' of 36.212 5.2.2.6: the symbols that HARQ-ACK and CSI take on a PUSCH.
// Neither gets less than a symbol per bit, which the formula would give beside 64QAM.
func UCISymbols(f *Format, ackBits, csiBits int) (ack, csi int) {
	const betaACK, betaLongACK, betaCSI, crc = 12.625, 4, 2, 8
	switch {
	case ackBits > 22:
		ack = f.symbols(ackBits, ackBits+crc, betaLongACK, f.PRBs*MaxACKSymbols)
	case ackBits > 0:
		ack = f.symbols(ackBits, ackBits, betaACK, f.PRBs*MaxACKSymbols)
	}
	if csiBits > 11 {
		csiBits += crc
	}
	if csiBits > 0 {
		csi = f.symbols(csiBits, csiBits, betaCSI, f.PRBs*amc.PUSCHREs-ack)
	}
	return ack, csi
}

func (f *Format) symbols(bits, least int, beta float64, most int) int {
	if f.Bits == 0 {
		return most
	}
	return min(max(int(beta*float64(bits*f.PRBs*amc.PUSCHREs)/float64(f.Bits+24))+1, least), most)
}

// MaxACKSymbols is what HARQ-ACK can take of a PRB: the four symbols beside the reference signals.
const MaxACKSymbols = 4 * 12

// Periodic packs a wideband report: the CQI, and above it the rank.
func (r Report) Periodic() uint8 {
	if r.TwoLayers {
		return r.Wideband | 16
	}
	return r.Wideband
}

// FromPeriodic is the inverse of Periodic.
func FromPeriodic(carrier int, bits uint8) Report {
	return Report{Carrier: carrier, TwoLayers: bits&16 != 0, Wideband: bits & 15}
}
