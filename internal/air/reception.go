package air

import (
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/tti"
)

// Reception is the eNB's work on one uplink subframe, from Receive until Close.
type Reception struct {
	cell     *Cell
	n        tti.Index
	subframe *uplinkSubframe
	puschs   []puschReception // in the order in which they are awaited

	// Memory that is used again and again.
	interference []float32 // by PRB
	feedback     Feedback
	result       PUSCHResult
}

// Receive starts on uplink subframe n, and tries to decode the PUSCHs that the eNB awaits in it.
func (s *ENBSide) Receive(n tti.Index, awaited []AwaitedPUSCH) *Reception {
	rx := &s.cell.reception
	rx.n = n
	rx.subframe = s.cell.uplink.subframes.At(n)
	rx.receivePUSCHs(awaited)
	return rx
}

// SchedulingRequests lists the UEs whose SR resource has energy. Whether the eNB then detects the SR is for PUCCH to
// say. An empty SR resource thus never raises a false alarm.
func (rx *Reception) SchedulingRequests() []int { return rx.subframe.requests }

// HeardUCI is what the eNB's receiver made of one UE's control information. It is reused without allocating.
type HeardUCI struct {
	uci.Heard

	// A report on the PUSCH either arrives whole or is lost.
	HasCSI       bool
	PeriodicCSI  uint8
	AperiodicCSI []csi.Report

	ue   int
	fate UCIFate
}

// begin starts from silence. found says that the UE's transmission is where the eNB listens.
func (rx *Reception) begin(h *HeardUCI, ue int, want *uci.Message, found bool) {
	sent := rx.subframe.byUE[ue]
	h.Reset(len(want.Bits))
	h.HasCSI = false
	h.AperiodicCSI = h.AperiodicCSI[:0]
	h.ue = ue
	h.fate = UCIFate{Elsewhere: !found && sent != nil && sent.UCI.ACKBits > 0}
}

func (rx *Reception) countCSI(ue int, detected, right bool) {
	obs := rx.cell.Observer
	obs.Count(CSIAwaited, ue, 0, 1)
	if !detected {
		obs.Count(CSILost, ue, 0, 1)
	} else if !right {
		obs.Count(CSIWrong, ue, 0, 1)
	}
}

// Conclude tells the observer which answers the eNB has read from HARQ-ACK that it expected and heard.
func (rx *Reception) Conclude(expected *uci.Message, h *HeardUCI, read []uci.DCI) {
	f := rx.newFeedback(h.ue)
	f.Expected = expected
	f.Read = read
	f.UCIFate = h.fate
	if tx := rx.subframe.byUE[h.ue]; tx != nil {
		tx.ackAwaited = true
	}
	rx.cell.Observer.Feedback(f)
}

func (rx *Reception) newFeedback(ue int) *Feedback {
	f := &rx.feedback
	*f = Feedback{UE: ue, Subframe: rx.n, FalseDCI: rx.cell.radios[ue].falseDCIs.answers(rx.n)}
	if tx := rx.subframe.byUE[ue]; tx != nil {
		f.Sent = &tx.Uplink
	}
	return f
}

// Close ends the subframe. It tells the observer of every PUSCH that was awaited or sent, and of HARQ-ACK that the
// eNB did not listen for.
func (rx *Reception) Close() {
	obs := rx.cell.Observer
	for i := range rx.puschs {
		p := &rx.puschs[i]
		if tx := rx.subframe.byUE[p.UE]; tx != nil && tx.OnPUSCH() {
			tx.awaited = &p.AwaitedPUSCH
		} else {
			obs.PUSCH(rx.puschResult(p.UE, nil, &p.AwaitedPUSCH))
		}
	}
	for _, tx := range rx.subframe.all {
		ue := tx.radio.config.Index
		if !tx.ackAwaited && len(tx.Intent.Answered) > 0 {
			obs.Feedback(rx.newFeedback(ue))
		}
		if tx.UCI.Format != pucch.None {
			obs.Control(&tx.UCI)
		}
		if tx.OnPUSCH() {
			obs.PUSCH(rx.puschResult(ue, tx, tx.awaited))
		}
	}
	rx.cell.uplink.release(rx.n)
}

// puschResult describes a PUSCH that was sent, awaited, or both.
func (rx *Reception) puschResult(ue int, tx *transmission, awaited *AwaitedPUSCH) *PUSCHResult {
	r := &rx.result
	*r = PUSCHResult{UE: ue, Subframe: rx.n}
	if tx != nil {
		r.Sent = &tx.Uplink
		r.PUSCHFate = tx.fate
	}
	if awaited != nil {
		r.Awaited = awaited.Allocation
		r.WantData = awaited.HasData()
	}
	// A PUSCH that was too weak to detect may still have been sent as the eNB wanted it.
	if tx != nil && awaited != nil && tx.PUSCH.Allocation == awaited.Allocation && tx.PUSCH.CodesAlike(&awaited.Params) {
		r.AsAwaited = true
	}
	return r
}
