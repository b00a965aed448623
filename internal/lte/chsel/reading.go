package chsel

// A reading is what each point and each code tells an eNB that knows its schedule.
type reading struct {
	possible uint16
	points   [silence + 1]Responses
	codes    [16]Responses
}

// A cellState is one combination of a cell's responses.
type cellState struct {
	index     int              // its share of the index of Mapping.answers
	detected  Scheduled        // the entries that were not DTX, in the cell's own bits
	responses [MaxWindow]State // with an idle codeword filled in
	evidence  evidence
}

// evidence sums up a set of states, with a bit for each entry as in Scheduled. A set that is not
// empty has a bit for every entry in one half or the other.
type evidence struct{ notACK, notDTX uint8 }

func (e *evidence) add(other evidence) {
	e.notACK |= other.notACK
	e.notDTX |= other.notDTX
}

// verdict is DTX or ACK for each entry that is so in every state of the set, and NACK for the others.
func (e evidence) verdict() (r Responses) {
	for i := range 2 * MaxWindow {
		bit := uint8(1) << i
		response := NACK
		switch {
		case e.notDTX&bit == 0:
			response = DTX
		case e.notACK&bit == 0:
			response = ACK
		}
		r[i/MaxWindow][i%MaxWindow] = response
	}
	return r
}

func (m *Mapping) cellStates(cell int) []cellState {
	states := []cellState{{}}
	for e := range m.entries[cell] {
		for _, s := range states { // ranges over those from before this entry
			s.detected |= 1 << (cell*MaxWindow + e)
			for _, response := range []State{NACK, ACK} {
				s.responses[e] = response
				s.index += m.weights[cell][e]
				states = append(states, s)
			}
		}
	}
	for i := range states {
		s := &states[i]
		s.responses = m.complete(cell, s.responses)
		for e, response := range s.responses {
			bit := uint8(1) << (cell*MaxWindow + e)
			if response != ACK {
				s.evidence.notACK |= bit
			}
			if response != DTX {
				s.evidence.notDTX |= bit
			}
		}
	}
	return states
}

// believable returns the states of a cell that the eNB reckons with, given what it sent on that cell.
func (m *Mapping) believable(states []cellState, sent Scheduled) []cellState {
	// Three missed DCIs are far less likely than four ACKs, which have the same point.
	fourSent := m.Bits() == 2*MaxWindow && (sent == 0x0f || sent == 0xf0)
	var kept []cellState
	for _, s := range states {
		partOfDCI := m.order == ByCodeword && s.detected != 0 && s.detected != sent
		if s.detected&^sent != 0 || partOfDCI || fourSent && s.responses == onlyFirst {
			continue
		}
		kept = append(kept, s)
	}
	return kept
}

// learn fills in the reading of every schedule.
func (m *Mapping) learn(pcell, scell []cellState) {
	var onPCell [1 << MaxWindow][]cellState
	for p := range 1 << m.entries[0] {
		onPCell[p] = m.believable(pcell, Scheduled(p))
	}
	for s := range 1 << m.entries[1] {
		onSCell := m.believable(scell, Scheduled(s<<MaxWindow))
		for p := range 1 << m.entries[0] {
			m.readings[s<<MaxWindow|p].fill(m.answers, onPCell[p], onSCell)
		}
	}
}

func (r *reading) fill(answers []answer, pcell, scell []cellState) {
	var points [len(r.points)]evidence
	var codes [len(r.codes)]evidence
	for _, p := range pcell {
		for _, s := range scell {
			a := answers[p.index+s.index]
			both := p.evidence
			both.add(s.evidence)
			points[a.point].add(both)
			codes[a.code].add(both)
			if a.point != silence {
				r.possible |= 1 << a.point
			}
		}
	}
	for p, e := range points {
		r.points[p] = e.verdict()
	}
	for c, e := range codes {
		r.codes[c] = e.verdict()
	}
}
