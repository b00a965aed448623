package harq

import (
	"netsim/internal/lte/dci"
	"netsim/internal/lte/tbs"
	"netsim/internal/lte/uci"
)

// DLPolicy is how an eNB runs downlink HARQ.
type DLPolicy struct {
	MaxTransmissions int
	RepeatRVOnDTX    bool // a UE that missed the DCI has nothing of that redundancy version
}

// DLSender is the eNB's half of one codeword of a downlink process. The zero value is idle.
type DLSender struct {
	codeword      dci.Codeword
	transmissions int
}

// DLAction is what the eNB does about a block after its feedback.
type DLAction uint8

// After Finish and GiveUp the codeword is idle.
const (
	Finish DLAction = iota
	Retransmit
	GiveUp
)

// Transmissions counts those of the current block.
func (s *DLSender) Transmissions() int { return s.transmissions }

// Idle reports whether the codeword can take a new block.
func (s *DLSender) Idle() bool { return s.transmissions == 0 }

// SendNew starts a block, and returns what its DCI says of it.
func (s *DLSender) SendNew(mcs tbs.MCS) dci.Codeword {
	s.codeword = dci.Codeword{MCS: mcs, NDI: !s.codeword.NDI}
	s.transmissions = 1
	return s.codeword
}

// SendAgain returns what the DCI of a retransmission says.
func (s *DLSender) SendAgain() dci.Codeword {
	s.transmissions++
	return s.codeword
}

// OnFeedback takes the answer that the eNB read for the latest transmission.
func (s *DLSender) OnFeedback(answer uci.Answer, policy DLPolicy) DLAction {
	switch {
	case answer == uci.ACK:
		s.Flush()
		return Finish
	case s.transmissions >= policy.MaxTransmissions:
		s.Flush()
		return GiveUp
	case answer == uci.DTX && policy.RepeatRVOnDTX:
		return Retransmit
	}
	s.codeword.RV = NextRV(s.codeword.RV)
	return Retransmit
}

// Flush drops the block.
func (s *DLSender) Flush() { s.transmissions = 0 }

// DLReceiver is the UE's half of one codeword of a downlink process (36.321 5.3.2.2). The zero value is empty.
type DLReceiver struct {
	heardAt int64 // the subframe of the latest assignment
	tbs     int
	ndi     bool
	decoded bool
}

// SoftBitsLifetime is how many subframes a UE keeps the soft bits of a block for which no retransmission comes.
//
// 36.321 5.3.2.2 has the UE combine with "the data currently in the soft buffer", and sets no time for which that
// must stay. This is the longest t-Reordering of Release 8, after which RLC no longer waits for HARQ. Without a limit,
// the noise of false DCIs would pile up for minutes in the processes that the eNB seldom uses.
const SoftBitsLifetime = 200

// DLReception is what the UE does with a codeword.
type DLReception uint8

// DecodeNew first empties the soft buffer. AcknowledgeAgain is for a block that the UE believes it has.
const (
	DecodeNew DLReception = iota
	Combine
	AcknowledgeAgain
)

// OnAssignment takes what a DCI in subframe t says of the codeword. A block of another size counts as new, whatever
// its NDI. Only soft bits expire: the UE remembers the NDI, and that it has decoded the block.
func (r *DLReceiver) OnAssignment(t int64, c *dci.Codeword) DLReception {
	age := t - r.heardAt
	r.heardAt = t
	switch {
	case c.NDI != r.ndi || c.TBS != r.tbs:
		*r = DLReceiver{heardAt: t, tbs: c.TBS, ndi: c.NDI}
		return DecodeNew
	case r.decoded:
		return AcknowledgeAgain
	case age > SoftBitsLifetime:
		return DecodeNew
	}
	return Combine
}

// OnDecoded notes that the block passed its CRC.
func (r *DLReceiver) OnDecoded() { r.decoded = true }
