package control

import (
	"iter"
	"slices"
	"sort"

	"netsim/internal/air"
	"netsim/internal/enbconfig"
	"netsim/internal/lte/csi"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/num/fmath"
	"netsim/internal/tti"
)

// CSIRequests decides whom the eNB asks for aperiodic subband reports: the UEs that are loaded in the downlink.
type CSIRequests struct {
	config      *enbconfig.Config
	sensitivity air.Sensitivity
	loaded      []*UE // by when their next request is due

	repeat repeatedRequest
}

// repeatedRequest asks one UE for the same carriers again, soon and ahead of all others. With many UEs, ordinary
// reports lie too far apart to show how fast the channels change.
type repeatedRequest struct {
	ue      *UE // nil if there is none
	request csi.Request
	due     tti.Index
	next    tti.Index // from when another may be set up
}

func (r *repeatedRequest) isDue(t tti.Index) bool { return r.ue != nil && t >= r.due && t < r.next }

// csiRound is the cycle of a UE's reports, which covers its carriers a few at a time.
type csiRound struct {
	loaded bool

	planned  bool // the next three have been worked out
	carriers int  // in one report; 0 if the UE's uplink cannot carry any
	prbs     int  // that such a report needs
	interval tti.Index

	due         tti.Index
	nextCarrier int
	urgent      int // carriers that are still to be asked for without a pause
	askedAt     tti.Index
}

// Loaded reports whether this subframe began with more than a packet waiting for the UE.
func (u *UE) Loaded() bool { return u.csiRound.loaded }

// SetLoaded is for the downlink scheduler to say so in subframe t. When data arrives after a pause, all the UE's
// carriers are asked for at once.
func (r *CSIRequests) SetLoaded(u *UE, t tti.Index, loaded bool) {
	if u.Loaded() == loaded {
		return
	}
	r.remove(u)
	u.csiRound.loaded = loaded
	if loaded && t-u.csiRound.askedAt >= r.config.AperiodicCSIPeriod {
		u.csiRound.urgent = len(u.cells)
	}
	r.insert(u)
}

func (r *CSIRequests) reset(u *UE) {
	if r.repeat.ue == u {
		r.repeat.ue = nil
	}
	r.remove(u)
	u.csiRound = csiRound{loaded: u.Loaded()}
	r.insert(u)
}

// after is the position behind all UEs that are due by subframe t.
func (r *CSIRequests) after(t tti.Index) int {
	return sort.Search(len(r.loaded), func(i int) bool { return r.loaded[i].csiRound.due > t })
}

func (r *CSIRequests) insert(u *UE) {
	if u.Loaded() {
		r.loaded = slices.Insert(r.loaded, r.after(u.csiRound.due), u)
	}
}

func (r *CSIRequests) remove(u *UE) {
	if u.Loaded() {
		from := r.after(u.csiRound.due - 1)
		i := from + slices.Index(r.loaded[from:], u)
		r.loaded = slices.Delete(r.loaded, i, i+1)
	}
}

// Overdue yields the loaded UEs whose request is due by subframe t, with how long ago it fell due, longest first.
func (r *CSIRequests) Overdue(t tti.Index) iter.Seq2[*UE, tti.Index] {
	return func(yield func(*UE, tti.Index) bool) {
		var repeated *UE
		if r.repeat.isDue(t) {
			repeated = r.repeat.ue
		}
		if repeated != nil && !yield(repeated, t-r.repeat.due) {
			return
		}
		for _, u := range r.loaded {
			if u.csiRound.due > t {
				return // the rest are due later still
			}
			if u == repeated {
				continue
			}
			if !yield(u, t-u.csiRound.due) {
				return
			}
		}
	}
}

// Due returns what a grant in subframe t should ask of the UE, which may be nothing.
func (r *CSIRequests) Due(u *UE, t tti.Index) csi.Request {
	round := &u.csiRound
	switch {
	case !round.loaded || r.config.AperiodicCSIPeriod == 0:
		return csi.Request{}
	case r.repeat.ue == u && r.repeat.isDue(t):
		return r.repeat.request
	case t < round.due:
		return csi.Request{}
	}
	if !round.planned {
		r.plan(u)
	}
	return csi.Request{First: round.nextCarrier, Carriers: min(round.carriers, len(u.cells)-round.nextCarrier)}
}

// PRBs is the width of a PUSCH that carries nothing but the report that is Due.
func (r *CSIRequests) PRBs(u *UE) int { return u.csiRound.prbs }

// Sent notes that a grant in subframe t has carried a request.
func (r *CSIRequests) Sent(u *UE, t tti.Index, request csi.Request) {
	if r.repeat.ue == u && r.repeat.isDue(t) {
		r.repeat.ue = nil
		return
	}
	round, tuning := &u.csiRound, &r.config.Tuning
	tooFarApart := t-round.askedAt > tuning.Fading.LongestGap // for this report and the last to be compared
	if tooFarApart && t >= r.repeat.next {
		r.repeat = repeatedRequest{ue: u, request: request, due: t + tuning.CSI.RepeatAfter, next: t + tuning.CSI.RepeatEvery}
	}
	r.remove(u)
	round.askedAt = t
	round.nextCarrier = (request.First + request.Carriers) % len(u.cells)
	round.urgent = max(0, round.urgent-request.Carriers)
	round.due = t + max(1, round.interval)
	if round.urgent > 0 {
		round.due = t + 1
	}
	r.insert(u)
}

// plan finds the largest report that the UE's uplink carries.
func (r *CSIRequests) plan(u *UE) {
	round := &u.csiRound
	round.planned = true
	for carriers := min(csi.MaxRequest, len(u.cells)); carriers > 0; carriers /= 2 {
		if prbs := r.narrowest(u, carriers); prbs > 0 {
			reports := (len(u.cells) + carriers - 1) / carriers
			round.carriers = carriers
			round.prbs = prbs
			round.interval = r.config.AperiodicCSIPeriod / tti.Index(reports)
			return
		}
	}
}

// narrowest is the fewest PRBs that carry a report on so many carriers with a margin for fading, or 0 if none do.
func (r *CSIRequests) narrowest(u *UE, carriers int) int {
	mostPRBs := 20 // 36.213 8.6.2
	if carriers == 1 {
		mostPRBs = 4
	}
	mostPRBs = min(mostPRBs, r.config.Cell.Uplink.PUSCH.PRBs)
	bits := u.RRC.AperiodicBits(csi.Request{Carriers: carriers})
	for prbs := 1; prbs <= mostPRBs; prbs = tbs.PUSCHWidthUp(prbs + 1) {
		symbols := prbs * pusch.DataREs
		if symbols <= bits {
			continue
		}
		neededDB := r.sensitivity.UCIOnPUSCH(bits, symbols) + r.config.Tuning.CSI.ReportMarginDB
		if neededDB <= fmath.FastDB(u.MeanPUSCHSINR(prbs)) {
			return prbs
		}
	}
	return 0
}
