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
	"netsim/internal/num/fmath"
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

// Order rises through a window.
func (d *DCI) Order() int64 { return d.Subframe<<8 | int64(d.Carrier) }

// Due is the uplink subframe that answers the DCI.
func (d *DCI) Due() int64 { return d.Subframe + int64(d.Delay) }

// Insert adds a DCI to a window, which is ordered by subframe and then by carrier. It returns the
// DCI for the caller to complete.
func Insert(window *[]DCI, subframe int64, carrier uint8) *DCI {
	w := append(*window, DCI{})
	i := len(w) - 1
	for ; i > 0 && w[i-1].Subframe == subframe && w[i-1].Carrier > carrier; i-- {
		w[i], w[i-1] = w[i-1], DCI{}
	}
	*window, w[i].Subframe, w[i].Carrier = w, subframe, carrier
	return &w[i]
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
	SR          bool           // a positive one
	CSIResource pucch.Resource // NoResource unless a periodic report is due
	CSI         uint8          // its CSIBits bits

	PUSCH bool
	ULDAI int // 1 to 4 from the PUSCH's grant; 0 if there is none
}

// Message is what a UE sends, or what the eNB expects of it. It is reused without allocating.
type Message struct {
	Format   pucch.Format
	Withheld Rule // why the UE left its HARQ-ACK out
	coding   coding
	byDAI    bool           // the mapping's window is cut to the UL DAI
	Resource pucch.Resource // on the PUSCH, the scrambling of TDD bundling
	ACKBits  int
	CSIBits  int
	width    int    // bits per place
	Bits     []bool // HARQ-ACK, then SR, then CSI
	Places   []int  // of each DCI in the codebook; empty if there is none

	// Under channel selection the eNB listens on up to four resources, for these points.
	Points    uint16
	scheduled chsel.Scheduled
	Choices   [4]pucch.Resource
	Blocks    int // and the UE's power follows this
	mapping   *chsel.Mapping

	received []dai.Received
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
	m.Format, m.Withheld, m.coding, m.byDAI, m.Resource = pucch.None, NotWithheld, noACK, false, pucch.NoResource
	m.ACKBits, m.CSIBits, m.Points, m.scheduled = 0, 0, 0, 0
	m.Bits = m.Bits[:0]
	m.Places = m.Places[:0]
}

// octet is a byte as bits, lowest first. Words are mostly short, and are written an octet at a time.
type octet = [8]bool

var octets = func() (table [256]octet) {
	for value := range table {
		for i := range table[value] {
			table[value][i] = value>>i&1 == 1
		}
	}
	return table
}()

// appendNumber adds the low bits of value to a word, and zeros beyond the eighth.
func appendNumber(word *[]bool, value uint8, bits int) {
	at := len(*word)
	if bits > len(octet{}) || cap(*word)-at < len(octet{}) {
		*word = append(*word, make([]bool, max(bits, len(octet{})))...)
	}
	*(*octet)((*word)[at : at+len(octet{})]) = octets[value]
	*word = (*word)[:at+bits]
}

// Number reads bits as an integer, lowest first.
func Number(bits []bool) (value uint8) {
	for i := len(bits) - 1; i >= 0; i-- {
		value = 2*value + uint8(fmath.Bit(bits[i]))
	}
	return value
}

// Symbol is the QPSK symbol 2*b(0) + b(1) of the format 1 family. BPSK uses 0 and 3.
func (m *Message) Symbol() int {
	if m.ACKBits == 0 {
		return 0
	}
	return 2*fmath.Bit(m.Bits[0]) + fmath.Bit(m.Bits[m.ACKBits-1])
}

// Heard is what the eNB's receiver made of the message it expected.
type Heard struct {
	Detected bool
	BadCRC   bool   // something was there, but not a word of the expected size
	NoACK    bool   // format 2a or 2b signalled DTX
	Choice   int    // which of the Choices
	Bits     []bool // laid out as the expected message's
}

// Silence starts the reception of a message of so many bits.
func (h *Heard) Silence(bits int) {
	h.Detected, h.BadCRC, h.NoACK, h.Choice = false, false, false, 0
	h.Bits = h.Bits[:0]
	appendNumber(&h.Bits, 0, bits)
}
