package air

import "netsim/internal/lte/uci"

// Observer is told the truth. It answers nothing, so neither the eNB nor a UE can learn from it.
// Arguments are valid only during the call.
type Observer interface {
	Assignment(t int64, a *Assignment, fate Fate)
	Grant(t int64, g *Grant, fate Fate)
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

// Outcome is what became of a codeword whose DCI the UE heard.
type Outcome uint8

// A codeword is Skipped if the UE believes that it has it, and Mixed if it went into another block's buffer.
const (
	Skipped Outcome = iota
	Decoded
	Failed
	Mixed
)

// Truth is for the observer: the block, whether the eNB had sent it before, and what became of it.
func (c *Codeword) Truth() (b *Block, repeat bool, outcome Outcome) {
	return c.block, c.repeat, c.outcome
}

// IsRepeat is for the observer: whether the eNB meant the grant for a retransmission.
func (g *Grant) IsRepeat() bool { return g.repeat }

// Signal is the state of a PHICH.
type Signal uint8

// Silence is a PHICH that is not sent, or that three-state detection takes for that.
const (
	Silence Signal = iota
	ACK
	NACK
)

// Labels names the signals in result tables.
func (Signal) Labels() []string { return []string{"silence", "ack", "nack"} }

// PHICHReading is one UE's look at the PHICH that it believes its own.
type PHICHReading struct {
	UE       int
	Subframe int64 // of the process's next PUSCH
	SentAt   int64
	Owner    int // the UE that the signal was meant for, or -1
	Sent     Signal
	Read     Signal
}

// PUSCHResult is a PUSCH that was sent, awaited, or both.
type PUSCHResult struct {
	UE       int
	Subframe int64
	Sent     *Transmission // nil if the UE sent none
	Awaited  Allocation    // where the eNB had room for it; no PRBs if nowhere
	WantData bool          // the eNB awaited a block, not only CSI
	Listened bool          // it was where and as the eNB listened for it
	Overlap  bool          // another UE used some of its PRBs
	Ruined   bool          // it would have been decoded but for that
	Mixed    bool          // it went into another block's buffer
	Decoded  bool
}

// Feedback is HARQ-ACK that was awaited, that was due from the UE, or both.
type Feedback struct {
	UE       int
	Subframe int64
	Expected *uci.Message  // nil if the eNB awaited none
	Read     []uci.DCI     // the eNB's DCIs, with the answers that it read
	Sent     *Transmission // nil if the UE sent nothing at all
	FalseDCI bool          // the UE answered one
	Reception
}

// Reception is what the air did to a UCI.
type Reception struct {
	Elsewhere bool // the UE sent, but not where the eNB listened
	Tuned     bool // it was at least on the PUSCH that the eNB listened to
	Collided  bool // another UE sent where the eNB listened
	Corrupted bool // noise or that UE changed what the eNB heard
}

// Event is something that is only counted.
type Event uint8

// Events of the scheduler, of the UE, and of the air itself.
const (
	DLBlocked     Event = iota // no free PDCCH candidate
	ULBlocked                  // the same for a grant, or no free PHICH
	HeldBack                   // no PUCCH resource, or none large enough
	Capped                     // the UE's uplink could not report more
	HARQStall                  // a carrier had data for the UE and no free process
	DLWindowStall              // a subframe in which RLC's window held data up
	ULWindowStall              // a block after which it did
	Fragmented                 // free uplink PRBs that repeats cut off from the largest free run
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
