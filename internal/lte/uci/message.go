// Package uci builds and reads uplink control information: HARQ-ACK in all its codebooks,
// with the SR and periodic CSI that share its subframe (36.213 7.3, 10.1).
//
// The UE encodes the DCIs that it detected. The eNB encodes those that it sent, to learn
// what to listen for. Every error of size, order or resource is a difference between the two.
package uci

import (
	"slices"

	"netsim/internal/lte/chsel"
	"netsim/internal/lte/dai"
	"netsim/internal/lte/pucch"
)

// Answer is what is known of one codeword.
type Answer uint8

// A UE has only Unused, NACK and ACK. Erased is an answer that was sent and of which the eNB learnt
// nothing: it failed a CRC, or channel selection had no way to carry it.
const (
	Unused Answer = iota
	DTX
	Erased
	NACK
	ACK
)

// DCI is one assignment of a feedback window.
type DCI struct {
	Subframe int64
	Carrier  uint8
	CCE      uint8
	DAI, ARI uint8
	Process  uint8
	Delay    uint8 // subframes until its answer; only the UE keeps it
	Answers  [2]Answer
}

// Order is a key that sorts the DCIs of a window: by subframe, then by carrier.
func (d *DCI) Order() int64 { return d.Subframe<<8 | int64(d.Carrier) }

// Due is the uplink subframe that answers the DCI.
func (d *DCI) Due() int64 { return d.Subframe + int64(d.Delay) }

// Insert adds a DCI to a window, which is ordered by subframe and then by carrier. It returns the
// DCI for the caller to complete.
func Insert(window *[]DCI, subframe int64, carrier uint8) *DCI {
	w := append(*window, DCI{})
	i := len(w) - 1
	for ; i > 0 && w[i-1].Subframe == subframe && w[i-1].Carrier > carrier; i-- {
		w[i] = w[i-1]
	}
	w[i] = DCI{Subframe: subframe, Carrier: carrier}
	*window = w
	return &w[i]
}

func (d *DCI) codewords() int {
	if d.Answers[0] == Unused || d.Answers[1] == Unused {
		return 1
	}
	return 2
}

// bundled is spatial bundling: the AND over the codewords in use.
func (d *DCI) bundled() bool { return d.Answers[0] != NACK && d.Answers[1] != NACK }

func (d *DCI) answerAll(a Answer) {
	if d.Answers[0] != Unused {
		d.Answers[0] = a
	}
	if d.Answers[1] != Unused {
		d.Answers[1] = a
	}
}

// Occasion is one UE's uplink subframe, as one side sees it.
type Occasion struct {
	Subframe int64
	UE       int // its index in the cell, which gives its resources
	DCIs     []DCI
	Active   uint32 // the carriers activated during the window

	SRResource  pucch.Resource // NoResource unless this is an SR occasion
	SR          bool           // the UE sends a positive SR
	CSIResource pucch.Resource // NoResource unless a periodic report is due
	CSI         uint8          // the periodic report, of Codec.CSIBits bits

	PUSCH bool // the UCI goes on a PUSCH
	ULDAI int  // 1 to 4 from the PUSCH's grant; 0 if there is none
}

// Message is what a UE sends, or what the eNB expects of it. It is reused without allocating.
type Message struct {
	Format    pucch.Format
	Withheld  Rule // why the UE left its HARQ-ACK out
	coding    coding
	byDAI     bool           // channel selection on the PUSCH has its windows cut to the UL DAI
	Resource  pucch.Resource // on the PUSCH, the scrambling of TDD bundling
	ACKBits   int
	CSIBits   int
	width     int    // bits per codebook position: 1, or 2 for a bit per codeword
	Bits      []bool // HARQ-ACK, then SR, then CSI
	Positions []int  // the codebook position of each DCI; empty if there is no codebook

	// Channel selection only.
	Points    uint16 // bit p is set for each chsel.Point p that the UE may send
	scheduled chsel.Scheduled
	Resources [4]pucch.Resource // the resources to select from; NoResource where unknown
	NHARQ     int               // n_HARQ, which sets the UE's power
	mapping   *chsel.Mapping

	received []dai.Received // memory that assignPositions reuses
}

// Rule is a reason to withhold HARQ-ACK.
type Rule uint8

// LoneNACK and ImplausibleDAI are the two guards against falsely detected DCIs. Silent is a state in
// which the standard has bundling or channel selection send nothing.
const (
	NotWithheld Rule = iota
	LoneNACK
	ImplausibleDAI
	Silent
)

// coding is how the answers become bits.
type coding uint8

const (
	noACK      coding = iota
	byPosition        // each DCI has a codebook position, and those that share one are ANDed
	ackCount          // 36.213 Table 7.3-1
	selection         // a point of channel selection
	rmCode            // channel selection on the PUSCH
)

func (m *Message) reset() {
	m.Format = pucch.None
	m.Withheld = NotWithheld
	m.coding = noACK
	m.byDAI = false
	m.Resource = pucch.NoResource
	m.ACKBits = 0
	m.CSIBits = 0
	m.Bits = m.Bits[:0]
	m.Positions = m.Positions[:0]
	m.Points = 0
	m.scheduled = 0
}

// appendBits appends the low n bits of value to a word, lowest first.
func appendBits(word []bool, value uint8, n int) []bool {
	for i := range n {
		word = append(word, value>>i&1 == 1)
	}
	return word
}

// zeroBits returns n zeros, in the memory of word if that is large enough.
func zeroBits(word []bool, n int) []bool {
	word = slices.Grow(word[:0], n)[:n]
	clear(word)
	return word
}

// BitsToUint reads bits as an integer, lowest first.
func BitsToUint(bits []bool) (value uint8) {
	for i, set := range bits {
		if set {
			value |= 1 << i
		}
	}
	return value
}

// Symbol is the QPSK symbol 2*b(0) + b(1) of the format 1 family. BPSK uses 0 and 3.
func (m *Message) Symbol() int {
	if m.ACKBits == 0 {
		return 0
	}
	symbol := 0
	if m.Bits[0] {
		symbol += 2
	}
	if m.Bits[m.ACKBits-1] { // b(1), or b(0) again under BPSK
		symbol++
	}
	return symbol
}

// Heard is what the eNB's receiver made of the message it expected.
type Heard struct {
	Detected bool
	BadCRC   bool   // something was there, but not a word of the expected size
	NoACK    bool   // format 2a or 2b signalled DTX
	Choice   int    // which of the Resources
	Bits     []bool // laid out as the expected message's
}

// Reset resets h to nothing heard, of a message of so many bits.
func (h *Heard) Reset(bits int) {
	*h = Heard{Bits: zeroBits(h.Bits, bits)}
}
