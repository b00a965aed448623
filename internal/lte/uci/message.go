// Package uci builds and reads uplink control information: HARQ-ACK in all its codebooks,
// with the SR and periodic CSI that share its subframe (36.213 7.3, 10.1).
//
// The UE encodes the DCIs that it detected. The eNB encodes those that it sent, to learn
// what to listen for. Every error of size, order or resource is a difference between the two.
package uci

import (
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
	Answers  [2]Answer
}

// Insert adds a DCI to a window, which is ordered by subframe and then by carrier.
func Insert(window []DCI, d DCI) []DCI {
	window = append(window, d)
	i := len(window) - 1
	for ; i > 0 && window[i-1].Subframe == d.Subframe && window[i-1].Carrier > d.Carrier; i-- {
		window[i] = window[i-1]
	}
	window[i] = d
	return window
}

func (d *DCI) codewords() int {
	if d.Answers[0] == Unused || d.Answers[1] == Unused {
		return 1
	}
	return 2
}

// bundled is the AND over the codewords in use.
func (d *DCI) bundled() bool { return d.Answers[0] != NACK && d.Answers[1] != NACK }

func (d *DCI) answerAll(a Answer) {
	for cw := range d.Answers {
		if d.Answers[cw] != Unused {
			d.Answers[cw] = a
		}
	}
}

// Occasion is one UE's uplink subframe, as one side sees it.
type Occasion struct {
	Subframe int64
	UE       int // its index in the cell, which gives its resources
	DCIs     []DCI
	Active   uint32 // the carriers activated during the window

	SRResource  pucch.Resource // NoResource unless this is an SR occasion
	SR          bool           // a positive one
	CSIResource pucch.Resource // NoResource unless a periodic report is due
	CSI         uint8          // its CSIBits bits

	PUSCH bool
	ULDAI int // 1 to 4 from the PUSCH's grant; 0 if there is none
}

// Message is what a UE sends, or what the eNB expects of it. It is reused without allocating.
type Message struct {
	Format   pucch.Format
	Resource pucch.Resource // on the PUSCH, the scrambling of TDD bundling
	Bits     []bool         // HARQ-ACK, then SR, then CSI
	ACKBits  int
	CSIBits  int
	Withheld Rule  // why the UE left its HARQ-ACK out
	Places   []int // of each DCI in the codebook; empty if there is none

	// Under channel selection the eNB listens on up to four resources, for these points.
	Choices [4]pucch.Resource
	Points  uint16
	Blocks  int // and the UE's power follows this

	coding    coding
	width     int // bits per place
	mapping   *chsel.Mapping
	byDAI     bool // the mapping's window is cut to the UL DAI
	scheduled chsel.Scheduled
	received  []dai.Received
}

// Rule is a reason to withhold HARQ-ACK.
type Rule uint8

// The two guards against false grants, and the silent states of bundling and channel selection.
const (
	NotWithheld Rule = iota
	LoneNACK
	ImplausibleDAI
	Silent
)

// coding is how the answers become bits.
type coding uint8

const (
	noACK     coding = iota
	byPlace          // each DCI has a place, and those that share one are ANDed
	ackCount         // 36.213 Table 7.3-1
	selection        // a point of channel selection
	rmCode           // channel selection on the PUSCH
)

func (m *Message) reset() {
	bits, places, received := m.Bits[:0], m.Places[:0], m.received[:0]
	*m = Message{}
	m.Resource, m.Bits, m.Places, m.received = pucch.NoResource, bits, places, received
}

func (m *Message) appendNumber(value uint8, bits int) {
	for i := range bits {
		m.Bits = append(m.Bits, value>>i&1 == 1)
	}
}

// Number reads bits as an integer, lowest first.
func Number(bits []bool) (value uint8) {
	for i, b := range bits {
		if b {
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
	return int(2*Number(m.Bits[:1]) + Number(m.Bits[m.ACKBits-1:m.ACKBits]))
}

// Heard is what the eNB's receiver made of the message it expected.
type Heard struct {
	Detected bool
	BadCRC   bool   // something was there, but not a word of the expected size
	NoACK    bool   // format 2a or 2b signalled DTX
	Choice   int    // which of the Choices
	Bits     []bool // laid out as the expected message's
}
