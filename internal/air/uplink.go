package air

import (
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
	"netsim/internal/num/bitset"
	"netsim/internal/tti"
)

// transmission is the air's copy of what a UE has sent, and what befalls it.
type transmission struct {
	Uplink
	radio *UERadio
	level float32 // mean SINR per PRB at one antenna of the eNB

	nextOnResource *transmission // on the same PUCCH resource
	ackAwaited     bool          // the eNB listened for its HARQ-ACK

	awaited   *AwaitedPUSCH // what the eNB awaited of this UE, or nil
	fate      PUSCHFate
	sinr      float32 // of the PUSCH
	clearSINR float32 // the same without the cell's other UEs; 0 until it is needed

	pdu mac.PDU // the memory of Uplink.PDU
}

func (tx *transmission) copyFrom(r *UERadio, sent *Uplink) {
	tx.radio = r
	tx.ackAwaited = false
	tx.awaited = nil
	tx.fate = PUSCHFate{}
	tx.clearSINR = 0

	tx.Subframe = sent.Subframe
	tx.UCI.CopyFrom(&sent.UCI)
	tx.PeriodicCSI = sent.PeriodicCSI
	tx.Intent.Answered = append(tx.Intent.Answered[:0], sent.Intent.Answered...)
	tx.Intent.Granted = sent.Intent.Granted
	tx.Intent.Retransmission = sent.Intent.Retransmission
	tx.DropPUSCH()
	if !sent.OnPUSCH() {
		return
	}
	tx.PUSCH = sent.PUSCH
	tx.CSIBits = sent.CSIBits
	tx.AperiodicCSI = append(tx.AperiodicCSI, sent.AperiodicCSI...)
	if sent.PDU != nil {
		tx.pdu.CopyFrom(sent.PDU)
		tx.PDU = &tx.pdu
	}
}

// uplinkSubframe holds transmissions from when they are sent until the eNB has decoded them.
type uplinkSubframe struct {
	all        []*transmission
	byUE       []*transmission
	onPUSCH    []*transmission
	usedPRBs   bitset.Wide
	onResource []*transmission // the head of a list for each PUCCH resource
	requests   []int           // the UEs that sent on their SR resource
}

func (s *uplinkSubframe) addPUSCH(tx *transmission) {
	overlap := s.usedPRBs.AddRun(tx.PUSCH.First, tx.PUSCH.End())
	for i := 0; overlap && i < len(s.onPUSCH); i++ {
		if other := s.onPUSCH[i]; tx.PUSCH.Overlap(other.PUSCH.Allocation).PRBs > 0 {
			tx.fate.Overlap = true
			other.fate.Overlap = true
		}
	}
	s.onPUSCH = append(s.onPUSCH, tx)
}

func (s *uplinkSubframe) addPUCCH(tx *transmission) {
	resource := tx.UCI.Resource
	tx.nextOnResource = s.onResource[resource]
	s.onResource[resource] = tx
	if resource == tx.radio.config.PUCCH.SR.Resource {
		s.requests = append(s.requests, tx.radio.config.Index)
	}
}

// uplinkStore is the uplink subframes that the eNB has yet to decode.
type uplinkStore struct {
	subframes tti.Ring[uplinkSubframe]
	spare     []*transmission
	offsets   [pucch.Formats][]float32 // of PUCCH power, by payload, worked out on first use
}

func newUplinkStore(pucchResources int) uplinkStore {
	u := uplinkStore{subframes: tti.NewRing[uplinkSubframe](lookAhead)}
	for i := range u.subframes.Slots() {
		u.subframes.Slots()[i].onResource = make([]*transmission, pucchResources)
	}
	return u
}

func (u *uplinkStore) addUE() {
	for i := range u.subframes.Slots() {
		s := &u.subframes.Slots()[i]
		s.byUE = append(s.byUE, nil)
	}
}

func (u *uplinkStore) newTransmission() *transmission {
	if len(u.spare) == 0 {
		return new(transmission)
	}
	tx := u.spare[len(u.spare)-1]
	u.spare = u.spare[:len(u.spare)-1]
	return tx
}

// release forgets subframe n, which is the oldest.
func (u *uplinkStore) release(n tti.Index) {
	s := u.subframes.At(n)
	for _, tx := range s.all {
		s.byUE[tx.radio.config.Index] = nil
		if tx.onPUCCH() {
			s.onResource[tx.UCI.Resource] = nil
		}
	}
	u.spare = append(u.spare, s.all...)
	s.all = s.all[:0]
	s.onPUSCH = s.onPUSCH[:0]
	s.requests = s.requests[:0]
	s.usedPRBs = bitset.Wide{}
	u.subframes.SlideTo(n + 1)
}

func (u *Uplink) onPUCCH() bool { return !u.OnPUSCH() && u.UCI.Format != pucch.None }

// Send puts a copy of a UE's subframe on the air, for its own cell and the others to hear.
func (s *UESide) Send(sent *Uplink) {
	r, c := s.radio, s.radio.cell
	tx := c.uplink.newTransmission()
	tx.copyFrom(r, sent)
	r.link.PrefetchUplink(tx.Subframe, tx.PUSCH.First)
	subframe := c.uplink.subframes.At(tx.Subframe)
	subframe.all = append(subframe.all, tx)
	subframe.byUE[r.config.Index] = tx
	switch {
	case tx.OnPUSCH():
		tx.level = r.link.PUSCHLevel(tx.PUSCH.PRBs)
		r.link.Radiate(tx.Subframe, tx.PUSCH.First, tx.PUSCH.PRBs, tx.level)
		subframe.addPUSCH(tx)
	case tx.onPUCCH():
		prbs := c.pucchPRBs(tx.UCI.Format)
		tx.level = r.link.PUCCHLevel(c.uplink.powerOffset(&tx.UCI, prbs), prbs)
		// The radio network numbers the PUCCH's pairs of PRBs after the carrier's own PRBs.
		r.link.Radiate(tx.Subframe, c.uplinkCarrier().PRBs+c.RRC.PUCCH.Pairs[tx.UCI.Resource], prbs, tx.level)
		subframe.addPUCCH(tx)
	}
}

// powerOffset is that of a message against format 1a (36.213 5.1.2.1).
func (u *uplinkStore) powerOffset(m *uci.Message, prbs int) float32 {
	payload := payloadOf(m)
	if m.Format == pucch.Selection {
		payload = m.NHARQ
	}
	offsets := &u.offsets[m.Format]
	for n := len(*offsets); n <= payload; n++ {
		*offsets = append(*offsets, float32(pucch.PowerOffset(m.Format, n, prbs)))
	}
	return (*offsets)[payload]
}
