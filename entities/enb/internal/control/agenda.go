package control

import (
	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/num/bitset"
	"netsim/internal/tti"
)

// Agenda is all that the eNB awaits on an uplink carrier, subframe by subframe.
type Agenda struct {
	config      *enbconfig.Config
	sensitivity air.Sensitivity
	thresholds  [pucch.Formats][]float32 // of the PUCCH, by payload, worked out on first use

	subframes tti.Ring[UplinkSubframe]
	spare     []*Occasion
}

// UplinkSubframe is one subframe of the agenda.
type UplinkSubframe struct {
	Occasions []*Occasion
	PUSCHs    []air.AwaitedPUSCH

	byUE   []*Occasion
	ledger uci.Ledger // of the PUCCH resources
}

// Occasion is all that the eNB awaits from one UE's PUCCH group in one uplink subframe: control information, and
// perhaps a PUSCH.
type Occasion struct {
	UCI        uci.Occasion
	UE         *UE
	PUSCH      int         // its index among the subframe's, or NoPUSCH
	CSIRequest csi.Request // of that PUSCH's grant

	firstDCI   [1]uci.DCI // the memory of the window until it has more
	booking    uci.Booking
	daiGivenAt tti.Index // the latest subframe whose DCIs have their DAI
}

// NoPUSCH marks an occasion that has only the PUCCH.
const NoPUSCH = -1

// agendaLength covers the longest wait for feedback, 13 subframes, from the last uplink subframe that has been
// decoded, which can lie 14 back.
const agendaLength = 32

func newAgenda(cfg *enbconfig.Config, sensitivity air.Sensitivity) *Agenda {
	a := &Agenda{config: cfg, sensitivity: sensitivity, subframes: tti.NewRing[UplinkSubframe](agendaLength)}
	for i := range a.subframes.Slots() {
		a.subframes.Slots()[i].ledger = make(uci.Ledger, cfg.Cell.PUCCH.Resources)
	}
	return a
}

func (a *Agenda) addUE() {
	for i := range a.subframes.Slots() {
		s := &a.subframes.Slots()[i]
		s.byUE = append(s.byUE, nil)
	}
}

// Subframe returns what is awaited in uplink subframe n.
func (a *Agenda) Subframe(n tti.Index) *UplinkSubframe { return a.subframes.At(n) }

// Find returns a UE's occasion in subframe n, or nil.
func (a *Agenda) Find(u *UE, n tti.Index) *Occasion { return a.subframes.At(n).byUE[u.RRC.Index] }

// FindOrAdd returns a UE's occasion in subframe n. An occasion to which nothing is added awaits nothing.
func (a *Agenda) FindOrAdd(u *UE, n tti.Index) *Occasion {
	s := a.subframes.At(n)
	if o := s.byUE[u.RRC.Index]; o != nil {
		return o
	}
	o := a.newOccasion()
	u.RRC.Begin(&o.UCI, n)
	o.UCI.Active = uint32(bitset.Below(len(u.cells)))
	o.UE = u
	o.PUSCH = NoPUSCH
	o.CSIRequest = csi.Request{}
	o.daiGivenAt = -1
	s.byUE[u.RRC.Index] = o
	s.Occasions = append(s.Occasions, o)
	return o
}

func (a *Agenda) newOccasion() *Occasion {
	if len(a.spare) == 0 {
		o := new(Occasion)
		o.UCI.DCIs = o.firstDCI[:]
		return o
	}
	o := a.spare[len(a.spare)-1]
	a.spare = a.spare[:len(a.spare)-1]
	return o
}

// AwaitPUSCH enters a PUSCH that has been ordered for subframe n.
func (a *Agenda) AwaitPUSCH(u *UE, n tti.Index, awaited air.AwaitedPUSCH, request csi.Request) {
	s := a.subframes.At(n)
	o := a.FindOrAdd(u, n)
	o.PUSCH = len(s.PUSCHs)
	o.CSIRequest = request
	s.PUSCHs = append(s.PUSCHs, awaited)
}

// Close forgets subframe n, which has been decoded.
func (a *Agenda) Close(n tti.Index) {
	s := a.subframes.At(n)
	for _, o := range s.Occasions {
		s.byUE[o.UE.RRC.Index] = nil
		o.booking.Release()
	}
	a.spare = append(a.spare, s.Occasions...)
	s.Occasions = s.Occasions[:0]
	s.PUSCHs = s.PUSCHs[:0]
	a.subframes.SlideTo(n + 1)
}
