package harq

import "netsim/internal/lte/pusch"

// ULMode is how an eNB orders retransmissions.
type ULMode uint8

// Adaptive sends a grant where a retransmission should move, and a NACK elsewhere.
const (
	Adaptive ULMode = iota
	NonAdaptive
	AlwaysGrant
)

// ULPolicy is how an eNB runs uplink HARQ.
type ULPolicy struct {
	ULConfig
	Mode           ULMode
	PHICHWithGrant Signal // what the PHICH carries beside a retransmission grant
	ListenOnOld    bool   // listen where a moved retransmission was too, in case the UE misses its grant
	TrustSilence   bool   // a PUSCH in which no energy was found was surely not sent
}

// BesideGrant is the PHICH that goes with a retransmission grant.
func (p *ULPolicy) BesideGrant() Signal {
	if p.Mode == NonAdaptive {
		// This mode sends again only a first grant that the UE seems to have missed. A UE that misses this one too
		// still holds the previous block, and a NACK would make it retransmit that.
		return ACK
	}
	return p.PHICHWithGrant
}

// ULReception is what the eNB heard at an occasion.
type ULReception struct {
	Energy  bool
	OnOld   bool // the energy was on the PRBs that the block had before its last grant
	Decoded bool
}

// ULReceiver is the eNB's half of an uplink process. For each occasion, the eNB calls Observe, then Next, and then
// Ordered or Suspend unless the block has ended.
//
// After a silent PUSCH:
//   - If the block was never detected, the eNB assumes that the UE missed its first grant. It grants again, with the
//     same NDI, MCS, RV and width, on any free PRBs.
//   - If it was, the UE missed a retransmission grant or read NACK as ACK. A grant fetches the block with the same RV,
//     unless the UE flushes its buffer on ACK. Then the block is lost.
//   - The non-adaptive mode has no retransmission grants, and takes that second case for a failed CRC.
//   - If there is no room for the grant, the process is suspended until its next occasion.
type ULReceiver struct {
	Params pusch.Params // of the next transmission
	NDI    bool

	state         ulState
	everDetected  bool // energy was found at any of the block's occasions
	occasions     int  // of the block, the one that has been ordered included: the UE's CURRENT_TX_NB + 1, as far as the eNB knows
	beforeFirstTx int  // occasions that passed before the UE began the block
}

// ulState is what the last occasion showed.
type ulState uint8

const (
	decoded   ulState = iota
	failed            // its CRC failed, and a NACK would have the UE retransmit on the same PRBs
	onOldPRBs         // heard on PRBs that are no longer its own
	silent            // not heard
	suspended         // there was no room for its grant, so nothing was awaited
)

// ENBAction is what the eNB does about a block before its next occasion.
type ENBAction uint8

const (
	// Delivered ends a block that was decoded.
	Delivered ENBAction = iota
	// Abandon ends a block that cannot be had any more.
	Abandon
	// NACKOrGrant is for a retransmission that may stay on its PRBs. A grant is needed only to move it.
	NACKOrGrant
	// GrantOnly is for a block that only a grant can fetch.
	GrantOnly
)

// Start begins a block for which a grant has been sent with the NDI toggled.
func (r *ULReceiver) Start(params pusch.Params) {
	*r = ULReceiver{Params: params, NDI: !r.NDI, occasions: 1}
}

// EverDetected reports whether the UE is known to have begun the block.
func (r *ULReceiver) EverDetected() bool { return r.everDetected }

// ReadsPHICH reports whether the UE was heard at the last occasion without success, and so acts on its PHICH.
func (r *ULReceiver) ReadsPHICH() bool { return r.state == failed || r.state == onOldPRBs }

// Suspended reports whether nothing was awaited at the last occasion, so that there is no PHICH to send.
func (r *ULReceiver) Suspended() bool { return r.state == suspended }

// Observe takes what the eNB heard where it awaited the block.
func (r *ULReceiver) Observe(rx ULReception, policy *ULPolicy) {
	switch {
	case rx.Decoded:
		r.state = decoded
	case !rx.Energy:
		r.onSilence(policy)
	case rx.OnOld:
		r.onFailure(onOldPRBs)
	default:
		r.onFailure(failed)
	}
	r.everDetected = r.everDetected || rx.Energy
}

func (r *ULReceiver) onFailure(state ulState) {
	r.state = state
	r.Params.RV = NextRV(r.Params.RV)
}

func (r *ULReceiver) onSilence(policy *ULPolicy) {
	switch {
	case !r.everDetected:
		r.state = silent
		r.occasions = 0 // the UE will start to count with the next grant
		r.beforeFirstTx++
	case policy.Mode == NonAdaptive:
		r.onFailure(failed)
	default:
		r.state = silent
	}
}

// Next says what to do, and what the PHICH carries if no grant is sent.
func (r *ULReceiver) Next(policy *ULPolicy) (phich Signal, action ENBAction) {
	switch {
	case r.state == decoded:
		return ACK, Delivered
	case r.beforeFirstTx >= policy.MaxTransmissions:
		return ACK, Abandon
	case r.occasions >= policy.MaxTransmissions:
		// A last NACK lets the UE tell its RLC of the loss. But if the eNB misjudged a silence, the UE counts
		// differently, may have begun another block, and would retransmit that on a NACK.
		if r.beforeFirstTx > 0 && !policy.TrustSilence {
			return ACK, Abandon
		}
		return NACK, Abandon
	case r.state == failed:
		return NACK, NACKOrGrant
	case (r.state == silent || r.state == suspended) && r.everDetected && !policy.KeepBufferOnACK:
		// The eNB takes it that the UE has read an ACK, and so has flushed the block.
		return ACK, Abandon
	}
	return ACK, GrantOnly // the ACK holds the UE back, should it have sent after all
}

// Ordered notes that a NACK or a grant has ordered the next transmission, on the given PRBs.
func (r *ULReceiver) Ordered(prbs pusch.Allocation) {
	r.Params.Allocation = prbs
	r.occasions++
}

// Suspend notes that the next occasion will pass unused, for want of room for a grant.
func (r *ULReceiver) Suspend() {
	r.state = suspended
	if r.everDetected {
		r.occasions++
	} else {
		r.beforeFirstTx++
	}
}
