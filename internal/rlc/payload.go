package rlc

// Payload is what one transport block holds. The zero value is empty, and Fill reuses its memory.
type Payload struct {
	PDUs []PDU // retransmissions, then at most one new PDU

	hasStatus bool
	epoch     int   // the sender's, when it filled the block
	used      int64 // bytes
	room      int64 // the size of the largest PDU that can still be added
	owed      int64 // the length field that the last PDU needs if another follows

	firstPDU [1]PDU // the memory of PDUs until a block has more than one, which is rare
	status   status
}

// PDU is a data PDU, or a segment of one.
type PDU struct {
	SN  int
	New bool // sent for the first time

	poll bool
	piece
	head int64 // the first SDU boundary at or after from
}

// span is a range of the stream within one PDU.
type span struct {
	count    int64 // PDUs before this one since the last reset: the SN, not wrapped
	from, to int64
	tail     int64 // the last SDU boundary at or before to
}

// none is the count of no PDU.
const none = -1

// status is a STATUS PDU. All PDUs below ack have arrived, but for those in nacks.
type status struct {
	ack   int64
	nacks []span // in order; from is 0 for a PDU's start, and to is never for its end
}

// Bytes returns how much of the block is used, with the RLC headers and the Framing.
func (p *Payload) Bytes() int { return int(p.used) }

// Empty reports whether the block is all padding.
func (p *Payload) Empty() bool { return p.used == 0 }

// HasStatus reports whether the block holds a status report.
func (p *Payload) HasStatus() bool { return p.hasStatus }

// clear makes p an empty block of size bytes.
func (p *Payload) clear(size int64, epoch int, f *Framing) {
	if p.PDUs == nil {
		p.PDUs = p.firstPDU[:]
	}
	p.PDUs = p.PDUs[:0]
	p.hasStatus = false
	p.epoch = epoch
	p.used = 0
	p.room = size - f.Subheader
	p.owed = 0
}

// spend accounts for one more PDU.
func (p *Payload) spend(pduBytes int64, f *Framing) {
	p.used += p.owed + f.Subheader + pduBytes
	p.owed = f.lengthField(pduBytes)
	p.room -= f.framed(pduBytes)
}

// add appends a blank PDU.
func (p *Payload) add() *PDU {
	p.PDUs = append(p.PDUs, PDU{})
	return &p.PDUs[len(p.PDUs)-1]
}
