package chsel

// Mapping is the channel selection of one Setup, worked out in advance. It is immutable.
type Mapping struct {
	layout
	sources  [4]Source
	explicit int
	weights  [2][MaxWindow]int // of each entry in the index of answers; 0 if unused
	answers  []answer
	valid    Scheduled
	readings [256]reading // by Scheduled
}

// New works out the mapping of a Setup. A single cell with a window of one is plain format 1a or 1b.
func New(s Setup) (*Mapping, error) {
	if err := s.check(); err != nil {
		return nil, err
	}
	m := &Mapping{layout: newLayout(s)}
	m.sources, m.explicit = m.layout.sources()
	states := 1
	for cell, n := range m.entries {
		for e := range n {
			m.weights[cell][e] = states
			m.valid |= 1 << (cell*MaxWindow + e)
			states *= 3
		}
	}
	pcell, scell := m.cellStates(0), m.cellStates(1)
	m.answers = make([]answer, states)
	for _, p := range pcell {
		for _, s := range scell {
			m.answers[p.index+s.index] = m.answer(&Responses{p.responses, s.responses})
		}
	}
	m.learn(pcell, scell)
	return m, nil
}

// Order returns what the entries of a cell stand for. It is the same for both cells.
func (m *Mapping) Order(int) Order { return m.order }

// Entries returns the number of a cell's responses, 0 if its window is empty.
func (m *Mapping) Entries(cell int) int { return m.entries[cell] }

// Bits returns the number of responses that the table takes, padding included.
func (m *Mapping) Bits() int { return len(m.columns) }

// Source returns how a UE knows a resource. Cell is -1 for a resource that is never selected.
func (m *Mapping) Source(resource int) Source { return m.sources[resource] }

// Explicit returns the size, 0 to 4, of the set of resources that an ARI must select.
func (m *Mapping) Explicit() int { return m.explicit }

// Select returns the point for the UE's responses, or false if nothing is sent.
func (m *Mapping) Select(r *Responses) (Point, bool) {
	if p := m.answers[m.index(r)].point; p != silence {
		return p, true
	}
	return 0, false
}

// CodeBits returns the number of bits in Code.
func (m *Mapping) CodeBits() int { return min(len(m.columns), 4) }

// Code returns the feedback as it goes on the PUSCH, with o(i) in bit i: the four RM input bits
// of the two-cell tables for M = 3 and 4, and otherwise one bit for each column of the table.
func (m *Mapping) Code(r *Responses) uint8 { return m.answers[m.index(r)].code }

func (m *Mapping) index(r *Responses) int {
	i := 0
	for e := range MaxWindow {
		i += int(r[0][e])*m.weights[0][e] + int(r[1][e])*m.weights[1][e]
	}
	return i
}

// Possible has bit p set for each point p that a UE can send for a schedule, whichever DCIs it
// misses and whichever blocks it fails to decode.
func (m *Mapping) Possible(s Scheduled) uint16 { return m.readings[s&m.valid].possible }

// Read returns what the eNB learns from a point. An entry is ACK, or DTX, only if it is so in every
// state that gives this point under the schedule, and NACK otherwise. The exception is the point of
// both (ACK, ACK, ACK, ACK) and (ACK, DTX, DTX, DTX), read as the former if four DCIs were sent.
// A point that is not Possible reads as all DTX.
func (m *Mapping) Read(p Point, s Scheduled) Responses { return m.readings[s&m.valid].points[p] }

// ReadSilence is Read for a UE that sent nothing. No entry is ACK.
func (m *Mapping) ReadSilence(s Scheduled) Responses { return m.Read(silence, s) }

// ReadCode is Read for a Code received on the PUSCH.
func (m *Mapping) ReadCode(code uint8, s Scheduled) Responses {
	return m.readings[s&m.valid].codes[code]
}
