// Package mac has the parts of medium access control that fit any radio technology: the PDU, its multiplexer, the
// ranking of UEs, and outer-loop link adaptation.
package mac

import "netsim/internal/rlc"

// A UE's logical channels, highest priority first.
const (
	DefaultBearer = iota
	LogicalChannels
)

// Bytes of the control elements, with their subheaders (36.321 6.1.3).
const (
	BSRBytes        = 2
	ActivationBytes = 5
)

// PDU is the contents of a transport block. The zero value is empty.
type PDU struct {
	// Serial stands for the bits: two receptions in a soft buffer help each other only if it is the same. It is never 0.
	Serial uint64

	Activation bool // downlink: there is an element that activates the SCells
	HasBSR     bool // uplink: there is a buffer status report
	BSR        int  // its bytes

	Channels [LogicalChannels]rlc.Payload
}

// CopyFrom makes p a copy that shares no memory with the original.
func (p *PDU) CopyFrom(original *PDU) {
	p.Serial = original.Serial
	p.HasBSR = original.HasBSR
	p.BSR = original.BSR
	p.Activation = original.Activation
	for i := range p.Channels {
		p.Channels[i].CopyFrom(&original.Channels[i])
	}
}

// Bytes is what the logical channels use of the block.
func (p *PDU) Bytes() (bytes int) {
	for i := range p.Channels {
		bytes += p.Channels[i].Bytes()
	}
	return bytes
}
