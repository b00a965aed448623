package air

import (
	"math"

	"netsim/internal/lte/pusch"
	"netsim/internal/mac"
	"netsim/internal/radio"
	"netsim/internal/radio/bler"
)

// AwaitedPUSCH is a PUSCH that the eNB has ordered.
type AwaitedPUSCH struct {
	UE int
	pusch.Params
	Old    pusch.Allocation // where the UE retransmits if it missed its grant; no PRBs unless the eNB listens there too
	Buffer *SoftBuffer      // nil if there is no data
}

// HeardPUSCH is what the eNB's receiver made of an awaited PUSCH.
type HeardPUSCH struct {
	Energy bool     // something was detected
	OnOld  bool     // it was on the old PRBs
	PDU    *mac.PDU // nil unless a block was decoded
}

// PUSCH returns what was heard of the ith awaited PUSCH.
func (rx *Reception) PUSCH(i int) HeardPUSCH { return rx.puschs[i].heard }

// puschReception is the receiver's work on one awaited PUSCH.
type puschReception struct {
	AwaitedPUSCH
	heard HeardPUSCH

	tx     *transmission // the UE's, if the receiver found it
	draw   float64       // decides the decoding, at the first try and after cancellation
	before bler.Soft     // the soft buffer before this reception, kept only if it is mixed or another UE overlaps this
}

func (rx *Reception) receivePUSCHs(awaited []AwaitedPUSCH) {
	rx.puschs = append(rx.puschs[:0], make([]puschReception, len(awaited))...)
	cancellable := false
	for i := range rx.puschs {
		p := &rx.puschs[i]
		p.AwaitedPUSCH = awaited[i]
		rx.find(p)
		if p.tx != nil {
			rx.decode(p, false)
			cancellable = cancellable || p.tx.fate.Overlap && p.tx.fate.Decoded
		}
	}
	// Successive cancellation: each block that is decoded may clear the way for another.
	for cancellable && rx.cell.CancelInterference {
		cancellable = rx.decodeAfterCancelling()
	}
}

// decodeAfterCancelling tries the overlapped blocks again, and reports whether that gave any.
func (rx *Reception) decodeAfterCancelling() (gained bool) {
	for i := range rx.puschs {
		if p := &rx.puschs[i]; p.tx != nil && p.tx.fate.Overlap && !p.tx.fate.Decoded {
			rx.decode(p, true)
			gained = gained || p.tx.fate.Decoded
		}
	}
	return gained
}

// unmissable is a SINR that lies over 6 standard deviations above the energy threshold on a single PRB.
const unmissable = 1.25

// find detects energy, and takes in the UE's transmission if that is where the eNB listens.
func (rx *Reception) find(p *puschReception) {
	r, tx := rx.cell.radios[p.UE], rx.subframe.byUE[p.UE]
	onOwn := tx != nil && tx.PUSCH.Allocation == p.Allocation
	onOld := tx != nil && !onOwn && p.Old.PRBs > 0 && tx.PUSCH.Allocation == p.Old
	switch {
	case rx.cell.Errors.PUSCH.Fixed():
		p.heard.Energy = onOwn || onOld
	case onOld:
		p.heard.Energy = rx.hasEnergy(r, p.Old)
	case onOwn && rx.clearSINR(tx) > unmissable:
		p.heard.Energy = true
	default:
		p.heard.Energy = rx.hasEnergy(r, p.Allocation)
	}
	if !p.heard.Energy || !onOwn && !onOld {
		return
	}
	p.heard.OnOld = onOld
	p.tx = tx
	p.draw = r.pusch.Float64()
	tx.fate.AsAwaited = tx.PUSCH.CodesAlike(&p.Params)
	if tx.fate.AsAwaited && p.HasData() {
		p.Buffer.take(tx.PDU, rx.cell.Data, rx.cell.Errors.PUSCH.Fixed())
		if tx.fate.Overlap || p.Buffer.soft.Mixed() {
			p.before = p.Buffer.soft
		}
	}
}

// hasEnergy compares the power on some PRBs at both antennas, whoever sent it, with a threshold that noise passes once
// in a hundred times. The sum over so many samples is close to normal.
func (rx *Reception) hasEnergy(r *UERadio, a pusch.Allocation) bool {
	const samplesPerPRB = 2 * 14 * 12
	const onePercent = 2.326 // standard deviations
	var signal float32
	for _, tx := range rx.subframe.onPUSCH {
		if shared := tx.PUSCH.Overlap(a); shared.PRBs > 0 {
			signal += rx.equalised(tx, shared, tx.radio.link.IoT(rx.n)) / 2 * float32(shared.PRBs) / float32(a.PRBs)
		}
	}
	snr := float64(signal)
	deviations := (snr*math.Sqrt(float64(a.PRBs*samplesPerPRB)) - onePercent) / math.Sqrt(1+2*snr)
	return deviations > 6 || r.pusch.Normal() < deviations
}

// clearSINR is that of a PUSCH, were no other UE of the cell on its PRBs.
func (rx *Reception) clearSINR(tx *transmission) float32 {
	if tx.clearSINR == 0 {
		tx.clearSINR = rx.equalised(tx, tx.PUSCH.Allocation, tx.radio.link.IoT(rx.n))
	}
	return tx.clearSINR
}

func (rx *Reception) equalised(tx *transmission, over pusch.Allocation, interference []float32) float32 {
	gains := tx.radio.link.UplinkGains(rx.n)
	return radio.Equalised(tx.level, gains, over.First, over.PRBs, interference)
}

// collidedSINR adds the other UEs' power as noise. Combining gains nothing for them, so each counts with its power at
// one antenna.
func (rx *Reception) collidedSINR(tx *transmission, cancelled bool) float32 {
	for prb := tx.PUSCH.First; prb < tx.PUSCH.End(); prb++ {
		rx.interference[prb] = 1
	}
	copy(rx.interference, tx.radio.link.IoT(rx.n))
	for _, other := range rx.subframe.onPUSCH {
		if other == tx || cancelled && other.fate.Decoded {
			continue
		}
		shared := tx.PUSCH.Overlap(other.PUSCH.Allocation)
		gains := other.radio.link.UplinkGains(rx.n)
		for prb := shared.First; prb < shared.End(); prb++ {
			rx.interference[prb] += other.level * gains[prb] / 2
		}
	}
	return rx.equalised(tx, tx.PUSCH.Allocation, rx.interference)
}

// decode tries a block. A try after cancellation replaces the one before.
func (rx *Reception) decode(p *puschReception, cancelled bool) {
	tx := p.tx
	tx.sinr = rx.clearSINR(tx)
	if tx.fate.Overlap {
		tx.sinr = rx.collidedSINR(tx, cancelled)
	}
	if !tx.fate.AsAwaited || !p.HasData() {
		return
	}
	if cancelled {
		p.Buffer.soft = p.before
	}
	failure, failureAlone := rx.failure(p)
	tx.fate.Decoded = p.draw >= failure
	tx.fate.Ruined = !tx.fate.Decoded && p.draw >= failureAlone
	tx.fate.Mixed = !tx.fate.Decoded && !tx.fate.Ruined && rx.decodesUnmixed(p)
	if tx.fate.Decoded {
		p.heard.PDU = tx.PDU
	}
}

// decodesUnmixed reports whether a block that failed has wrong receptions in its soft buffer, and would have been
// decoded without them and without the cell's other UEs.
func (rx *Reception) decodesUnmixed(p *puschReception) bool {
	if !p.before.Mixed() || p.tx.radio.scripted(FailPUSCH, rx.n, 0) {
		return false
	}
	clean := p.before.Unmixed()
	return p.draw >= rx.combine(&clean, p.tx, p.tx.clearSINR)
}

// failure combines the reception into its soft buffer. It returns the probability that decoding fails, and what that
// would be without the cell's other UEs.
func (rx *Reception) failure(p *puschReception) (failure, alone float64) {
	tx := p.tx
	failure = rx.combine(&p.Buffer.soft, tx, tx.sinr)
	alone = failure
	if tx.fate.Overlap {
		soft := p.before
		alone = rx.combine(&soft, tx, tx.clearSINR)
	}
	switch rate := rx.cell.Errors.PUSCH; {
	case tx.radio.scripted(FailPUSCH, rx.n, 0):
		return 1, 1
	case rate.Fixed(): // only what the collision adds is left to the radio model
		fixed := float64(rate)
		return fixed + (1-fixed)*max(0, failure-alone)/max(1-alone, 1e-9), fixed
	}
	return failure, alone
}

func (rx *Reception) combine(soft *bler.Soft, tx *transmission, sinr float32) float64 {
	model, p := rx.cell.Data, &tx.PUSCH
	ack, csi := p.UCISymbols(tx.UCI.ACKBits, tx.CSIBits)
	return model.Combine(soft, bler.Transmission{
		Bits: p.TBS, CodedBits: max(1, p.PRBs*pusch.DataREs-ack-csi) * p.Qm, Qm: p.Qm, RV: int(p.RV),
		Information: model.Information(p.Qm, sinr),
	})
}
