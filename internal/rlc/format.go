package rlc

import "fmt"

// format has the sizes that follow from the length of a sequence number (6.2.1, 7.2).
type format struct {
	window        int64
	header        int64 // bytes of the fixed part, in a whole PDU
	segmentHeader int64 // and in a segment
	statusBits    int64 // D/C, CPT, ACK_SN and E1
	nackBits      int64 // NACK_SN, E1 and E2
	rangeBits     int64 // SOstart and SOend
}

func newFormat(snBits int) format {
	switch snBits {
	case 10:
		return format{window: 512, header: 2, segmentHeader: 4, statusBits: 15, nackBits: 12, rangeBits: 30}
	case 16:
		return format{window: 32768, header: 3, segmentHeader: 5, statusBits: 21, nackBits: 18, rangeBits: 32}
	}
	panic(fmt.Sprintf("rlc: sequence numbers have 10 or 16 bits, not %d", snBits))
}

// wrap turns a count of PDUs into a sequence number.
func (f *format) wrap(count int64) int { return int(count & (2*f.window - 1)) }

// liBits returns the size of an E bit and the shorter length indicator that can describe an SDU (6.2.2.5).
func liBits(sduSize int64) int64 {
	if sduSize > 2047 {
		return 1 + 15
	}
	return 1 + 11
}

// octets rounds bits up to whole bytes.
func octets(bits int64) int64 { return (bits + 7) / 8 }

// Framing is what the layer below charges for each PDU that it puts into a block, in bytes.
// The zero value charges nothing.
type Framing struct {
	Subheader int64 // for every PDU

	// Every PDU but the last of a block also needs a length field.
	ShortLength int64 // for a PDU of fewer than LongFrom bytes
	LongLength  int64
	LongFrom    int64
}

// lengthField returns the size of a PDU's length field.
func (f *Framing) lengthField(pduBytes int64) int64 {
	if pduBytes < f.LongFrom {
		return f.ShortLength
	}
	return f.LongLength
}

// framed returns the most that a PDU takes up in a block.
func (f *Framing) framed(pduBytes int64) int64 {
	return f.Subheader + f.lengthField(pduBytes) + pduBytes
}
