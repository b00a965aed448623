package property

import (
	"math/bits"

	"netsim/configs"
	"netsim/internal/air"
	"netsim/internal/lte/pucch"
	"netsim/internal/lte/uci"
	"netsim/internal/mac"
)

// auditor stands between a cell's air and its observer, and keeps books of its own on what the
// eNB hands out.
type auditor struct {
	air.Observer
	sc     *configs.Scenario
	cell   *air.Cell
	groups []int // by UE
	*findings

	claims         map[resource][]int64 // 1 + the subframe in which each was last given out
	processes      map[process]*processState
	warmup         int64
	started, ended int64      // blocks, during the warm-up
	fresh          [][2]int64 // by UE and direction: bytes of the blocks with new data that were decoded after it
}

// resource is a row of things, each of which only one may have in a subframe.
type resource struct {
	kind    string
	carrier int
}

type process struct{ ue, carrier, number int }

type processState struct {
	unanswered bool
	sent       [2]int // transmissions of each codeword's block
}

func audit(sc *configs.Scenario, cell *air.Cell, groups []int, f *findings) *auditor {
	a := &auditor{
		Observer: cell.Observer, sc: sc, cell: cell, groups: groups, findings: f, warmup: air.Subframe.Count(sc.Warmup),
		claims: map[resource][]int64{}, processes: map[process]*processState{},
		fresh: make([][2]int64, len(groups)),
	}
	cell.Observer = a
	return a
}

func (a *auditor) claim(t int64, kind string, carrier, first, count, limit int) {
	if first < 0 || first+count > limit {
		a.add(kind+" out of range", "%d from %d, of %d, on carrier %d in subframe %d", count, first, limit, carrier, t)
		return
	}
	claims := a.claims[resource{kind, carrier}]
	if len(claims) < limit {
		claims = append(claims, make([]int64, limit-len(claims))...)
		a.claims[resource{kind, carrier}] = claims
	}
	for i := first; i < first+count; i++ {
		if claims[i] == t+1 {
			a.add(kind+" assigned twice", "%d on carrier %d in subframe %d", i, carrier, t)
		}
		claims[i] = t + 1
	}
}

func (a *auditor) dci(t int64, carrier, cce int, d *air.PDCCH) {
	if !a.cell.RRC.Timing.HasDL(carrier, t) {
		a.add("DCI in an uplink subframe", "carrier %d, subframe %d", carrier, t)
	}
	if a.sc.PDCCH.Blocking {
		a.claim(t, "CCE", carrier, cce, d.Level, a.cell.RRC.Carriers[carrier].Subframes[t%10].CCEs)
	}
}

func (a *auditor) Assignment(t int64, s *air.SentAssignment, fate air.Fate) {
	if a.Observer.Assignment(t, s, fate); fate == air.False {
		return
	}
	grid, prbs := &a.cell.RRC.Carriers[s.Carrier], 0
	a.dci(t, s.Carrier, s.CCE, &s.PDCCH)
	a.claim(t, "UE's PDSCH", s.Carrier, s.UE, 1, len(a.groups))
	for rest := uint32(s.RBGs); rest != 0; rest &= rest - 1 {
		a.claim(t, "RBG", s.Carrier, bits.TrailingZeros32(rest), 1, grid.RBGs)
		prbs += grid.RBGPRBs(bits.TrailingZeros32(rest))
	}
	if prbs != s.PRBs || prbs == 0 || s.Codewords[0].TBS+s.Codewords[1].TBS == 0 {
		a.add("malformed assignment", "subframe %d: %d PRBs in its RBGs: %+v", t, prbs, *s)
	}
	if s.Carrier >= a.cell.RRC.Groups[a.groups[s.UE]].Activated || int(s.Process) >= a.cell.RRC.Timing.DLProcesses(s.Carrier) {
		a.add("assignment beyond the UE's configuration", "subframe %d: %+v", t, *s)
	}
	a.transmit(t, s)
}

func (a *auditor) transmit(t int64, s *air.SentAssignment) {
	id := process{s.UE, s.Carrier, int(s.Process)}
	if a.processes[id] == nil {
		a.processes[id] = new(processState)
	}
	p := a.processes[id]
	if p.unanswered {
		a.add("HARQ process reused before its feedback", "%+v in subframe %d", id, t)
	}
	p.unanswered = true
	for cw := range s.Codewords {
		if s.Codewords[cw].TBS == 0 {
			continue
		}
		block, repeat, outcome := s.Blocks[cw].PDU, s.Blocks[cw].Retransmission, s.Outcomes[cw]
		if outcome == air.Decoded {
			a.decoded(t, s.UE, 0, block, s.Codewords[cw].TBS)
		}
		if repeat != (p.sent[cw] > 0) || p.sent[cw] == a.sc.DLHARQ.MaxTransmissions {
			a.add("HARQ process out of order", "%+v in subframe %d: repeat is %v after %d transmissions", id, t, repeat, p.sent[cw])
		}
		if p.sent[cw]++; !repeat && t < a.warmup {
			a.started++
		}
	}
}

// decoded counts a block with new data, or one that is full of what goes first: a status report and repeats.
func (a *auditor) decoded(t int64, ue, direction int, b *mac.PDU, size int) {
	const slack = 8 // bytes, in which data may not fit
	pdus := b.Channels[mac.DefaultBearer].PDUs
	crowded := b.Bytes() > max(0, size/8-slack)
	if t >= a.warmup && (crowded || len(pdus) > 0 && pdus[len(pdus)-1].New) {
		a.fresh[ue][direction] += int64(b.Bytes())
	}
}

func (a *auditor) end(id process, codeword int) {
	sent := &a.processes[id].sent[codeword]
	if *sent == 0 {
		a.add("block ended twice", "%+v in subframe %d", id, a.cell.Clock.Now())
	}
	if *sent = 0; a.cell.Clock.Now() < a.warmup {
		a.ended++
	}
}

func (a *auditor) GaveUp(ue, carrier int, number uint8, codeword int) {
	a.Observer.GaveUp(ue, carrier, number, codeword)
	a.end(process{ue, carrier, int(number)}, codeword)
}

func (a *auditor) Feedback(f *air.Feedback) {
	if a.Observer.Feedback(f); f.Expected == nil {
		return
	}
	for _, d := range f.Read {
		id := process{f.UE, int(d.Carrier), int(d.Process)}
		if !a.processes[id].unanswered || a.cell.RRC.Timing.FeedbackSubframe(id.carrier, d.Subframe) != f.Subframe {
			a.add("feedback out of turn", "%+v in subframe %d", id, f.Subframe)
		}
		a.processes[id].unanswered = false
		for cw, answer := range d.Answers {
			if answer == uci.ACK {
				a.end(id, cw)
			}
		}
	}
	for r := range listenedOn(f.Expected) {
		a.claim(f.Subframe, "PUCCH resource", 0, int(r), 1, a.cell.RRC.PUCCH.Resources)
	}
}

func listenedOn(m *uci.Message) map[pucch.Resource]bool {
	resources := map[pucch.Resource]bool{}
	switch m.Format {
	case pucch.OnPUSCH, pucch.None:
	case pucch.Selection:
		for i, r := range m.Resources {
			if m.Points>>(4*i)&15 != 0 {
				resources[r] = true
			}
		}
	default:
		resources[m.Resource] = true
	}
	return resources
}

func (a *auditor) Grant(t int64, g *air.Grant, fate air.Fate) {
	if a.Observer.Grant(t, g, fate); fate != air.False {
		a.dci(t, 0, g.CCE, &g.PDCCH)
		a.claim(t, "UE's PUSCH", int(g.Subframe-t), g.UE, 1, len(a.groups))
	}
}

func (a *auditor) PUSCH(r *air.PUSCHResult) {
	if a.Observer.PUSCH(r); r.Decoded {
		a.decoded(r.Subframe, r.UE, 1, r.Sent.PDU, r.Sent.PUSCH.TBS)
	}
	if !a.cell.RRC.Timing.HasUL(r.Subframe) {
		a.add("PUSCH in a downlink subframe", "UE %d, subframe %d", r.UE, r.Subframe)
	}
	if band := a.cell.RRC.Uplink.PUSCH; r.Awaited.PRBs > 0 {
		a.claim(r.Subframe, "PUSCH PRB", 0, r.Awaited.First-band.First, r.Awaited.PRBs, band.PRBs)
	}
}
