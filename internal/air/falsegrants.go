package air

import (
	"slices"

	"netsim/internal/lte/dci"
	"netsim/internal/lte/pusch"
	"netsim/internal/lte/tbs"
	"netsim/internal/num/rng"
	"netsim/internal/tti"
)

// falseDCIs are the blind decodes that have passed the CRC by chance in the current subframe.
type falseDCIs struct {
	assignments, grants []falseDetection

	// The false DCI that is being delivered.
	assignment SentAssignment
	grant      Grant
}

// falseDetection is one UE's false DCIs that compete for one target. The UE can follow only one DCI for each.
type falseDetection struct {
	radio  *UERadio
	target int // the carrier of an assignment, or the delay from a grant to its PUSCH
	count  int
}

// falseHistory is what the air remembers of one UE's false DCIs.
type falseHistory struct {
	contents rng.Stream
	latest   tti.Index   // the subframe of the latest
	answered []tti.Index // uplink subframes whose HARQ-ACK answers one
}

// startBlindDecodes numbers a UE's blind decodes through all subframes and carriers, and jumps from each that passes
// the CRC to the next, so that the others cost nothing.
func (r *UERadio) startBlindDecodes(carriers int, chance float64, random rng.Stream, passed func(t tti.Index, carrier int, decode int64)) {
	c := r.cell
	perCarrier := int64(c.RRC.BlindDecodes)
	perSubframe := perCarrier * int64(carriers)
	next := random.Gap(chance)
	var timer tti.Timer
	setTimer := func() {
		const horizon = 1 << 40 // subframes: beyond any run, and within the clock's range
		if t := next / perSubframe; t < horizon && next < rng.Never {
			timer.Set(t)
		}
	}
	timer = c.Clock.NewTimer(tti.PhaseFalseGrants, func() {
		if c.Errors.FalseGrant == 0 { // after Calm
			return
		}
		for t := next / perSubframe; next/perSubframe == t; next += 1 + random.Gap(chance) {
			carrier := int(next % perSubframe / perCarrier)
			if r.terminal.Connected() && r.terminal.Monitors(carrier, t) {
				passed(t, carrier, next)
			}
		}
		setTimer()
	})
	setTimer()
}

func (r *UERadio) passedAsAssignment(t tti.Index, carrier int, _ int64) {
	if r.cell.RRC.Timing.HasDL(carrier, t) {
		r.cell.Observer.Count(DLFalseGrant, r.config.Index, carrier, 1)
		r.noteFalse(t, &r.cell.falseDCIs.assignments, carrier)
	}
}

// passedAsGrant lets the decode's number choose where a subframe controls two uplink subframes.
func (r *UERadio) passedAsGrant(t tti.Index, carrier int, decode int64) {
	if delays := r.cell.RRC.Timing.GrantDelays(t); len(delays) > 0 {
		r.cell.Observer.Count(ULFalseGrant, r.config.Index, carrier, 1)
		r.noteFalse(t, &r.cell.falseDCIs.grants, delays[int(decode)%len(delays)])
	}
}

func (r *UERadio) noteFalse(t tti.Index, detections *[]falseDetection, target int) {
	r.falseDCIs.latest = t
	list := *detections
	for i := len(list) - 1; i >= 0 && list[i].radio == r; i-- {
		if list[i].target == target {
			list[i].count++
			return
		}
	}
	*detections = append(*detections, falseDetection{r, target, 1})
}

// prefersFalse lets the UE keep one DCI at random, of a real one and the false ones with the same target. It reports
// whether that is a false one. Otherwise the false ones are dropped.
func (r *UERadio) prefersFalse(t tti.Index, detections []falseDetection, target int) bool {
	if r.falseDCIs.latest != t {
		return false
	}
	for i := range detections {
		if d := &detections[i]; d.radio == r && d.target == target {
			if r.falseDCIs.contents.IntN(d.count+1) == 0 {
				d.count = 0
			}
			return d.count > 0
		}
	}
	return false
}

func (c *Cell) deliverFalseDCIs(t tti.Index) {
	f := &c.falseDCIs
	for _, d := range f.assignments {
		if d.count > 0 {
			a := d.radio.inventAssignment(t, d.target)
			d.radio.falseDCIs.willAnswer(t, c.RRC.Timing.FeedbackSubframe(d.target, t))
			d.radio.terminal.OnAssignment(t, a.Assignment.Assignment, PDSCH{d.radio, t, a})
			c.Observer.Assignment(t, a, False)
		}
	}
	for _, d := range f.grants {
		if d.count > 0 {
			g := d.radio.inventGrant(t, d.target)
			d.radio.terminal.OnGrant(t, g.Grant)
			c.Observer.Grant(t, g, False)
		}
	}
	f.assignments = f.assignments[:0]
	f.grants = f.grants[:0]
}

// willAnswer notes, in subframe t, that uplink subframe n answers a false DCI.
func (h *falseHistory) willAnswer(t, n tti.Index) {
	h.answered = slices.DeleteFunc(h.answered, func(old tti.Index) bool { return old < t-DecodingDelay })
	h.answered = append(h.answered, n)
}

func (h *falseHistory) answers(n tti.Index) bool { return slices.Contains(h.answered, n) }

// inventAssignment draws each field at random. Its PDSCH has no block.
func (r *UERadio) inventAssignment(t tti.Index, carrier int) *SentAssignment {
	c, f := r.cell, &r.cell.falseDCIs
	random, grid, codec := &r.falseDCIs.contents, &c.RRC.Carriers[carrier], r.config.PUCCH.Codec
	a := &f.assignment
	*a = SentAssignment{isFalse: true}
	a.UE = r.config.Index
	a.Carrier = carrier
	a.Rank = r.config.Layers
	a.CCE = random.IntN(grid.At(t).CCEs)
	a.PRBs = 1 + random.IntN(grid.PRBs)
	a.Process = uint8(random.IntN(c.RRC.Timing.DLProcesses(carrier)))
	a.DAI = uint8(random.IntN(1 << codec.DAIBits()))
	a.ARI = uint8(random.IntN(4))
	if !codec.Dynamic() && c.RRC.Timing.Reference(carrier) == "tdd0" {
		a.DAI = 0 // the field is there, but not used (36.213 7.3.2.2)
	}
	for cw := range r.config.Layers {
		a.Codewords[cw].MCS = tbs.PDSCHMCS(random.IntN(tbs.MaxMCS+1), a.PRBs)
		a.Codewords[cw].NDI = random.Chance(0.5)
		a.Codewords[cw].RV = uint8(random.IntN(4))
	}
	if c.Script != nil && c.Script.Assignment != nil {
		c.Script.Assignment(&a.Assignment)
	}
	return a
}

// inventGrant draws each field at random, but stays clear of the PUCCH region.
func (r *UERadio) inventGrant(t tti.Index, delay int) *Grant {
	c, random := r.cell, &r.falseDCIs.contents
	band := c.RRC.Uplink.PUSCH
	prbs := tbs.PUSCHWidth(1 + random.IntN(band.PRBs))
	g := &c.falseDCIs.grant
	*g = Grant{}
	g.UE = r.config.Index
	g.Subframe = t + tti.Index(delay)
	g.CCE = random.IntN(c.uplinkCarrier().At(t).CCEs)
	g.NDI = random.Chance(0.5)
	g.CyclicShift = random.IntN(dci.CyclicShifts)
	g.Allocation = pusch.Allocation{First: band.First + random.IntN(band.PRBs-prbs+1), PRBs: prbs}
	g.MCS = tbs.PUSCHMCS(random.IntN(tbs.MaxMCS+1), prbs)
	if c.RRC.Timing.HasULDAI() {
		g.ULDAI = 1 + random.IntN(4)
	}
	if c.Script != nil && c.Script.Grant != nil {
		c.Script.Grant(g)
	}
	return g
}
