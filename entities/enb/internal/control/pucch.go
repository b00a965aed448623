package control

import (
	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/num/fmath"
)

// FeedbackRoom is a PUCCH resource that can carry an occasion's HARQ-ACK with one more assignment in it. It stays
// free until it is taken.
type FeedbackRoom struct {
	occasion *Occasion
	ledger   uci.Ledger
	need     uci.Need
	ari      int
}

// FindRoom looks for the resource that one more assignment on a carrier calls for. If there is none, refusal says why.
func (a *Agenda) FindRoom(o *Occasion, carrier int) (room FeedbackRoom, refusal air.Event, ok bool) {
	u := o.UE
	room.occasion = o
	room.need = u.RRC.PUCCH.Need(&o.UCI, carrier)
	switch {
	case room.need.Format == pucch.None: // the resource that the DCI's first CCE points to will do
		return room, 0, true
	case room.need.Bits > u.RRC.PUCCH.Capacity():
		return room, air.HeldBack, false
	case a.config.LimitByCoverage && a.neededDB(u, room.need.Format, room.need.Bits) > u.coverageDB:
		return room, air.Capped, false
	}
	room.ledger = a.subframes.At(o.UCI.Subframe).ledger
	room.ari = room.ledger.Find(&o.booking, &room.need, u.RRC.Index)
	return room, air.HeldBack, room.ari >= 0
}

// Take books the resource.
func (r *FeedbackRoom) Take() {
	r.ledger.Take(&r.occasion.booking, &r.need, r.occasion.UE.RRC.Index, r.ari)
}

// neededDB is the SINR that a payload needs of the UE's whole power, which format 4 spreads over its PRBs.
func (a *Agenda) neededDB(u *UE, f pucch.Format, payloadBits int) float32 {
	for bits := len(a.thresholds[f]); bits <= payloadBits; bits++ {
		a.thresholds[f] = append(a.thresholds[f], a.sensitivity.PUCCH(f, bits))
	}
	db := a.thresholds[f][payloadBits]
	if f == pucch.F4 && !u.Headroom.Pinned {
		db += fmath.FastDB(float32(a.config.Cell.PUCCH.LargePRBs))
	}
	return db
}
