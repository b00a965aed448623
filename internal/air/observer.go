package air

import (
	"netsim/internal/lte/harq"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/uci"
	"netsim/internal/tti"
)

// Observer is told the truth. It answers nothing, so neither the eNB nor a UE can learn from it.
// Arguments are valid only during the call.
type Observer interface {
	Assignment(t tti.Index, a *SentAssignment, fate Fate)
	Grant(t tti.Index, g *Grant, fate Fate)
	PHICH(PHICHReading)
	PUSCH(*PUSCHResult)
	Feedback(*Feedback)
	Control(m *uci.Message) // every UCI that is sent
	GaveUp(ue, carrier int, process uint8, codeword int)
	Count(e Event, ue, carrier, n int)
	Power(carrier int, pdcch, phich float64) // shares of the control region's power in one subframe
}

// Fate is what became of a DCI.
type Fate uint8

// A DCI is Displaced when the UE kept a False one instead.
const (
	Heard Fate = iota
	Missed
	Displaced
	False
)

// Labels names the fates in result tables.
func (Fate) Labels() []string { return []string{"heard", "missed", "displaced", "false"} }

// SentAssignment is an assignment, and what became of its codewords.
type SentAssignment struct {
	Assignment
	Outcomes [2]Outcome

	isFalse       bool
	information   float32 // per coded bit
	informationQm int     // for which that has been worked out, or 0
}

// Outcome is what the UE made of a codeword.
type Outcome uint8

// A codeword is Skipped if the UE missed its DCI or believes that it has the block. It is Mixed if it failed
// only because its soft buffer held another block or a false DCI's noise.
const (
	Skipped Outcome = iota
	Decoded
	Failed
	Mixed
)

// PHICHReading is one UE's look at the PHICH that it believes its own.
type PHICHReading struct {
	UE       int
	Subframe tti.Index // of the process's next PUSCH
	SentAt   tti.Index
	Owner    int // the UE that the signal was meant for, or -1
	Sent     harq.Signal
	Read     harq.Signal
}

// PUSCHResult is a PUSCH that was sent, awaited, or both.
type PUSCHResult struct {
	UE       int
	Subframe tti.Index
	Sent     *Uplink          // nil if the UE sent none
	Awaited  pusch.Allocation // where the eNB had room for it; no PRBs if nowhere
	WantData bool             // the eNB awaited a block, not only CSI
	PUSCHFate
}

// PUSCHFate is what befell a PUSCH that was sent.
type PUSCHFate struct {
	AsAwaited bool // it was sent where and as the eNB listened for it
	Overlap   bool // another UE used some of its PRBs
	Ruined    bool // it would have been decoded but for that overlap
	Mixed     bool // it would have been decoded but for another block in its soft buffer
	Decoded   bool
}

// Feedback is HARQ-ACK that was awaited, that was due from the UE, or both.
type Feedback struct {
	UE       int
	Subframe tti.Index
	Expected *uci.Message // nil if the eNB awaited none
	Read     []uci.DCI    // the eNB's DCIs, with the answers that it read
	Sent     *Uplink      // nil if the UE sent nothing at all
	FalseDCI bool         // the UE answered one
	UCIFate
}

// UCIFate is what the air did to uplink control information.
type UCIFate struct {
	Elsewhere bool // the UE sent HARQ-ACK, but not where the eNB listened
	SamePUSCH bool // the UE did use the PUSCH that the eNB listened to
	Collided  bool // another UE sent where the eNB listened
	Corrupted bool // noise or that UE changed what the eNB heard
}

// Event is something that is only counted.
type Event uint8

// Events of the scheduler, of the UE, and of the air itself.
const (
	DLBlocked     Event = iota // an assignment found no free PDCCH candidate
	ULBlocked                  // a grant found no free PDCCH candidate, or no free PHICH
	HeldBack                   // an assignment found no PUCCH resource, or none large enough
	Capped                     // the UE's uplink could not report another assignment
	HARQStall                  // a carrier had data for the UE and no free process
	DLWindowStall              // a subframe in which RLC's window held downlink data up
	ULWindowStall              // an uplink block after which RLC's window was full
	Fragmented                 // free uplink PRBs that retransmissions cut off from the largest free run
	LocalNACK
	Activation // the eNB sent an activation element
	DLFalseGrant
	ULFalseGrant
	PUCCHCollision
	CSIAwaited
	CSILost
	CSIWrong
	Events // how many there are
)
